import { GetBucketVersioningCommand } from '@aws-sdk/client-s3';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { Bucket } from './connection';
import { readSetting } from './optional-read';

export async function readVersioning(bucket: Bucket): Promise<BucketDetails['versioning']> {
  const { state, value } = await readSetting(
    async () => (await bucket.client.send(new GetBucketVersioningCommand({ Bucket: bucket.name }))).Status,
  );
  if (state === 'set') return value === 'Enabled' ? 'enabled' : 'suspended';
  return state === 'unset' ? 'off' : state;
}

export async function hasMfaDelete(bucket: Bucket): Promise<boolean> {
  const { value } = await readSetting(
    async () => (await bucket.client.send(new GetBucketVersioningCommand({ Bucket: bucket.name }))).MFADelete,
  );
  return value === 'Enabled';
}
