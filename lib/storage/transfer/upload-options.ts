import { withHttpExpires } from '@/lib/model/objects/expires-header';
import { Problem } from '@/lib/model/problem';
import type { ObjectHeaders } from '@/lib/model/schemas/object';
import type { UploadOptions } from '@/lib/model/schemas/upload';
import type { Bucket } from '../connection/connection';
import { refuseIfLacking } from '../connection/presets/providers';
import { readObjectLock } from '../connection/read-object-lock';
import type { Attributes } from '../object/attributes';
import { inWholeSeconds, type Lock, noObjectLock, retentionEnd } from '../object/protection';
import { encodeMetadata } from '../read/wire-text';

/** Refuses what this bucket could not keep, before any byte is sent. */
export async function checkOptions(
  bucket: Bucket,
  { retention, legalHold, encryption, tags = {}, storageClass = 'STANDARD' }: UploadOptions,
): Promise<void> {
  refuseIfLacking(bucket.connection.provider, {
    'object tags': Object.keys(tags).length > 0,
    'storage classes': storageClass !== 'STANDARD',
    encryption: encryption && encryption.kind !== 'customer',
  });
  if ((encryption?.kind === 'customer') !== (bucket.customerKey !== undefined)) {
    throw new Problem(
      'invalid',
      'Encryption of the kind "customer" and the Strata-Customer-Key header go together.',
    );
  }
  await checkLock(bucket, { retention, legalHold });
}

/** Ceph takes lock headers on a copy or an upload in parts, and ignores them. */
export async function checkLock(bucket: Bucket, { retention, legalHold }: Lock): Promise<void> {
  if (retention) retentionEnd(retention);
  if ((retention || legalHold) && ['off', 'unsupported'].includes((await readObjectLock(bucket)).objectLock))
    throw noObjectLock();
}

export function attributesFrom(options: UploadOptions, headers: ObjectHeaders): Attributes {
  const { metadata, tags, storageClass, encryption, retention, legalHold } = options;
  const kind = encryption?.kind;
  return {
    headers: withHttpExpires(headers),
    metadata: metadata && encodeMetadata(metadata),
    tags: Object.keys(tags ?? {}).length > 0 ? tags : undefined,
    placement: {
      StorageClass: storageClass,
      ServerSideEncryption: kind === 's3' ? 'AES256' : kind === 'kms' ? 'aws:kms' : undefined,
      SSEKMSKeyId: encryption?.kind === 'kms' ? encryption.keyId : undefined,
    },
    lock:
      retention || legalHold
        ? {
            retention: retention && inWholeSeconds(retention),
            legalHold,
          }
        : undefined,
  };
}
