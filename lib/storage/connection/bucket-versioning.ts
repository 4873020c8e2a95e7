import { GetBucketVersioningCommand, type S3Client } from '@aws-sdk/client-s3';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import { readSetting } from './optional-read';

/** As much of a bucket as these requests need. A connection makes them while it is still opening the bucket. */
export interface BucketClient {
  name: string;
  client: S3Client;
}

export async function readVersioning(bucket: BucketClient): Promise<BucketDetails['versioning']> {
  const { state, value } = await readSetting(
    async () => (await bucket.client.send(new GetBucketVersioningCommand({ Bucket: bucket.name }))).Status,
  );
  if (state === 'set') return value === 'Enabled' ? 'enabled' : 'suspended';
  return state === 'unset' ? 'off' : state;
}

export async function hasMfaDelete(bucket: BucketClient): Promise<boolean> {
  const { value } = await readSetting(
    async () => (await bucket.client.send(new GetBucketVersioningCommand({ Bucket: bucket.name }))).MFADelete,
  );
  return value === 'Enabled';
}

export async function isVersioned(bucket: BucketClient): Promise<boolean> {
  return (await readVersioning(bucket)) === 'enabled';
}
