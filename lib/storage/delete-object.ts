import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { type Condition, whyStale } from '@/lib/model/condition';
import { whyUndeletable } from '@/lib/model/lock';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { ObjectRef, WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from './connection';
import { guardedWrite, holdKey, type Written } from './guarded-write';
import { historyOf } from './history';
import { addressOf, findState } from './object-state';
import { readProtection } from './protection';
import { readBack } from './read-back';

/** Deletes the current object: with a marker where the bucket is versioned, and for good where it is not. */
export function deleteObject(bucket: Bucket, key: string, condition: Condition): Promise<Written> {
  return guardedWrite(
    bucket,
    {
      key,
      condition,
      operation: 'delete',
      commit: (current, { IfMatch }, options) => {
        if (!current) throw new Problem('not-found', 'There is no such object, or it is deleted already.');
        return bucket.committer.send(
          new DeleteObjectCommand({ ...addressOf(bucket, { key }), IfMatch }),
          options,
        );
      },
    },
    (written) => Promise.resolve(written),
  );
}

async function isMarker(bucket: Bucket, { key, versionId }: Required<ObjectRef>): Promise<boolean> {
  for await (const entry of historyOf(bucket, key)) {
    if (entry.versionId === versionId) return entry.kind === 'marker';
  }
  return false;
}

/** Removes one version or marker for good. */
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
  return holdKey(bucket, ref.key, async (lease) => {
    const version = await findState(bucket, ref);
    if (condition) refuseIf('stale', whyStale(condition, version?.revision));
    if (version) {
      refuseIf('locked', whyUndeletable(await readProtection(bucket, version), new Date(), bypassGovernance));
    } else if (!(await isMarker(bucket, ref))) {
      // Storage would answer 204 to an id that it has never seen.
      throw new Problem('not-found', 'There is no such version of this object.');
    }
    await lease.confirm();
    // A real id names one thing for ever, so only a delete of the null version is unsafe to repeat.
    const client = ref.versionId === 'null' ? bucket.committer : bucket.client;
    await client.send(
      new DeleteObjectCommand({
        ...addressOf(bucket, ref),
        BypassGovernanceRetention: bypassGovernance || undefined,
      }),
    );
  });
}

/** Removes the markers that hide a key's newest version. `markerId` is the marker that the caller saw on top. */
export function undeleteObject(bucket: Bucket, key: string, markerId?: string): Promise<WriteResult> {
  return holdKey(bucket, key, async (lease) => {
    const markers: string[] = [];
    let hidden: string | undefined;
    for await (const { kind, versionId } of historyOf(bucket, key)) {
      if (kind === 'version') {
        hidden = versionId;
        break;
      }
      markers.push(versionId);
    }
    if (hidden === undefined)
      throw new Problem('not-found', 'No version of this object is left to bring back.');
    if (markers.length === 0)
      throw new Problem('stale', 'The object is not deleted any more. Nothing was changed.');
    if (markerId !== undefined && markers[0] !== markerId) {
      throw new Problem('stale', 'The object was deleted again after you read it. Nothing was changed.');
    }
    // The top one goes last, so a failure on the way leaves the object deleted and the caller's marker in place.
    for (const versionId of markers.reverse()) {
      await lease.confirm();
      const client = versionId === 'null' ? bucket.committer : bucket.client;
      await client.send(new DeleteObjectCommand(addressOf(bucket, { key, versionId })));
    }
    return readBack(bucket, key, { versionId: hidden });
  });
}
