import type { Database } from '@/lib/db/database';
import { dayMs } from '@/lib/model/time';
import type { Bucket } from '../connection/connection';

const keptDays = 400;

/** For each of these ETags that has one, the ETag that the same bytes had when Strata first met them. */
export async function originalEtags(
  { connection, name }: Bucket,
  etags: string[],
): Promise<Map<string, string>> {
  if (etags.length === 0) return new Map();
  const rows = await connection.db
    .selectFrom('known_contents')
    .select(['etag', 'same_as'])
    .where((row) => row.and({ connection: connection.id, bucket: name }))
    .where('etag', 'in', etags)
    .execute();
  return new Map(rows.map((row) => [row.etag, row.same_as]));
}

export async function originalEtag(bucket: Bucket, etag: string): Promise<string> {
  return (await originalEtags(bucket, [etag])).get(etag) ?? etag;
}

/**
 * Records that storage gave `etag` to the bytes that `sameAs` stands for. The record only saves a later download or
 * upload, so a failure to keep it must not make the write look failed.
 */
export async function recordContent(
  { connection, name }: Bucket,
  etag: string,
  sameAs: string,
): Promise<void> {
  if (etag === '' || sameAs === '' || etag === sameAs) return;
  const values = { same_as: sameAs, recorded_at: new Date().toISOString() };
  await connection.db
    .insertInto('known_contents')
    .values({ connection: connection.id, bucket: name, etag, ...values })
    .onConflict((clash) => clash.columns(['connection', 'bucket', 'etag']).doUpdateSet(values))
    .execute()
    .catch(() => undefined);
}

export async function recordCopy(
  [from, source]: [Bucket, string],
  [to, etag]: [Bucket, string],
): Promise<void> {
  if (etag !== source) await recordContent(to, etag, await originalEtag(from, source).catch(() => source));
}

export async function deleteOldKnownContents(db: Database): Promise<void> {
  await db
    .deleteFrom('known_contents')
    .where('recorded_at', '<', new Date(Date.now() - keptDays * dayMs).toISOString())
    .execute();
}
