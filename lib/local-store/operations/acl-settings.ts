import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Store } from '@/lib/local-store/disk/store';
import { type Grant, grantsOthers, isPublicAcl, privateAcl } from '@/lib/local-store/rules/acl';
import { S3Error } from '@/lib/local-store/s3-error';

/** Throws unless the bucket's settings let a new object or bucket have this ACL. */
export function checkAcl(store: Store, bucket: Bucket, acl: Grant[] | undefined): void {
  if (grantsOthers(acl)) requireAclsOn(store, bucket);
  if (isPublicAcl(acl) && store.buckets.setting(bucket, 'public-access-block')?.BlockPublicAcls)
    throw new S3Error('AccessDenied', 'The bucket blocks public ACLs (BlockPublicAcls).');
}

export function aclInForce(store: Store, bucket: Bucket, stored: Grant[] | undefined): Grant[] {
  if (!stored || aclsAreOff(store, bucket)) return privateAcl;
  const ignoresPublic = store.buckets.setting(bucket, 'public-access-block')?.IgnorePublicAcls;
  return ignoresPublic ? stored.filter((grant) => !isPublicAcl([grant])) : stored;
}

export function requireAclsOn(store: Store, bucket: Bucket): void {
  if (aclsAreOff(store, bucket))
    throw new S3Error('AccessControlListNotSupported', 'The bucket does not allow ACLs.');
}

function aclsAreOff(store: Store, bucket: Bucket): boolean {
  return store.buckets.setting(bucket, 'ownership') === 'BucketOwnerEnforced';
}
