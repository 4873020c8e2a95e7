import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { addressHeader } from '@/lib/auth/rate-limits';
import { isLoopback } from '@/lib/model/connections/host-reachability';

const leastBytesToCompress = 4096;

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

/** A body that fails cuts the connection, so that it never looks whole. */
export async function writeResponse(
  reply: Response,
  incoming: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  response.statusCode = reply.status;
  for (const [name, value] of reply.headers)
    response.setHeader(name, name === 'set-cookie' ? reply.headers.getSetCookie() : value);
  if (!reply.body) return void response.end();
  // A stored file can be JSON too; only the API's own replies lack a disposition.
  if (!reply.headers.has('content-disposition')) return sendJson(reply, incoming, response);
  await pipeline(reply.body, response).catch(() => response.destroy());
}
