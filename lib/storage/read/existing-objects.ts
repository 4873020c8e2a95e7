import pLimit from 'p-limit';
import type { Bucket } from '../connection/connection';
import { listedHistories } from './listed-histories';
import { findState, type ObjectState } from './object-state';

/** The current state of those among the keys that exist. The absent ones are mostly ruled out by listing. */
export async function existingAmong(bucket: Bucket, keys: string[]): Promise<ObjectState[]> {
  const histories = await listedHistories(bucket, keys);
  const candidates = keys.filter((key) => !histories.has(key) || histories.get(key)?.[0]?.kind === 'version');
  const states = await pLimit(16).map(candidates, (key) => findState(bucket, { key }));
  return states.filter((state) => state !== undefined);
}
