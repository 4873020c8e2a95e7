import type { Database } from '@/lib/db/database';
import { hasOwnId } from '@/lib/model/history/version-stamp';
import type { Bucket } from '../connection/connection';

interface Version {
  versionId: string | null;
  etag?: string;
}

/** Names the first version in a version's line of restores, which is itself if it is not a copy. */
export type OriginOf = (key: string, version: Version) => string;

export async function originsOf(db: Database, bucket: Bucket, keys: string[]): Promise<OriginOf> {
  const rows =
    keys.length === 0
      ? []
      : await db
          .selectFrom('restored_versions')
          .selectAll()
          .where((row) => row.and({ connection: bucket.connection.id, bucket: bucket.name }))
          .where('object_key', 'in', keys)
          .execute();
  const origins = new Map(rows.map((row) => [`${row.version_id} ${row.object_key}`, row.origin]));
  // With its ETag, because the id "null" is reused.
  return (key, { versionId, etag }) => origins.get(`${versionId} ${key}`) ?? `${versionId} ${etag}`;
}

export async function recordRestores(
  db: Database,
  bucket: Bucket,
  restores: { key: string; source: Version; made: Version }[],
): Promise<void> {
  const named = restores.filter(({ made }) => hasOwnId(made));
  if (named.length === 0) return;
  const originOf = await originsOf(
    db,
    bucket,
    named.map(({ key }) => key),
  );
  const place = { connection: bucket.connection.id, bucket: bucket.name };
  await db
    .insertInto('restored_versions')
    .values(
      named.map(({ key, source, made }) => ({
        ...place,
        object_key: key,
        version_id: made.versionId ?? '',
        origin: originOf(key, source),
      })),
    )
    .onConflict((clash) => clash.doNothing())
    .execute();
}
