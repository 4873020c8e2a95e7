import type { Grant } from '@/lib/local-store/rules/acl';
import type { Ownership, PublicAccessBlock, StoredPolicy } from '@/lib/local-store/rules/bucket-access';
import type { CorsRule } from '@/lib/local-store/rules/cors';
import type { LockConfiguration } from '@/lib/local-store/rules/object-lock';
import type { Tag } from '@/lib/local-store/rules/tags';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Lifecycle } from '@/lib/model/lifecycle/configuration';
import type { Metadata } from './metadata';

export interface Bucket {
  id: number;
  name: string;
  created: number;
}

/** The named JSON documents that a bucket can have. A new kind needs no migration. */
export interface Settings {
  location: string;
  versioning: 'Enabled' | 'Suspended';
  'object-lock': LockConfiguration;
  cors: CorsRule[];
  lifecycle: Lifecycle;
  policy: StoredPolicy;
  'public-access-block': PublicAccessBlock;
  ownership: Ownership;
  acl: Grant[];
  tags: Tag[];
}

export type SettingName = keyof Settings;

export class Buckets {
  private readonly writes = new Map<string, number>();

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

  /** The buckets with this setting. `revision` changes whenever the setting is written. */
  having(name: SettingName): (Bucket & { revision: number })[] {
    const rows = this.db.all<Bucket>(
      'SELECT id, buckets.name, created FROM buckets JOIN bucket_settings AS s ON bucket = id AND s.name = ?',
      name,
    );
    return rows.map((bucket) => ({ ...bucket, revision: this.writes.get(`${bucket.id} ${name}`) ?? 0 }));
  }

  create(name: string): Bucket {
    this.db.run('INSERT INTO buckets (name, created) VALUES (?, ?)', name, Date.now());
    return this.require(name);
  }

  remove(bucket: Bucket): void {
    this.db.run('DELETE FROM buckets WHERE id = ?', bucket.id);
  }

  setting<Name extends SettingName>(bucket: Bucket, name: Name): Settings[Name] | undefined {
    const row = this.db.one<{ document: string }>(
      'SELECT document FROM bucket_settings WHERE bucket = ? AND name = ?',
      bucket.id,
      name,
    );
    return row && (JSON.parse(row.document) as Settings[Name]);
  }

  settingByName<Name extends SettingName>(bucketName: string, name: Name): Settings[Name] | undefined {
    const bucket = this.find(bucketName);
    return bucket && this.setting(bucket, name);
  }

  set<Name extends SettingName>(bucket: Bucket, name: Name, document: Settings[Name]): void {
    const key = `${bucket.id} ${name}`;
    this.writes.set(key, (this.writes.get(key) ?? 0) + 1);
    this.db.run(
      'INSERT OR REPLACE INTO bucket_settings (bucket, name, document) VALUES (?, ?, ?)',
      bucket.id,
      name,
      JSON.stringify(document),
    );
  }

  unset(bucket: Bucket, name: SettingName): void {
    this.db.run('DELETE FROM bucket_settings WHERE bucket = ? AND name = ?', bucket.id, name);
  }
}
