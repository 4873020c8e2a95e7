import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { addressHeader } from '@/lib/auth/rate-limits';
import { isLoopback } from '@/lib/model/addresses';

const mostBytesToDiscard = 64 * 1024 * 1024;
const leastBytesToCompress = 4096;

function requestFrom(incoming: IncomingMessage, signal: AbortSignal): Request {
  const { method = 'GET', url = '' } = incoming;
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  const body = method === 'GET' || method === 'HEAD' ? undefined : incoming;
  // Node takes any async iterable as a body, and reads it only as fast as the route does.
  return new Request(`http://strata${url}`, { method, headers, signal, body, duplex: 'half' } as RequestInit);
}

/**
 * Reads what is left of a refused body. Left unread, it blocks the next request on its connection; and if the
 * connection were closed at once, a caller that is still sending would get a reset in place of the refusal.
 */
async function discardRest({ body }: Request, { socket }: IncomingMessage): Promise<void> {
  let discarded = 0;
  try {
    for await (const chunk of body ?? []) {
      discarded += chunk.length;
      if (discarded > mostBytesToDiscard) socket.destroy();
    }
  } catch {
    // The caller has gone, or the route is still reading.
  }
}

async function sendJson(
  reply: Response,
  { headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const bytes = Buffer.from(await reply.arrayBuffer());
  const worthIt = bytes.length >= leastBytesToCompress && !isLoopback(String(headers[addressHeader]));
  if (!worthIt || !/\bgzip\b/.test(String(headers['accept-encoding']))) return void response.end(bytes);
  const packed = await promisify(gzip)(bytes, { level: 3 });
  response.setHeader('content-encoding', 'gzip').setHeader('vary', 'accept-encoding').end(packed);
}

/** Answers a request with a handler in the style of `fetch`. A body that fails cuts the connection, so that it never looks whole. */
export async function serveWithFetchHandler(
  handle: (request: Request) => Response | Promise<Response>,
  incoming: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // `Request` refuses to stand for this one.
  if (incoming.method === 'TRACE') return void response.writeHead(405).end();
  const left = new AbortController();
  response.once('close', () => response.writableFinished || left.abort());
  const request = requestFrom(incoming, left.signal);
  const reply = await handle(request);
  void discardRest(request, incoming);
  response.statusCode = reply.status;
  for (const [name, value] of reply.headers)
    response.setHeader(name, name === 'set-cookie' ? reply.headers.getSetCookie() : value);
  if (!reply.body) return void response.end();
  // A stored file can be JSON too; only the API's own replies lack a disposition.
  if (!reply.headers.has('content-disposition')) return sendJson(reply, incoming, response);
  await pipeline(reply.body, response).catch(() => response.destroy());
}
