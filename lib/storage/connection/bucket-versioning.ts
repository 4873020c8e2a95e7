import { GetBucketVersioningCommand, type S3Client } from '@aws-sdk/client-s3';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import { failureCode, readSetting, type Setting } from './optional-read';
import type { Provider } from './provider';

/** As much of a bucket as these requests need. A connection makes them while it is still opening the bucket. */
export interface BucketClient {
  name: string;
  client: S3Client;
  connection?: { provider: Pick<Provider, 'lacks'> };
}

function askVersioning({ name, client, connection }: BucketClient): Promise<Setting<string>> {
  if (connection?.provider.lacks.includes('versioning')) return Promise.resolve({ state: 'unsupported' });
  return readSetting(
    async () => (await client.send(new GetBucketVersioningCommand({ Bucket: name }))).Status,
  );
}

function versioningIn({ state, value }: Setting<string>): BucketDetails['versioning'] {
  if (state === 'set') return value === 'Enabled' ? 'enabled' : 'suspended';
  return state === 'unset' ? 'off' : state;
}

/** For a page, which shows any failure as unknown. */
export async function describeVersioning(
  bucket: BucketClient,
): Promise<{ versioning: BucketDetails['versioning']; code?: string }> {
  const read = await askVersioning(bucket);
  return { versioning: versioningIn(read), code: failureCode(read) };
}

/** For a decision. It throws a failure that may pass, so that the caller tries again and does not guess. */
export async function readVersioning(bucket: BucketClient): Promise<BucketDetails['versioning']> {
  const read = await askVersioning(bucket);
  if (read.failure?.code === 'storage-failed') throw read.failure;
  return versioningIn(read);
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
