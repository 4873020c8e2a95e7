import { readUntil } from '@/lib/model/history/history';
import { timelineOf } from '@/lib/model/history/timeline';
import type { Timeline } from '@/lib/model/schemas/rewind';
import type { Bucket } from '../connection/connection';
import { walkHistories } from './walk';

const entriesPerTimeline = 300_000;

export async function readTimeline(
  bucket: Bucket,
  query: { prefix: string; from?: string; to?: string; bins: number },
  signal: AbortSignal,
): Promise<Timeline> {
  const times = { version: [] as number[], marker: [] as number[] };
  const enough = new Error('The timeline has read its share.');
  let read = 0;
  const complete = await walkHistories(bucket, query.prefix, ({ history }) => {
    signal.throwIfAborted();
    return readUntil(history, ({ kind, lastModified }) => {
      if (++read > entriesPerTimeline) throw enough;
      times[kind].push(Date.parse(lastModified));
    });
  }).then(
    () => true,
    (error: unknown) => (error === enough ? false : Promise.reject(error)),
  );
  return { ...timelineOf(times.version, times.marker, query), complete };
}
