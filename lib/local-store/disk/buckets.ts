import type { CorsRule } from '@/lib/local-store/rules/cors';
import type { LockConfiguration } from '@/lib/local-store/rules/object-lock';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Metadata } from './metadata';

export interface Bucket {
  id: number;
  name: string;
  created: number;
}

/** The named JSON documents that a bucket can have. A new kind needs no migration. */
interface Settings {
  location: string;
  versioning: 'Enabled' | 'Suspended';
  'object-lock': LockConfiguration;
  cors: CorsRule[];
}

export class Buckets {
  constructor(private readonly db: Metadata) {}

  find(name: string): Bucket | undefined {
    return this.db.one('SELECT id, name, created FROM buckets WHERE name = ?', name);
  }

  require(name: string): Bucket {
    const bucket = this.find(name);
    if (!bucket) throw new S3Error('NoSuchBucket', `There is no bucket named ${name}.`);
    return bucket;
  }

  list(prefix: string, after: string, region: string | undefined, limit: number): Bucket[] {
    return this.db.all(
      `SELECT id, name, created FROM buckets
       WHERE name > ?1 AND substr(name, 1, length(?2)) = ?2 AND (?3 IS NULL OR ?3 = coalesce(
         (SELECT document ->> '$' FROM bucket_settings WHERE bucket = id AND name = 'location'), 'us-east-1'))
       ORDER BY name LIMIT ?4`,
      after,
      prefix,
      region ?? null,
      limit,
    );
  }

  create(name: string): Bucket {
    this.db.run('INSERT INTO buckets (name, created) VALUES (?, ?)', name, Date.now());
    return this.require(name);
  }

  remove(bucket: Bucket): void {
    this.db.run('DELETE FROM buckets WHERE id = ?', bucket.id);
  }

  setting<Name extends keyof Settings>(bucket: Bucket, name: Name): Settings[Name] | undefined {
    const row = this.db.one<{ document: string }>(
      'SELECT document FROM bucket_settings WHERE bucket = ? AND name = ?',
      bucket.id,
      name,
    );
    return row && (JSON.parse(row.document) as Settings[Name]);
  }

  settingByName<Name extends keyof Settings>(bucketName: string, name: Name): Settings[Name] | undefined {
    const bucket = this.find(bucketName);
    return bucket && this.setting(bucket, name);
  }

  set<Name extends keyof Settings>(bucket: Bucket, name: Name, document: Settings[Name]): void {
    this.db.run(
      'INSERT OR REPLACE INTO bucket_settings (bucket, name, document) VALUES (?, ?, ?)',
      bucket.id,
      name,
      JSON.stringify(document),
    );
  }

  unset(bucket: Bucket, name: keyof Settings): void {
    this.db.run('DELETE FROM bucket_settings WHERE bucket = ? AND name = ?', bucket.id, name);
  }
}
