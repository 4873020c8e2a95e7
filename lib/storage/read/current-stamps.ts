import pLimit from 'p-limit';
import { stampOf, type VersionStamp } from '@/lib/model/history/version-stamp';
import type { Bucket } from '../connection/connection';
import { objectAt } from './current-objects';
import { listedHistories } from './listings/listed-histories';

export async function currentStamp(bucket: Bucket, key: string): Promise<VersionStamp | null> {
  const object = await objectAt(bucket, key);
  return object ? stampOf(object) : null;
}

/** What is current under each key, mostly from listings. */
export async function currentStamps(
  bucket: Bucket,
  keys: string[],
  depth?: number,
): Promise<Map<string, VersionStamp | null>> {
  const histories = await listedHistories(bucket, keys, depth);
  const pairs = await pLimit(16).map(keys, async (key) => {
    const [top] = histories.get(key) ?? [];
    return [
      key,
      histories.has(key) ? (top?.kind === 'version' ? stampOf(top) : null) : await currentStamp(bucket, key),
    ] as const;
  });
  return new Map(pairs);
}
