/**
 * Entry N takes the format from version N to N + 1. Released entries never change: add one instead.
 * Keys are blobs, which sort in UTF-8 byte order and keep a NUL. Times are milliseconds since 1970.
 */
export const migrations = [
  `
  CREATE TABLE buckets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    created INTEGER NOT NULL
  );
  CREATE TABLE bucket_settings (
    bucket INTEGER NOT NULL REFERENCES buckets ON DELETE CASCADE,
    name TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (bucket, name)
  );

  CREATE TABLE blobs (
    id TEXT PRIMARY KEY,
    size INTEGER NOT NULL,
    md5 TEXT NOT NULL,
    refs INTEGER NOT NULL DEFAULT 0 CHECK (refs >= 0)
  ) WITHOUT ROWID;
  CREATE INDEX blobs_unused ON blobs (id) WHERE refs = 0;

  CREATE TABLE versions (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    bucket INTEGER NOT NULL REFERENCES buckets,
    key BLOB NOT NULL,
    id TEXT NOT NULL,
    latest INTEGER NOT NULL,
    marker INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    size INTEGER NOT NULL,
    etag TEXT NOT NULL,
    storage_class TEXT NOT NULL,
    details TEXT NOT NULL
  );
  CREATE UNIQUE INDEX versions_history ON versions (bucket, key, seq DESC);
  CREATE UNIQUE INDEX versions_null ON versions (bucket, key) WHERE id = 'null';
  CREATE UNIQUE INDEX versions_live ON versions (bucket, key) WHERE latest = 1 AND marker = 0;

  CREATE TABLE segments (
    version INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
    position INTEGER NOT NULL,
    blob TEXT NOT NULL,
    part_number INTEGER,
    checksum TEXT,
    PRIMARY KEY (version, position)
  ) WITHOUT ROWID;

  CREATE TABLE uploads (
    id TEXT PRIMARY KEY,
    bucket INTEGER NOT NULL REFERENCES buckets ON DELETE CASCADE,
    key BLOB NOT NULL,
    initiated INTEGER NOT NULL,
    storage_class TEXT NOT NULL,
    checksum_scheme TEXT,
    details TEXT NOT NULL
  );
  CREATE UNIQUE INDEX uploads_listing ON uploads (bucket, key, id);

  CREATE TABLE parts (
    upload TEXT NOT NULL REFERENCES uploads ON DELETE CASCADE,
    number INTEGER NOT NULL,
    blob TEXT NOT NULL,
    modified INTEGER NOT NULL,
    checksum TEXT,
    PRIMARY KEY (upload, number)
  ) WITHOUT ROWID;

  CREATE TRIGGER segment_added AFTER INSERT ON segments
    BEGIN UPDATE blobs SET refs = refs + 1 WHERE id = new.blob; END;
  CREATE TRIGGER segment_removed AFTER DELETE ON segments
    BEGIN UPDATE blobs SET refs = refs - 1 WHERE id = old.blob; END;
  CREATE TRIGGER part_added AFTER INSERT ON parts
    BEGIN UPDATE blobs SET refs = refs + 1 WHERE id = new.blob; END;
  CREATE TRIGGER part_removed AFTER DELETE ON parts
    BEGIN UPDATE blobs SET refs = refs - 1 WHERE id = old.blob; END;
  `,
  `
  CREATE TABLE usage (bytes INTEGER NOT NULL);
  INSERT INTO usage SELECT coalesce(sum(size), 0) FROM blobs WHERE refs > 0;
  CREATE TRIGGER blob_use_changed AFTER UPDATE OF refs ON blobs WHEN (old.refs = 0) != (new.refs = 0)
    BEGIN UPDATE usage SET bytes = bytes + iif(new.refs = 0, -new.size, new.size); END;
  `,
];
