import { type Condition, whyStale } from '@/lib/model/condition';
import { stampOf } from '@/lib/model/history/version-stamp';
import { isProblem, refuseIf } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { refuseIfUnknown } from '../connection/optional-read';
import { whyKeyRefused } from '../connection/presets/providers';
import { withKeyLease } from '../object/key-leases';
import { historyOf } from '../read/history';
import { findState, type ObjectState } from '../read/object-state';
import { commitOnce } from './commit';
import { detectRace } from './detect-race';
import { whyNamesClash } from './name-clashes';
import type { Write, Written } from './write';

/** Reads the current state, and refuses unless it is the expected one. */
export async function expectState(
  bucket: Bucket,
  key: string,
  condition: Condition,
  { deletes = false } = {},
): Promise<ObjectState | undefined> {
  const unfit = whyKeyRefused(bucket.connection.provider, key);
  const current = await findState(bucket, { key }).catch((error: unknown) => {
    if (unfit && isProblem(error, 'invalid', 'storage-failed')) return undefined;
    throw error;
  });
  // An object that is there in spite of the rule can still be changed or deleted.
  if (!current) refuseIf('invalid', unfit);
  if (!current && !deletes) refuseIf('conflict', (await whyNamesClash(bucket, [key])).get(key));
  const stale = whyStale(condition, current?.revision);
  // Tags are part of the revision, so without them a mismatch does not show that the object has changed.
  if (stale && current?.tags.failure?.code === 'storage-failed')
    refuseIfUnknown(current.tags, 'This object’s tags');
  refuseIf('stale', stale);
  return current;
}

/**
 * Every write and delete goes through here: lease the key, compare its revision, commit with S3's own condition where
 * that is honoured, and look in the history for an outside write in between. `finish` runs under the same lease.
 */
export function guardedWrite<T>(
  bucket: Bucket,
  write: Write,
  finish: (written: Written) => Promise<T>,
): Promise<T> {
  return withKeyLease(bucket, write.key, async (lease) => {
    const before = await expectState(bucket, write.key, write.condition, {
      deletes: write.operation === 'delete',
    });
    const made = await commitOnce(bucket, write, before && { seen: stampOf(before), state: before }, lease);
    // Ceph names no version in its reply to a copy, so that reply does not show whether the bucket is versioned.
    const versioned = made !== undefined || Boolean(before?.versionId) || write.operation === 'copy';
    if (!versioned) return finish({});
    return finish(await detectRace(historyOf(bucket, write.key), write, before, made));
  });
}
