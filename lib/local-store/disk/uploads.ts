import { randomBytes } from 'node:crypto';
import type { ChecksumScheme } from '@/lib/local-store/rules/checksums';
import type { ObjectDetails } from '@/lib/local-store/rules/object-details';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Blobs, StoredBlob } from './blobs';
import type { Bucket } from './buckets';
import { keyText, type Metadata, type StoredKey } from './metadata';
import type { KeyIndex } from './walk-keys';

export interface Upload {
  id: string;
  key: string;
  initiated: number;
  storageClass: string;
  scheme: ChecksumScheme | undefined;
  details: ObjectDetails;
}

export interface Part extends StoredBlob {
  partNumber: number;
  modified: number;
  checksum: string | null;
}

type UploadRow = Pick<Upload, 'id' | 'initiated' | 'storageClass'> & {
  key: StoredKey;
  scheme: string | null;
  details: string;
};

const select = `SELECT id, key, initiated, storage_class AS storageClass, checksum_scheme AS scheme, details
  FROM uploads WHERE bucket = ?`;

/** Multipart uploads that are neither completed nor aborted. */
export class Uploads {
  private lastStamp = 0;

  constructor(
    private readonly db: Metadata,
    private readonly blobs: Blobs,
  ) {}

  create(bucket: Bucket, { key, storageClass, scheme, details }: Omit<Upload, 'id' | 'initiated'>): string {
    // Ids sort by starting time, which is the order in which a key's uploads are listed.
    this.lastStamp = Math.max(Date.now(), this.lastStamp + 1);
    const id = this.lastStamp.toString(16).padStart(12, '0') + randomBytes(16).toString('hex');
    this.db.run(
      `INSERT INTO uploads (id, bucket, key, initiated, storage_class, checksum_scheme, details)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...[id, bucket.id, Buffer.from(key), Date.now(), storageClass],
      ...[scheme ? JSON.stringify(scheme) : null, JSON.stringify(details)],
    );
    return id;
  }

  require(bucket: Bucket, key: string, id = ''): Upload {
    const row = this.db.one<UploadRow>(`${select} AND key = ? AND id = ?`, bucket.id, Buffer.from(key), id);
    if (!row) throw new S3Error('NoSuchUpload', 'There is no such upload. It may be completed or aborted.');
    return toUpload(row);
  }

  remove(upload: Upload): void {
    this.db.run('DELETE FROM uploads WHERE id = ?', upload.id);
  }

  putPart(upload: Upload, part: Part): void {
    // Not INSERT OR REPLACE, which would skip the trigger that lets go of the old blob.
    this.db.run('DELETE FROM parts WHERE upload = ? AND number = ?', upload.id, part.partNumber);
    this.blobs.record(part);
    this.db.run(
      'INSERT INTO parts (upload, number, blob, modified, checksum) VALUES (?, ?, ?, ?, ?)',
      ...[upload.id, part.partNumber, part.id, part.modified, part.checksum],
    );
  }

  parts(upload: Upload, after: number, limit: number): Part[] {
    return this.db.all(
      `SELECT id, size, md5, number AS partNumber, modified, checksum
       FROM parts JOIN blobs ON id = blob WHERE upload = ? AND number > ? ORDER BY number LIMIT ?`,
      upload.id,
      after,
      limit,
    );
  }

  index(bucket: Bucket): KeyIndex<Upload> {
    const range = `${select} AND key >= ? AND key < ? ORDER BY key, id LIMIT ?`;
    const later = `${select} AND key = ? AND id > ? ORDER BY id LIMIT ?`;
    return {
      between: (low, high, limit) => this.db.all<UploadRow>(range, bucket.id, low, high, limit).map(toUpload),
      restOfKey: (key, id, limit) =>
        this.db.all<UploadRow>(later, bucket.id, Buffer.from(key), id, limit).map(toUpload),
    };
  }
}

function toUpload(row: UploadRow): Upload {
  return {
    ...row,
    key: keyText(row.key),
    scheme: row.scheme ? (JSON.parse(row.scheme) as ChecksumScheme) : undefined,
    details: JSON.parse(row.details) as ObjectDetails,
  };
}
