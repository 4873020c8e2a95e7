import pLimit from 'p-limit';
import type { Database } from '@/lib/db/database';
import { allPages } from '@/lib/model/cursor';
import { caught, isProblem } from '@/lib/model/problem';
import { isDeleted } from '@/lib/storage/bucket/bucket-traits';
import { listBuckets } from '@/lib/storage/bucket/buckets';
import type { Connection } from '@/lib/storage/connection/connection';

/** The tables whose rows mean nothing without their bucket. */
const tables = [
  'bucket_indexes',
  'bucket_traits',
  'usage_history',
  'scan_schedules',
  'watches',
  'alerts',
  'favourites',
] as const;

/** Deletes the records of a removed bucket or connection, so that a later one of the same name does not inherit them. */
export async function forgetBuckets(
  db: Database,
  place: { connection: string; bucket?: string },
): Promise<void> {
  for (const table of tables)
    await db
      .deleteFrom(table)
      .where((row) => row.and(place))
      .execute();
}

/**
 * The buckets that Strata has records of. A bucket that was last seen at another endpoint is left out, so that a
 * mistake in a connection's endpoint deletes nothing.
 */
async function recordedBuckets({ db, id, endpoint }: Connection, bucket?: string): Promise<string[]> {
  const names = new Set<string>();
  const place = { connection: id, bucket };
  for (const table of tables) {
    const rows = db.selectFrom(table).select('bucket').distinct().where('bucket', '<>', '');
    for (const row of await rows.where((one) => one.and(place)).execute()) names.add(row.bucket);
  }
  // The connection `local` is always the store in the data folder, whichever port it has.
  if (id === 'local' || names.size === 0) return [...names];
  for (const table of ['bucket_indexes', 'bucket_traits'] as const) {
    const rows = db.selectFrom(table).select('bucket').where('endpoint', '<>', endpoint);
    for (const row of await rows.where((one) => one.and(place)).execute()) names.delete(row.bucket);
  }
  return [...names];
}

async function forgetDeleted(connection: Connection, names: string[]): Promise<void> {
  await pLimit(4).map(names, async (name) => {
    const bucket = await connection.bucket(name).catch(caught);
    if (!isProblem(bucket) && (await isDeleted(bucket)))
      await forgetBuckets(connection.db, { connection: connection.id, bucket: name });
  });
}

/** Forgets a bucket that was deleted outside Strata. Storage is asked only if there is something to forget. */
export async function forgetIfDeleted(connection: Connection, bucket: string): Promise<void> {
  await forgetDeleted(connection, await recordedBuckets(connection, bucket));
}

/** A bucket of another account is usable without being listed, so each unlisted bucket is still checked with storage. */
export async function forgetUnlisted(connection: Connection, listed: { name: string }[]): Promise<void> {
  const unlisted = new Set(await recordedBuckets(connection));
  for (const { name } of listed) unlisted.delete(name);
  await forgetDeleted(connection, [...unlisted]);
}

/** Checks a whole connection, so that deleted buckets are forgotten even if nobody lists or opens them. */
export async function forgetDeletedBuckets(connection: Connection): Promise<void> {
  const unlisted = new Set(await recordedBuckets(connection));
  // A connection that names its buckets lists them whether or not they exist.
  if (unlisted.size > 0 && connection.named.length === 0) {
    try {
      for await (const { entries } of allPages((cursor) => listBuckets(connection, { cursor, limit: 1000 })))
        for (const { name } of entries) unlisted.delete(name);
    } catch (error) {
      if (isProblem(error)) return;
      throw error;
    }
  }
  await forgetDeleted(connection, [...unlisted]);
}
