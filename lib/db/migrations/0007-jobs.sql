CREATE TABLE jobs (
  id text PRIMARY KEY,
  owner_id text NOT NULL,
  -- The owner's name in the audit log, kept for when the owner is gone.
  owner text NOT NULL,
  -- JSON: what was asked for.
  request text NOT NULL,
  -- JSON: what the plan found, such as its totals and whether it can be undone.
  review text NOT NULL,
  undo_of text,
  state text NOT NULL,
  error text,
  planned bigint NOT NULL DEFAULT 0,
  done bigint NOT NULL DEFAULT 0,
  skipped bigint NOT NULL DEFAULT 0,
  failed bigint NOT NULL DEFAULT 0,
  bytes bigint NOT NULL DEFAULT 0,
  bytes_settled bigint NOT NULL DEFAULT 0,
  -- The claim of the replica that is planning it.
  holder text,
  expires_at bigint NOT NULL DEFAULT 0,
  created_at text NOT NULL,
  started_at text,
  finished_at text
);

CREATE INDEX jobs_by_state ON jobs (state);

CREATE TABLE job_items (
  job_id text NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
  number bigint NOT NULL,
  object_key text NOT NULL,
  version_id text,
  action text NOT NULL,
  size bigint NOT NULL,
  state text NOT NULL,
  reason text,
  -- JSON: the changes to make, in order, each with the state that it expects.
  steps text NOT NULL,
  -- JSON: what each step that was made left behind. An undo is planned from this.
  effects text,
  PRIMARY KEY (job_id, number)
);

-- The unit that a replica claims: a run of items that never splits a key.
CREATE TABLE job_batches (
  job_id text NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
  first_item bigint NOT NULL,
  last_item bigint NOT NULL,
  state text NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  holder text,
  -- When a claim lapses, or before when a waiting batch is not tried again.
  expires_at bigint NOT NULL DEFAULT 0,
  PRIMARY KEY (job_id, first_item)
);

CREATE INDEX job_batches_by_state ON job_batches (state, job_id, first_item);

-- A copy can change an ETag, so only this says that a restored version is its source again.
CREATE TABLE restored_versions (
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  version_id text NOT NULL,
  -- The version id and ETag of the first version in the line of copies.
  origin text NOT NULL,
  PRIMARY KEY (connection, bucket, object_key, version_id)
);
