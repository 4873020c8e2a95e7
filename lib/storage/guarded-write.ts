import { setTimeout as pause } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Lease } from '@/lib/db/leases';
import { type Condition, whyStale } from '@/lib/model/condition';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { ConditionalWrite } from '@/lib/model/schemas/probe';
import type { Bucket } from './connection';
import { existingAmong } from './existing-objects';
import { historyOf } from './history';
import { listedHistories } from './listed-histories';
import { findState, type ObjectState } from './object-state';
import { whyKeyRefused } from './providers';
import { lookUnderneath } from './underneath';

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
}

export interface Written {
  /** The new version or marker, where storage names one. */
  versionId?: string;
  warning?: string;
}

const attempts = 4;
const createsAtOnce = 16;

/** Leases go by endpoint, so two connections to one bucket share them. */
export function holdKey<T>(bucket: Bucket, key: string, work: (lease: Lease) => Promise<T>): Promise<T> {
  return bucket.connection.leases.hold(['key', bucket.connection.endpoint, bucket.name, key], work);
}

export function s3Condition(
  bucket: Bucket,
  operation: Operation,
  condition: Condition,
  current: ObjectState | undefined,
): S3Condition {
  const kind = `${operation}-${current ? 'replace' : 'create'}` as ConditionalWrite;
  if (condition.expect === 'anything' || !bucket.traits.enforces.includes(kind)) return {};
  return current ? { IfMatch: `"${current.etag}"` } : { IfNoneMatch: '*' };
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

/** A lost reply is not a conflict: look whether the write landed before trying again. */
async function commitOnce(
  bucket: Bucket,
  write: Write,
  before: ObjectState | undefined,
  lease: Lease,
): Promise<string | undefined> {
  const condition = s3Condition(bucket, write.operation, write.condition, before);
  for (let attempt = 1; ; attempt++) {
    await lease.confirm();
    try {
      return (await write.commit(before, condition, { abortSignal: lease.lost })).VersionId || undefined;
    } catch (error) {
      if (lease.lost.aborted) throw unknownOutcome('Another replica took over in the middle of the write.');
      // Storage answers an If-Match on a vanished object with 404.
      if (
        isProblem(error, 'not-found') &&
        condition.IfMatch &&
        !(await findState(bucket, { key: write.key }))
      ) {
        refuseIf('stale', whyStale(write.condition, undefined));
      }
      if (!isProblem(error, 'storage-failed')) throw error;

      await pause(50 * 2 ** attempt);
      const now = await findState(bucket, { key: write.key }).catch(() => {
        throw unknownOutcome(error.message, error);
      });
      if (now?.revision !== before?.revision) {
        if (write.makes ? now && write.makes(now) : !now) return now?.versionId ?? undefined;
        throw unknownOutcome(`${error.message} The object has changed since.`, error);
      }
      // Storage may still be working on a request that stalled, so a second one could double the write.
      if (error.storage?.code === 'TimeoutError') {
        throw unknownOutcome(`${error.message} The change has not landed, but it still may.`, error);
      }
      if (attempt === attempts)
        throw new Problem(error.code, `${error.message} Nothing was changed.`, error.storage);
    }
  }
}

function unknownOutcome(cause: string, error?: Problem): Problem {
  return new Problem('storage-failed', `${cause} Look at the object before you try again.`, error?.storage);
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
    const made = await commitOnce(bucket, write, before, lease);
    // Ceph names no version in its reply to a copy, so that reply does not show whether the bucket is versioned.
    const versioned = made !== undefined || Boolean(before?.versionId) || write.operation === 'copy';
    if (!versioned) return finish({});
    return finish(await lookUnderneath(historyOf(bucket, write.key), write, before, made));
  });
}

/**
 * The same guard for many new objects at once. The looks before and after come from listings, and where storage enforces
 * the condition neither is needed. `writes` are in key order, so that two batches cannot wait for each other's leases.
 */
export async function guardedCreates(
  bucket: Bucket,
  writes: Write[],
  leases: Lease[] = [],
): Promise<(Written | Problem)[]> {
  const next = writes[leases.length];
  if (next) return holdKey(bucket, next.key, (lease) => guardedCreates(bucket, writes, [...leases, lease]));

  const keys = writes.map(({ key }) => key);
  const atomic = bucket.traits.enforces.includes('put-create');
  const taken = new Set(atomic ? [] : (await existingAmong(bucket, keys)).map(({ key }) => key));
  const limit = pLimit(createsAtOnce);
  const made = await limit.map(writes, async (write, index): Promise<Written | Problem> => {
    const inTheWay = (): Problem => new Problem('stale', whyStale(write.condition, 'another') ?? '');
    const lease = leases[index];
    if (!lease || taken.has(write.key)) return inTheWay();
    try {
      refuseIf('invalid', whyKeyRefused(bucket.connection.provider, write.key));
      return { versionId: await commitOnce(bucket, write, undefined, lease) };
    } catch (error) {
      if (isProblem(error)) return error.code === 'stale' ? inTheWay() : error;
      throw error;
    }
  });
  if (atomic || made.every((one) => isProblem(one) || !one.versionId)) return made;

  // If the listing fails, each key is looked at by itself, which reports its own failure.
  const histories = await listedHistories(bucket, keys).catch(() => undefined);
  return limit.map(made, (one, index) => {
    const write = writes[index];
    if (isProblem(one) || !write) return one;
    return lookUnderneath(
      histories?.get(write.key) ?? historyOf(bucket, write.key),
      write,
      undefined,
      one.versionId,
    );
  });
}
