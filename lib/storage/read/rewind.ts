import pLimit from 'p-limit';
import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { changeBetween, readUntil, versionsAt } from '@/lib/model/history/history';
import { keySchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { KeyChange, Timeline } from '@/lib/model/schemas/rewind';
import { timelineOf } from '@/lib/model/history/timeline';
import type { Bucket } from '../connection/connection';
import { areEquivalent } from '../object/equivalent-versions';
import { historyOf } from './history';
import { originsOf } from './restored-versions';
import { listVersionPage, type VersionPosition } from './version-listing';
import { historiesIn, walkHistories } from './walk';

/** How many keys one request may pass over. Each bound shows in the reply: as a cursor, or as a flag. */
const keysPerFolder = 5000;
const keysPerChangePage = 20_000;
const entriesPerTimeline = 300_000;

/** Undefined where too many of its keys would have to be read to say. */
async function heldAnythingAt(bucket: Bucket, prefix: string, time: number): Promise<boolean | undefined> {
  // Most folders are settled by their first few keys.
  const { versions, next } = await listVersionPage(bucket, { prefix, limit: 20 });
  for (const key of new Set(versions.map((entry) => entry.key))) {
    if (
      (
        await versionsAt(
          versions.filter((entry) => entry.key === key),
          [time],
        )
      )[0]
    )
      return true;
  }
  if (!next) return false;
  let read = 0;
  for await (const { history } of historiesIn(bucket, { prefix })) {
    if ((await versionsAt(history, [time]))[0]) return true;
    if (++read === keysPerFolder) return undefined;
  }
  return false;
}

/** One page of a folder as it was at a time. */
export async function folderAt(
  bucket: Bucket,
  { prefix, at, after, limit }: { prefix: string; at: string; after?: VersionPosition; limit: number },
): Promise<{ entries: FolderEntry[]; next?: VersionPosition }> {
  const time = Date.parse(at);
  const page = await listVersionPage(bucket, { prefix, delimiter: '/', after, limit });
  const histories = new Map<string, typeof page.versions>();
  for (const entry of page.versions) {
    if (entry.key !== after?.key) histories.set(entry.key, histories.get(entry.key) ?? []);
    histories.get(entry.key)?.push(entry);
  }
  const inParallel = pLimit(16);
  const objects = await inParallel.map(histories, async ([key, listed]): Promise<FolderEntry[]> => {
    // The page's last key may go on beyond it. It is settled here, and the next page passes over the rest of it.
    const cutShort =
      key === page.next?.key && listed.every(({ lastModified }) => Date.parse(lastModified) > time);
    const [version] = await versionsAt(cutShort ? historyOf(bucket, key) : listed, [time]);
    if (!version) return [];
    const { size, lastModified, versionId, storageClass } = version;
    return [{ kind: 'object', key, size, lastModified, versionId, storageClass }];
  });
  const folders = await inParallel.map(
    page.folders.filter((key) => key !== after?.key),
    async (key): Promise<FolderEntry[]> => {
      const held = await heldAnythingAt(bucket, key, time);
      return held === false
        ? []
        : [{ kind: 'folder', key, ...(held === undefined && { perhapsEmpty: true }) }];
    },
  );
  return { entries: [...folders, ...objects].flat(), next: page.next };
}

/** Leaves out the keys whose later version is the earlier one again, as after a restore. */
async function realChanges(bucket: Bucket, changes: KeyChange[]): Promise<KeyChange[]> {
  const keys = changes.flatMap(({ key, change }) => (change === 'changed' ? [key] : []));
  const originOf = await originsOf(bucket.connection.db, bucket, keys);
  const same = await pLimit(16).map(
    changes,
    ({ key, before, after }) => before && after && areEquivalent(bucket, key, [before, after], originOf),
  );
  return changes.filter((_, index) => !same[index]);
}

/** What differs under a prefix between two times, in key order. */
export async function changesBetween(
  bucket: Bucket,
  query: PageRequest & { prefix: string; from: string; to?: string },
): Promise<Page<KeyChange>> {
  const after = decodeCursor(query.cursor, z.object({ key: keySchema }));
  const times = [Date.parse(query.from), query.to ? Date.parse(query.to) : Infinity];
  const entries: KeyChange[] = [];
  let read = 0;
  for await (const { key, history } of historiesIn(bucket, { prefix: query.prefix, after })) {
    const [before, later] = await versionsAt(history, times);
    const change = changeBetween(before, later);
    if (change) entries.push({ key, change, before, after: later });
    if (entries.length === query.limit || ++read === keysPerChangePage)
      return { entries: await realChanges(bucket, entries), cursor: encodeCursor({ key }) };
  }
  return { entries: await realChanges(bucket, entries), cursor: null };
}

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
