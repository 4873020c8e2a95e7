import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import type { Queries } from '@/lib/db/database';
import { isMissingBucket } from '@/lib/model/problem';
import type { BucketTraits } from '@/lib/model/schemas/bucket';
import { describeVersioning } from '../connection/bucket-versioning';
import type { Bucket, Connection } from '../connection/connection';
import { readObjectLock } from '../connection/read-object-lock';
import { readPublicAccess } from './settings/public-access';

const freshMs = 10 * 60_000;

/** True only if storage answers NoSuchBucket. A denial, an outage or a 404 without that code proves nothing. */
export function isDeleted({ name, committer }: Bucket): Promise<boolean> {
  return committer
    .send(new ListObjectsV2Command({ Bucket: name, MaxKeys: 1 }), { abortSignal: AbortSignal.timeout(5000) })
    .then(() => false, isMissingBucket);
}

/** Returns undefined if the bucket does not exist. */
async function askStorage(bucket: Bucket): Promise<BucketTraits | undefined> {
  const { versioning } = await describeVersioning(bucket);
  // A server without versioning was not asked anything so far.
  if (versioning === 'unsupported' && (await isDeleted(bucket))) return undefined;
  // Object lock needs versioning, which saves a request for most buckets.
  const mayBeLocked = versioning !== 'off' && versioning !== 'suspended';
  const objectLock = mayBeLocked ? (await readObjectLock(bucket)).objectLock : 'off';
  return { versioning, objectLock, public: await readPublicAccess(bucket) };
}

/** A bucket's traits, from the cache if they were read in the last few minutes. Undefined if it does not exist. */
export async function readTraits(
  connection: Connection,
  name: string,
  { mayBeDeleted }: { mayBeDeleted: boolean },
): Promise<BucketTraits | undefined> {
  const { db, id, endpoint } = connection;
  const place = { connection: id, bucket: name };
  const cached = await db
    .selectFrom('bucket_traits')
    .select('traits')
    .where((row) => row.and({ ...place, endpoint }))
    .where('read_at', '>', Date.now() - freshMs)
    .executeTakeFirst();
  if (cached) {
    const isGone = mayBeDeleted && (await isDeleted(await connection.bucket(name)));
    return isGone ? undefined : (JSON.parse(cached.traits) as BucketTraits);
  }
  const traits = await askStorage(await connection.bucket(name)).catch((error: unknown) => {
    if (!isMissingBucket(error)) throw error;
    return undefined;
  });
  if (!traits || Object.values(traits).includes('unknown')) return traits;
  const columns = { endpoint, traits: JSON.stringify(traits), read_at: Date.now() };
  await db
    .insertInto('bucket_traits')
    .values({ ...place, ...columns })
    .onConflict((clash) => clash.columns(['connection', 'bucket']).doUpdateSet(columns))
    .execute();
  return traits;
}

/** Makes the next reader ask storage again. The row stays, as a record of where the bucket was last seen. */
export async function expireTraits(db: Queries, { connection, name }: Bucket): Promise<void> {
  await db
    .updateTable('bucket_traits')
    .set({ read_at: 0 })
    .where((row) => row.and({ connection: connection.id, bucket: name }))
    .execute();
}
