import pLimit from 'p-limit';
import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { changeBetween, versionsAt } from '@/lib/model/history/history';
import { keySchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { KeyChange } from '@/lib/model/schemas/rewind';
import type { Bucket } from '../connection/connection';
import { originsOf } from '../read/restored-versions';
import { historiesIn } from '../read/walk';
import { areEquivalent } from './equivalent-versions';

const keysPerChangePage = 20_000;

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
