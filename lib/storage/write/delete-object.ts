import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import type { Lease } from '@/lib/db/leases';
import { type Condition, whyStale } from '@/lib/model/condition';
import { hiddenVersion } from '@/lib/model/history/history';
import { whyUndeletable } from '@/lib/model/objects/lock';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { withKeyLease } from '../object/key-leases';
import { readProtection } from '../object/protection';
import { isUnlistedMarker } from '../read/listings/entry-listing';
import { historyOf } from '../read/history';
import { addressOf, findState } from '../read/object-state';
import { guardedWrite } from './guarded-write';
import type { Write, Written } from './write';

export function deleteOf(bucket: Bucket, key: string): Omit<Write, 'condition'> {
  return {
    key,
    operation: 'delete',
    commit: async (_, { IfMatch }, options) => {
      // SeaweedFS would add a delete marker for a folder marker, and go on showing it.
      const byId = isUnlistedMarker(bucket, key);
      const address = addressOf(bucket, { key, versionId: byId ? 'null' : undefined });
      const reply = await bucket.committer
        .send(new DeleteObjectCommand({ ...address, IfMatch }), options)
        .catch((error: unknown) => {
          if (!byId || !isProblem(error) || error.storage?.status !== 500) throw error;
          const detail =
            'This server cannot remove a folder’s marker while files or old versions lie under it, so the empty folder stays.';
          throw new Problem('conflict', detail, error.storage);
        });
      return byId ? {} : reply;
    },
  };
}

/** Deletes the current object. This adds a delete marker in a versioned bucket, and is permanent in any other. */
export function deleteObject(bucket: Bucket, key: string, condition: Condition): Promise<Written> {
  const write = deleteOf(bucket, key);
  const commit: Write['commit'] = (current, ...rest) => {
    if (!current) throw new Problem('not-found', 'There is no such object, or it is deleted already.');
    return write.commit(current, ...rest);
  };
  return guardedWrite(bucket, { ...write, condition, commit }, (written) => Promise.resolve(written));
}

/** Removes one version or marker, for a caller that holds the key's lease. A refusal by a lock says which. */
export async function removeEntry(
  bucket: Bucket,
  ref: Required<ObjectRef>,
  lease: Lease,
  bypassGovernance = false,
): Promise<void> {
  await lease.confirm();
  // A real version id is never reused, so only a delete of the null version is unsafe to repeat.
  const client = ref.versionId === 'null' ? bucket.committer : bucket.client;
  try {
    await client.send(
      new DeleteObjectCommand({
        ...addressOf(bucket, ref),
        BypassGovernanceRetention: bypassGovernance || undefined,
        MFA: bucket.mfa,
      }),
    );
  } catch (error) {
    if (isProblem(error) && error.storage?.status === 503) bucket.concurrency?.slowDown();
    // MinIO refuses to delete a locked version with 400.
    const version = isProblem(error, 'storage-denied', 'invalid') ? await findState(bucket, ref) : undefined;
    if (version)
      refuseIf('locked', whyUndeletable(await readProtection(bucket, version), new Date(), bypassGovernance));
    throw error;
  }
}

async function isMarker(bucket: Bucket, { key, versionId }: Required<ObjectRef>): Promise<boolean> {
  for await (const entry of historyOf(bucket, key)) {
    if (entry.versionId === versionId) return entry.kind === 'marker';
  }
  return false;
}

/** Permanently deletes one version or delete marker. */
export function deleteVersion(
  bucket: Bucket,
  ref: Required<ObjectRef>,
  { condition, bypassGovernance }: { condition?: Condition; bypassGovernance: boolean },
): Promise<void> {
  if (ref.versionId === 'null' && !condition) {
    throw new Problem(
      'condition-required',
      'S3 reuses the version id "null", so say which one you mean: If-Match: "<revision>", or If-Match: * for whichever it is.',
    );
  }
  return withKeyLease(bucket, ref.key, async (lease) => {
    const version = await findState(bucket, ref);
    if (condition) refuseIf('stale', whyStale(condition, version?.revision));
    if (version) {
      refuseIf('locked', whyUndeletable(await readProtection(bucket, version), new Date(), bypassGovernance));
    } else if (!(await isMarker(bucket, ref))) {
      // Storage would answer 204 to an id that it has never seen.
      throw new Problem('not-found', 'There is no such version of this object.');
    }
    await removeEntry(bucket, ref, lease, bypassGovernance);
  });
}

/** Removes the markers that hide a key's newest version. `seen` is the marker on top, and the version under them, as the caller saw them. The id "null" is reused, so `etag` tells such versions apart. */
export function undeleteObject(
  bucket: Bucket,
  key: string,
  seen: { markerId?: string; reveals?: string; etag?: string },
): Promise<string> {
  return withKeyLease(bucket, key, async (lease) => {
    const { markers, version } = await hiddenVersion(historyOf(bucket, key));
    if (!version) throw new Problem('not-found', 'No version of this object is left to bring back.');
    if (markers.length === 0)
      throw new Problem('stale', 'The object is not deleted any more. Nothing was changed.');
    const { markerId = markers[0]?.versionId, reveals = version.versionId, etag = version.etag } = seen;
    if (markerId !== markers[0]?.versionId || reveals !== version.versionId || etag !== version.etag) {
      throw new Problem(
        'stale',
        'The history of this object changed after it was read. Nothing was changed.',
      );
    }
    // The top one goes last, so a failure on the way leaves the object deleted and the caller's marker in place.
    for (const { versionId } of markers.reverse()) await removeEntry(bucket, { key, versionId }, lease);
    return version.versionId;
  });
}
