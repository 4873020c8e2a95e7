import type { Bucket } from '@/lib/local-store/disk/buckets';
import type { Entry, Version } from '@/lib/local-store/disk/versions';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Call } from './call';

export interface Found {
  bucket: Bucket;
  version: Version;
  /** The id as replies show it: a bucket that never had versioning shows none. */
  shownId: string | undefined;
}

/** The version that a request addresses, which is never a delete marker. */
export function findObject({
  store,
  bucketName,
  key,
  query,
}: Pick<Call, 'store' | 'bucketName' | 'key' | 'query'>): Found {
  const bucket = store.buckets.require(bucketName);
  const id = query.get('versionId');
  const version = store.versions.find(bucket, key, id);
  if (!version && id !== undefined)
    throw new S3Error('NoSuchVersion', 'The key has no version with this id.');
  if (!version) throw new S3Error('NoSuchKey', 'There is no object with this key.');
  if (!version.marker) {
    const shown = version.id !== 'null' || store.buckets.setting(bucket, 'versioning');
    return { bucket, version, shownId: shown ? version.id : undefined };
  }

  const headers = { 'x-amz-delete-marker': 'true', 'x-amz-version-id': version.id };
  if (id === undefined) throw new S3Error('NoSuchKey', 'The object with this key is deleted.', headers);
  throw new S3Error('MethodNotAllowed', 'This version is a delete marker, which can only be deleted.', {
    ...headers,
    allow: 'DELETE',
    'last-modified': lastModified(version),
  });
}

export function lastModified({ modified }: Entry): string {
  return new Date(modified).toUTCString();
}
