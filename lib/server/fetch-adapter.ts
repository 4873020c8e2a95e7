import type { IncomingMessage, ServerResponse } from 'node:http';
import { discardRest, requestFrom } from './read-request';
import { writeResponse } from './write-response';

/** Answers a request with a handler in the style of `fetch`. */
export async function serveWithFetchHandler(
  handle: (request: Request) => Response | Promise<Response>,
  incoming: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // The `Request` class does not accept this method.
  if (incoming.method === 'TRACE') return void response.writeHead(405).end();
  const left = new AbortController();
  response.once('close', () => response.writableFinished || left.abort());
  const request = requestFrom(incoming, left.signal);
  const reply = await handle(request);
  void discardRest(request, incoming);
  await writeResponse(reply, incoming, response);
}
