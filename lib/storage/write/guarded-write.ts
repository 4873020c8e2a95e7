import type { Lease } from '@/lib/db/leases';
import { type Condition, whyStale } from '@/lib/model/condition';
import { isProblem, refuseIf } from '@/lib/model/problem';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { seenOf } from '@/lib/model/history/version-stamp';
import { commitOnce } from './commit';
import type { Bucket } from '../connection/connection';
import { historyOf } from '../read/history';
import { findState, type ObjectState } from '../read/object-state';
import { whyKeyRefused } from '../connection/providers';
import { lookUnderneath } from './detect-race';

type Operation = 'put' | 'complete' | 'copy' | 'delete';

export interface S3Condition {
  IfMatch?: string;
  IfNoneMatch?: string;
}

export interface Write {
  key: string;
  condition: Condition;
  operation: Operation;
  /** Sends the one request that makes the change, through `bucket.committer`. */
  commit(
    current: ObjectState | undefined,
    condition: S3Condition,
    options: { abortSignal: AbortSignal },
  ): Promise<{ VersionId?: string }>;
  /** Whether a version of this ETag and size is what the commit makes. A delete makes none. */
  makes?(version: { etag?: string; size?: number }): boolean;
  /** The dearer test, for when a lost reply has taken the new ETag with it. */
  recognises?(found: ObjectState): Promise<boolean>;
}

export interface Written {
  /** The new version or marker, where storage names one. */
  versionId?: string;
  /** Its entry in the history, where that was read. */
  entry?: HistoryEntry;
  warning?: string;
}

/** Leases go by endpoint, so two connections to one bucket share them. */
export function holdKey<T>(bucket: Bucket, key: string, work: (lease: Lease) => Promise<T>): Promise<T> {
  return bucket.connection.leases.hold(['key', bucket.connection.endpoint, bucket.name, key], work);
}

/** Reads the current state, and refuses unless it is the expected one. */
export async function expectState(
  bucket: Bucket,
  key: string,
  condition: Condition,
): Promise<ObjectState | undefined> {
  const unfit = whyKeyRefused(bucket.connection.provider, key);
  const current = await findState(bucket, { key }).catch((error: unknown) => {
    if (unfit && isProblem(error, 'invalid')) return undefined;
    throw error;
  });
  // An object that is there in spite of the rule can still be changed or deleted.
  if (!current) refuseIf('invalid', unfit);
  refuseIf('stale', whyStale(condition, current?.revision));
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
  return holdKey(bucket, write.key, async (lease) => {
    const before = await expectState(bucket, write.key, write.condition);
    const made = await commitOnce(bucket, write, before && { seen: seenOf(before), state: before }, lease);
    // Ceph names no version in its reply to a copy, so that reply does not show whether the bucket is versioned.
    const versioned = made !== undefined || Boolean(before?.versionId) || write.operation === 'copy';
    if (!versioned) return finish({});
    return finish(await lookUnderneath(historyOf(bucket, write.key), write, before, made));
  });
}
