import { join } from 'node:path';
import Libsql from 'libsql';
import { TestBucket } from '../../support/test-bucket';

/** Between each key's first version and its second. */
export const betweenVersions = new Date(1500).toISOString();

/**
 * A bucket of the local store with two versions of each key. They are empty, and written straight into the store's
 * database, since a million PUTs would take longer than all the benchmarks together.
 */
export async function seededBucket(s3, connection: string, data: string, versions: number) {
  const bucket = await TestBucket.create(s3, connection);
  const db = new Libsql(join(data, 'store/metadata.db'));
  db.exec('PRAGMA busy_timeout = 10000');
  db.prepare(
    `WITH RECURSIVE n (i, seq) AS (SELECT 0, (SELECT coalesce(max(seq), 0) + 1 FROM versions) UNION ALL SELECT i + 1, seq + 1 FROM n WHERE i + 1 < ?)
     INSERT INTO versions (seq, bucket, key, id, latest, marker, modified, size, etag, storage_class, details)
     SELECT seq, (SELECT id FROM buckets WHERE name = ?), CAST(printf('logs/%03d/%07d.json', i / 5000, i / 2) AS BLOB),
       printf('%032x', seq), i % 2, 0, 1000 + 1000 * (i % 2), 0, printf('%032x', seq), 'STANDARD', '{"headers":{},"tags":[]}' FROM n`,
  ).run([versions, bucket.name]);
  db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  db.close();
  return bucket;
}
