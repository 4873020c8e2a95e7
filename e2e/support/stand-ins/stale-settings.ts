import { buffer } from 'node:stream/consumers';
import type { Passage } from '../storage-proxy';

interface Reply {
  status: number;
  body: Buffer;
}

/**
 * Answers the reads of a bucket setting with what it was before the last write. `isStale` decides for each read, which
 * is counted from that write.
 */
export function staleSettings(isStale: (read: number) => boolean) {
  const settings = new Map<string, { current?: Reply; previous?: Reply; reads: number }>();
  return async ({ request, response, url, forward, pass }: Passage) => {
    const name = [...url.searchParams.keys()].find((parameter) => parameter !== 'x-id');
    const place = `${url.pathname}?${name}`;
    const setting = settings.get(place) ?? { reads: 0 };
    settings.set(place, setting);
    if (request.method !== 'GET') {
      settings.set(place, { previous: setting.current ?? setting.previous, reads: 0 });
      return pass();
    }
    const reply = await forward();
    setting.current = { status: reply.statusCode, body: await buffer(reply) };
    const { status, body } = (isStale(setting.reads++) && setting.previous) || setting.current;
    response.writeHead(status, { 'content-type': 'application/xml' }).end(body);
  };
}
