import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Content, Version } from '@/lib/local-store/disk/versions';
import { checkWriteConditions } from '@/lib/local-store/rules/conditions';
import type { ObjectDetails } from '@/lib/local-store/rules/object-details';
import { defaultRetention, type Protection, requireLock } from '@/lib/local-store/rules/object-lock';
import { checkAcl } from '../acl-settings';
import type { Call } from '../call';
import type { Found } from '../find-object';

/**
 * Throws unless the write could be made now. An early call saves a transfer, but only the call inside the commit is
 * decisive.
 */
export function checkWrite({ store, bucketName, key, headers }: Call, details: ObjectDetails): Bucket {
  const bucket = store.buckets.require(bucketName);
  if (details.retention || details.legalHold) requireLock(store.buckets.setting(bucket, 'object-lock'));
  checkAcl(store, bucket, details.acl);
  checkWriteConditions(headers, store.versions.find(bucket, key));
  return bucket;
}

/** Every new object is created here. Call it inside a commit. */
export function writeObject(call: Call, content: Content): Found {
  const { store, key } = call;
  const bucket = checkWrite(call, content.details);
  const lock = store.buckets.setting(bucket, 'object-lock');
  const details = {
    ...content.details,
    retention: content.details.retention ?? defaultRetention(lock, Date.now()),
  };
  const versioned = store.buckets.setting(bucket, 'versioning') === 'Enabled';
  return asWritten(bucket, store.versions.add(bucket, key, { ...content, details }, versioned));
}

/** The reply to a write never names the null version, although a read does once the bucket has had versioning. */
export function asWritten(bucket: Bucket, version: Version): Found {
  return { bucket, version, shownId: version.id === 'null' ? undefined : version.id };
}

/** Bytes that will be retained cannot be corrected afterwards, so S3 insists on a digest for them. */
export function requireDigestIfRetained(
  { store, payload }: Call,
  bucket: Bucket,
  { retention }: Protection,
): void {
  if (retention || store.buckets.setting(bucket, 'object-lock')?.defaultRetention) {
    payload.requireDigest('an upload with object lock retention');
  }
}
