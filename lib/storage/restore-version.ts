import { CopyObjectCommand } from '@aws-sdk/client-s3';
import type { Condition } from '@/lib/model/condition';
import { maxSingleRequestBytes } from '@/lib/model/parts';
import { Problem } from '@/lib/model/problem';
import type { ObjectRef, WriteResult } from '@/lib/model/schemas/object';
import { attributesOf, placementOf, refuseIfCustomerKey } from './attributes';
import type { Bucket } from './connection';
import { expectState, guardedWrite } from './guarded-write';
import { addressOf, readState } from './object-state';
import { readBack } from './read-back';
import { readContent } from './read-content';
import { bareEtag, copySource } from './wire-text';
import { writeObject } from './write-object';

/** Makes an old version current by writing it again on top. The history only grows. */
export async function restoreVersion(
  bucket: Bucket,
  ref: Required<ObjectRef>,
  condition: Condition,
): Promise<WriteResult> {
  const { key, versionId } = ref;
  const [source, current] = await Promise.all([readState(bucket, ref), expectState(bucket, key, condition)]);
  if (current && (current.versionId ?? 'null') === versionId) {
    throw new Problem('conflict', 'This version is the current one already.');
  }

  refuseIfCustomerKey(source);
  const locked = source.head.ObjectLockMode !== undefined || source.head.ObjectLockLegalHoldStatus === 'ON';
  if (source.size > maxSingleRequestBytes || (locked && !bucket.traits.copyShedsLock)) {
    const attributes = attributesOf(source);
    const { body } = await readContent(bucket, source);
    try {
      return await writeObject(bucket, {
        key,
        condition,
        body,
        size: source.size,
        attributes: () => attributes,
      });
    } finally {
      body.destroy();
    }
  }

  // A copy may get a new ETag, which only its reply tells.
  let etag = source.etag;
  return guardedWrite(
    bucket,
    {
      key,
      condition,
      operation: 'copy',
      commit: async (_, guard, options) => {
        const input = {
          CopySource: copySource(bucket.name, key, versionId),
          ...placementOf(source),
          ...guard,
        };
        const reply = await bucket.committer.send(
          new CopyObjectCommand({ ...addressOf(bucket, { key }), ...input }),
          options,
        );
        etag = bareEtag(reply.CopyObjectResult?.ETag) || etag;
        return reply;
      },
      makes: (version) => version.etag === etag,
    },
    (written) => readBack(bucket, key, written, { tags: source.tags.value }),
  );
}
