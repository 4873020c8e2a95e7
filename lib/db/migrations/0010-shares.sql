-- Links for people without an account: to a file, to a folder, or for sending files in.
CREATE TABLE shares (
  id text PRIMARY KEY,
  token_hash text NOT NULL UNIQUE,
  -- Sealed with the installation's secret, so that the link can be copied again.
  token text NOT NULL,
  -- The user or token whose rights it has, and the user behind that.
  owner_id text NOT NULL,
  user_id text NOT NULL,
  owner text NOT NULL,
  kind text NOT NULL,
  connection text NOT NULL,
  bucket text NOT NULL,
  path text NOT NULL,
  version_id text,
  -- Only beside the version id "null", which S3 reuses.
  etag text,
  as_of text,
  expires_at text NOT NULL,
  not_before text,
  password_hash text,
  max_downloads integer,
  note text,
  -- JSON: what an upload request takes.
  upload text,
  downloads integer NOT NULL DEFAULT 0,
  files integer NOT NULL DEFAULT 0,
  bytes bigint NOT NULL DEFAULT 0,
  created_at text NOT NULL,
  revoked_at text
);

CREATE INDEX shares_by_user ON shares (user_id, id);
CREATE INDEX shares_by_bucket ON shares (connection, bucket);

-- One download through the relay, with its ranges and resumptions.
CREATE TABLE share_tickets (
  id text PRIMARY KEY,
  share_id text NOT NULL REFERENCES shares (id) ON DELETE CASCADE,
  object_key text NOT NULL,
  version_id text,
  etag text NOT NULL,
  address text NOT NULL,
  for_viewing integer NOT NULL,
  fetched integer NOT NULL DEFAULT 0,
  expires_at bigint NOT NULL
);

CREATE INDEX share_tickets_by_key ON share_tickets (share_id, object_key);

-- The files that are on their way into an upload request, and so count against its limits.
CREATE TABLE share_uploads (
  upload_id text PRIMARY KEY,
  share_id text NOT NULL REFERENCES shares (id) ON DELETE CASCADE,
  size bigint NOT NULL,
  touched_at bigint NOT NULL
);
