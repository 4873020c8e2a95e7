-- One attempt at a scan. Its rows go a little after nothing refers to it any more.
CREATE TABLE index_scans (
  id text PRIMARY KEY,
  retired_at bigint
);

-- The scan that is on show for a bucket.
CREATE TABLE bucket_indexes (
  connection text NOT NULL,
  bucket text NOT NULL,
  endpoint text NOT NULL,
  scan_id text NOT NULL,
  scanned_at text NOT NULL,
  -- The index holds every change that the audit log has up to this entry.
  audit_seq bigint NOT NULL,
  -- JSON: the settings that findings rest on.
  facts text NOT NULL,
  -- JSON: keys that a presigned URL may still write.
  awaited text NOT NULL,
  PRIMARY KEY (connection, bucket)
);

-- A run of keys in storage's order.
CREATE TABLE index_chunks (
  scan_id text NOT NULL,
  -- Its last key's UTF-8 in hex, which sorts as S3 does under any collation.
  last_hex text NOT NULL,
  -- Its keys, folded for searching.
  names text NOT NULL,
  -- JSON
  records text NOT NULL,
  PRIMARY KEY (scan_id, last_hex)
);

-- The totals of the top, and of each folder with too many keys to add up on demand.
CREATE TABLE index_folders (
  scan_id text NOT NULL,
  prefix text NOT NULL,
  -- JSON
  tally text NOT NULL,
  PRIMARY KEY (scan_id, prefix)
);

CREATE TABLE index_uploads (
  scan_id text NOT NULL,
  object_key text NOT NULL,
  bytes bigint NOT NULL,
  started_at text NOT NULL
);

CREATE INDEX index_uploads_by_key ON index_uploads (scan_id, object_key);

CREATE TABLE usage_history (
  connection text NOT NULL,
  bucket text NOT NULL,
  time text NOT NULL,
  current_bytes bigint NOT NULL,
  noncurrent_bytes bigint NOT NULL,
  PRIMARY KEY (connection, bucket, time)
);

CREATE TABLE scan_schedules (
  connection text NOT NULL,
  bucket text NOT NULL,
  every_hours integer NOT NULL,
  owner_id text NOT NULL,
  next_at bigint NOT NULL,
  PRIMARY KEY (connection, bucket)
);

CREATE TABLE watches (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  prefix text NOT NULL,
  owner text NOT NULL,
  created_at text NOT NULL,
  UNIQUE (connection, bucket, prefix)
);

CREATE TABLE alerts (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  prefix text NOT NULL,
  -- JSON: counts, the first keys, and the times.
  burst text NOT NULL,
  raised_at text NOT NULL,
  dismissed_at text,
  -- When the webhook is to be tried next. Null once it has answered, or has been given up.
  deliver_at bigint,
  attempts integer NOT NULL DEFAULT 0,
  failure text
);

CREATE INDEX alerts_to_deliver ON alerts (deliver_at);
