import { setTimeout as pause } from 'node:timers/promises';
import type { Lease } from '@/lib/db/leases';
import { type Condition, whyStale } from '@/lib/model/condition';
import { isSameVersion, stampOfHead, type VersionStamp } from '@/lib/model/history/version-stamp';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { ConditionalWrite } from '@/lib/model/schemas/probe';
import type { Bucket } from '../connection/connection';
import { findState, type ObjectState } from '../read/object-state';
import type { S3Condition, Write } from './write';

const attempts = 4;

export function s3Condition(
  bucket: Bucket,
  operation: Write['operation'],
  condition: Condition,
  current: { etag: string } | undefined,
): S3Condition {
  const kind = `${operation}-${current ? 'replace' : 'create'}` as ConditionalWrite;
  if (condition.expect === 'anything' || !bucket.traits.enforces.includes(kind)) return {};
  return current ? { IfMatch: `"${current.etag}"` } : { IfNoneMatch: '*' };
}

function unknownOutcome(cause: string, error?: Problem): Problem {
  return new Problem('storage-failed', `${cause} Look at the object before you try again.`, error?.storage);
}

/**
 * Sends a write's commit, and returns the version id that storage reports. After a lost reply, it checks whether the
 * write succeeded before it tries again. `before` is what the write replaces, with its whole state if that was read.
 */
export async function commitOnce(
  bucket: Bucket,
  write: Write,
  before: { seen: VersionStamp; state?: ObjectState } | undefined,
  lease: Lease,
): Promise<string | undefined> {
  const { key } = write;
  const condition = s3Condition(bucket, write.operation, write.condition, before?.seen);
  for (let attempt = 1; ; attempt++) {
    await bucket.beforeCommit?.(key);
    await lease.confirm();
    try {
      return (
        (await write.commit(before?.state, condition, { abortSignal: lease.lost })).VersionId || undefined
      );
    } catch (error) {
      if (lease.lost.aborted) throw unknownOutcome('Another replica took over in the middle of the write.');
      // Storage answers an If-Match on a vanished object with 404.
      if (isProblem(error, 'not-found') && condition.IfMatch && !(await findState(bucket, { key }))) {
        refuseIf('stale', whyStale(write.condition, undefined));
      }
      if (!isProblem(error, 'storage-failed')) throw error;

      if (error.storage?.status === 503) bucket.concurrency?.slowDown();
      await pause(50 * 2 ** attempt);
      const now = await findState(bucket, { key }).catch(() => {
        throw unknownOutcome(error.message, error);
      });
      const unchanged = before?.state
        ? now?.revision === before.state.revision
        : isSameVersion(before?.seen ?? null, now ? stampOfHead(now) : null);
      if (!unchanged) {
        const ours = write.makes ? now && (write.makes(now) || (await write.recognises?.(now))) : !now;
        if (ours) return now?.versionId ?? undefined;
        throw unknownOutcome(`${error.message} The object has changed since.`, error);
      }
      // Storage may still be working on a request that stalled, so a second one could double the write.
      if (error.storage?.code === 'TimeoutError')
        throw unknownOutcome(`${error.message} The change has not landed, but it still may.`, error);
      if (attempt === attempts)
        throw new Problem(error.code, `${error.message} Nothing was changed.`, error.storage);
    }
  }
}
