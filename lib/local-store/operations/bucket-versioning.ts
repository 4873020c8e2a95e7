import { notImplemented, S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import type { Call } from './call';

export function getBucketVersioning({ store, bucketName }: Call): Reply {
  const status = store.buckets.setting(store.buckets.require(bucketName), 'versioning');
  return { xml: writeXml('VersioningConfiguration', { Status: status }) };
}

export async function putBucketVersioning({ store, bucketName, payload }: Call): Promise<Reply> {
  const document = (await payload.xml('VersioningConfiguration')).allowing('Status', 'MfaDelete');
  if ((document.text('MfaDelete') ?? 'Disabled') !== 'Disabled') throw notImplemented('MFA delete');
  const status = document.choice('Status', ['Enabled', 'Suspended']);
  await store.commit(() => {
    const bucket = store.buckets.require(bucketName);
    if (status === 'Suspended' && store.buckets.setting(bucket, 'object-lock')) {
      throw new S3Error('InvalidBucketState', 'Versioning cannot be suspended on a bucket with object lock.');
    }
    store.buckets.set(bucket, 'versioning', status);
  });
  return {};
}
