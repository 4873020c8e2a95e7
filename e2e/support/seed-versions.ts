import { join } from 'node:path';
import Libsql from 'libsql';
import type { TestBucket } from './test-bucket';

/**
 * Writes empty versions straight into the local store's database, since so many PUTs would take minutes. `key` is SQL
 * over `i`, which counts the versions from 0.
 */
export function seedVersions(
  data: string,
  bucket: TestBucket,
  { versions, perKey = 1, key }: { versions: number; perKey?: number; key: string },
) {
  const db = new Libsql(join(data, 'store/metadata.db'));
  db.exec('PRAGMA busy_timeout = 10000');
  db.prepare(
    `WITH RECURSIVE n (i, seq) AS (SELECT 0, (SELECT coalesce(max(seq), 0) + 1 FROM versions) UNION ALL SELECT i + 1, seq + 1 FROM n WHERE i + 1 < ?)
     INSERT INTO versions (seq, bucket, key, id, latest, marker, modified, size, etag, storage_class, details)
     SELECT seq, (SELECT id FROM buckets WHERE name = ?), CAST(${key} AS BLOB),
       printf('%032x', seq), (i + 1) % ${perKey} = 0, 0, 1000 + 1000 * (i % ${perKey}), 0, printf('%032x', seq), 'STANDARD', '{"headers":{},"tags":[]}' FROM n`,
  ).run([versions, bucket.name]);
  db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  db.close();
}
