import { randomBytes } from 'node:crypto';
import type { ObjectDetails } from '@/lib/local-store/rules/object-details';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Blobs, StoredBlob } from './blobs';
import type { Bucket } from './buckets';
import type { Metadata } from './metadata';
import type { KeyIndex } from './walk-keys';

/** A version or a delete marker, as listings show it. */
export interface Entry {
  /** Rises with every write, and alone decides the order of a history. */
  seq: number;
  key: string;
  id: string;
  latest: boolean;
  marker: boolean;
  modified: number;
  size: number;
  /** Without quotes. */
  etag: string;
  storageClass: string;
}

export interface Version extends Entry {
  details: ObjectDetails;
}

export interface Segment extends StoredBlob {
  /** Set when the segment is a part of the multipart upload that made this version. */
  partNumber?: number | null;
  checksum?: string | null;
}

export interface Content {
  etag: string;
  storageClass: string;
  details: ObjectDetails;
  segments: Segment[];
}

/** An entry is read as one JSON column, because libsql takes twice as long to hand over nine. */
const columns =
  'json_array(seq, CAST(key AS TEXT), id, latest, marker, modified, size, etag, storage_class) AS entry';
type Packed = [number, string, string, 0 | 1, 0 | 1, number, number, string, string];
type EntryRow = { entry: string };
type VersionRow = EntryRow & { details: string };

const markerContent: Content = {
  etag: '',
  storageClass: '',
  details: { headers: {}, tags: [] },
  segments: [],
};

export class Versions {
  constructor(
    private readonly db: Metadata,
    private readonly blobs: Blobs,
  ) {}

  /** The entry with this id, or without one the newest. Either may be a marker. */
  find(bucket: Bucket, key: string, id?: string): Version | undefined {
    const select = `SELECT ${columns}, details FROM versions`;
    const ofKey = 'WHERE bucket = ? AND key = ?';
    const where = [bucket.id, Buffer.from(key)];
    let row: VersionRow | undefined;
    if (id === undefined) {
      row = this.db.one(`${select} ${ofKey} ORDER BY seq DESC LIMIT 1`, ...where);
    } else if (id === 'null') {
      row = this.db.one(`${select} INDEXED BY versions_null ${ofKey} AND id = 'null'`, ...where);
    } else {
      row = this.db.one(`${select} ${ofKey} AND seq = ? AND id = ?`, ...where, seqOf(id), id);
    }
    return row && { ...toEntry(row), details: JSON.parse(row.details) as ObjectDetails };
  }

  segments(version: Entry): Segment[] {
    return this.db.all(
      `SELECT id, size, md5, part_number AS partNumber, checksum
       FROM segments JOIN blobs ON id = blob WHERE version = ? ORDER BY position`,
      version.seq,
    );
  }

  hasAny(bucket: Bucket): boolean {
    return this.db.one('SELECT 1 FROM versions WHERE bucket = ? LIMIT 1', bucket.id) !== undefined;
  }

  /** Puts an entry on top of a key's history. Without `ownId` it replaces the key's null version. */
  add(bucket: Bucket, key: string, content: Content | 'marker', ownId: boolean): Version {
    const replaced = ownId ? undefined : this.find(bucket, key, 'null');
    if (replaced) this.db.run('DELETE FROM versions WHERE seq = ?', replaced.seq);
    this.flagNewest(bucket, key, 0);

    const marker = content === 'marker';
    const { etag, storageClass, details, segments } = marker ? markerContent : content;
    const last = this.db.one<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'versions'");
    const seq = (last?.seq ?? 0) + 1;
    const id = ownId ? randomBytes(10).toString('hex') + seq.toString(16).padStart(12, '0') : 'null';
    const size = segments.reduce((sum, segment) => sum + segment.size, 0);
    const modified = Date.now();
    this.db.run(
      `INSERT INTO versions (seq, bucket, key, id, latest, marker, modified, size, etag, storage_class, details)
       VALUES (?, ?, ?, ?, 1, ?, ?, ?, ?, ?, ?)`,
      ...[seq, bucket.id, Buffer.from(key), id, Number(marker)],
      ...[modified, size, etag, storageClass, JSON.stringify(details)],
    );
    for (const [position, segment] of segments.entries()) {
      this.blobs.record(segment);
      this.db.run(
        'INSERT INTO segments (version, position, blob, part_number, checksum) VALUES (?, ?, ?, ?, ?)',
        ...[seq, position, segment.id, segment.partNumber ?? null, segment.checksum ?? null],
      );
    }
    return { seq, key, id, latest: true, marker, modified, size, etag, storageClass, details };
  }

