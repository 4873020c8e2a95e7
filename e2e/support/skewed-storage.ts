import { pipeline } from 'node:stream/promises';
import { buffer } from 'node:stream/consumers';
import type { Interceptor } from './storage-proxy';

/** For a proxy: storage whose clock is `offsetMs()` ahead, in the date of each reply and the time of each version. */
export const skewedBy =
  (offsetMs: () => number): Interceptor =>
  async ({ forward, response, request }) => {
    const reply = await forward();
    const shifted = (time: string) => new Date(Date.parse(time) + offsetMs());
    const headers = { ...reply.headers };
    for (const name of ['date', 'last-modified'])
      if (headers[name]) headers[name] = shifted(headers[name]).toUTCString();
    response.writeHead(reply.statusCode, headers);
    if (request.method === 'HEAD' || !headers['content-type']?.includes('xml'))
      return pipeline(reply, response);
    const xml = (await buffer(reply)).toString();
    response.end(xml.replace(/(?<=<LastModified>)[^<]+/g, (time) => shifted(time).toISOString()));
  };
