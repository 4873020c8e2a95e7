import { GetBucketVersioningCommand, type S3Client } from '@aws-sdk/client-s3';
import type { Database } from '@/lib/db/database';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import { failureCode, readSetting, type Setting } from './optional-read';
import type { Provider } from './presets/provider';
import { recentChanges } from './recent-setting-changes';

/** As much of a bucket as these requests need. A connection makes them while it is still opening the bucket. */
export interface BucketClient {
  name: string;
  client: S3Client;
  connection?: { db: Database; id: string; provider: Pick<Provider, 'lacks' | 'settingsLag'> };
}

/** Where reads lag, storage can answer "enabled" for minutes after it has stopped keeping versions. */
async function wasJustSuspended({ name, connection }: BucketClient): Promise<boolean> {
  if (!connection?.provider.settingsLag) return false;
  const [latest] = await recentChanges(connection.db, {
    connection: connection.id,
    bucket: name,
    name: 'versioning',
  });
  return latest?.change.settling !== undefined && latest.change.after?.Status === 'Suspended';
}

function askVersioning(bucket: BucketClient): Promise<Setting<string>> {
  const { name, client, connection } = bucket;
  if (connection?.provider.lacks.includes('versioning')) return Promise.resolve({ state: 'unsupported' });
  return readSetting(async () => {
    const { Status } = await client.send(new GetBucketVersioningCommand({ Bucket: name }));
    return Status === 'Enabled' && (await wasJustSuspended(bucket)) ? 'Suspended' : Status;
  });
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