  remove(bucket: Bucket, version: Entry): void {
    this.db.run('DELETE FROM versions WHERE seq = ?', version.seq);
    if (version.latest) this.flagNewest(bucket, version.key, 1);
  }

  update(version: Version, change: Partial<ObjectDetails>): void {
    const details = JSON.stringify({ ...version.details, ...change });
    this.db.run('UPDATE versions SET details = ? WHERE seq = ?', details, version.seq);
  }

  move(version: Version, storageClass: string): void {
    this.update(version, { thaw: undefined });
    this.db.run('UPDATE versions SET storage_class = ? WHERE seq = ?', storageClass, version.seq);
  }

  hasOlder(bucket: Bucket, { key, seq }: Entry): boolean {
    const sql =
      'SELECT 1 FROM versions INDEXED BY versions_history WHERE bucket = ? AND key = ? AND seq < ? LIMIT 1';
    return this.db.one(sql, bucket.id, Buffer.from(key), seq) !== undefined;
  }

  /** When an entry's successor was written, and how many noncurrent versions are newer, counted up to 100. */
  noncurrency(bucket: Bucket, { key, seq, latest }: Entry): { since: number; newer: number } | undefined {
    if (latest) return undefined;
    const above = 'FROM versions INDEXED BY versions_history WHERE bucket = ?1 AND key = ?2 AND seq > ?3';
    return this.db.one(
      `SELECT (SELECT modified ${above} ORDER BY seq LIMIT 1) AS since,
              (SELECT count(*) FROM (SELECT 1 ${above} AND latest = 0 AND marker = 0 LIMIT 100)) AS newer`,
      ...[bucket.id, Buffer.from(key), seq],
    );
  }

  /** Current objects. Their index holds no old versions and no markers, so those cost a listing nothing. */
  live(bucket: Bucket): KeyIndex<Entry> {
    const sql = `SELECT ${columns} FROM versions INDEXED BY versions_live
      WHERE bucket = ? AND key >= ? AND key < ? AND latest = 1 AND marker = 0 ORDER BY key LIMIT ?`;
    return {
      between: (low, high, limit) => this.db.all<EntryRow>(sql, bucket.id, low, high, limit).map(toEntry),
      restOfKey: () => [],
    };
  }

  /** Versions and markers by key, newest first. */
  history(bucket: Bucket): KeyIndex<Entry> {
    const select = `SELECT ${columns} FROM versions INDEXED BY versions_history WHERE bucket = ?`;
    const range = `${select} AND key >= ? AND key < ? ORDER BY key, seq DESC LIMIT ?`;
    const older = `${select} AND key = ? AND seq < ? ORDER BY seq DESC LIMIT ?`;
    return {
      between: (low, high, limit) => this.db.all<EntryRow>(range, bucket.id, low, high, limit).map(toEntry),
      restOfKey: (key, id, limit) => {
        // A deleted null version leaves no trace of its place: start the key over rather than skip any.
        const seq = id === 'null' ? (this.find(bucket, key, id)?.seq ?? Number.MAX_SAFE_INTEGER) : seqOf(id);
        return this.db.all<EntryRow>(older, bucket.id, Buffer.from(key), seq, limit).map(toEntry);
      },
    };
  }

  private flagNewest(bucket: Bucket, key: string, latest: 0 | 1): void {
    this.db.run(
      `UPDATE versions SET latest = ?
       WHERE seq = (SELECT seq FROM versions WHERE bucket = ? AND key = ? ORDER BY seq DESC LIMIT 1)`,
      latest,
      bucket.id,
      Buffer.from(key),
    );
  }
}

/** An id carries its place in the history, so a listing can resume after a version that is gone. */
function seqOf(id: string): number {
  if (!/^[0-9a-f]{32}$/.test(id)) throw new S3Error('InvalidArgument', 'The version id is not valid.');
  return parseInt(id.slice(20), 16);
}

function toEntry({ entry }: EntryRow): Entry {
  const [seq, key, id, latest, marker, modified, size, etag, storageClass] = JSON.parse(entry) as Packed;
  return { seq, key, id, latest: !!latest, marker: !!marker, modified, size, etag, storageClass };
}
