import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';

/** A header whose value is `undefined` is left out. */
export type ReplyHeaders = Record<string, string | number | undefined>;

export interface Reply {
  status?: number;
  headers?: ReplyHeaders;
  xml?: string;
  json?: string;
  body?: { length: number; chunks: AsyncGenerator<Buffer> };
}

export async function sendReply(outgoing: ServerResponse, common: ReplyHeaders, reply: Reply): Promise<void> {
  const { status = 200, xml, json, body } = reply;
  const text = Buffer.from(xml ?? json ?? '');
  const headers: ReplyHeaders = { ...common, ...reply.headers };
  if (text.length > 0) headers['content-type'] = xml ? 'application/xml' : 'application/json';
  // Last, because Node re-encodes a Content-Disposition that follows the length.
  if (status !== 204 && status !== 304) headers['content-length'] = body?.length ?? text.length;
  const present = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));

  if (!body || outgoing.req.method === 'HEAD') {
    outgoing.writeHead(status, present).end(text);
    return;
  }
  try {
    // Read before the status goes out, so that an unreadable file is an error and not a short 200.
    const first = await body.chunks.next();
    outgoing.writeHead(status, present);
    if (!first.done) outgoing.write(first.value);
    await pipeline(body.chunks, outgoing);
  } finally {
    await body.chunks.return(undefined);
  }
}
