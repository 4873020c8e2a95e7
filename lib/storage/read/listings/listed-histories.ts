import { commonPrefix, compareKeys, justBefore } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import type { Bucket } from '../../connection/connection';
import { isUnlistedMarker, listEntryPage } from './entry-listing';

/**
 * The histories of many keys from few listings, which costs far less than a request for each where the keys lie close
 * together. A key that the listings do not settle is left out, for the caller to ask about by itself. `depth` is a guess
 * at the entries for each key.
 */
export async function listedHistories(
  bucket: Bucket,
  keys: string[],
  depth = 1,
): Promise<Map<string, HistoryEntry[]>> {
  const found = new Map<string, HistoryEntry[]>();
  let pending = keys.filter((key) => !isUnlistedMarker(bucket, key)).sort(compareKeys);
  while (pending.length > 1) {
    const [first = '', last = ''] = [pending[0], pending.at(-1)];
    const start = justBefore(first);
    const query = {
      prefix: commonPrefix(first, last),
      after: start ? { key: start } : undefined,
      limit: Math.min(1000, Math.ceil(pending.length * depth) + 32),
    };
    const page = await listEntryPage(bucket, query).catch((error: unknown) => {
      if (isProblem(error, 'unsupported', 'storage-denied', 'invalid')) return undefined;
      throw error;
    });
    if (!page) break;
    const end = page.next?.key;
    const settled = pending.filter((key) => end === undefined || compareKeys(key, end) < 0);
    for (const key of settled) found.set(key, []);
    const wanted = new Set(settled);
    for (const entry of page.versions) if (wanted.has(entry.key)) found.get(entry.key)?.push(entry);
    // Among so many other keys, listing would cost more than the requests that it saves.
    if (settled.length < 2) break;
    pending = pending.slice(settled.length);
    depth = Math.max(depth, page.versions.length / settled.length);
  }
  return found;
}
