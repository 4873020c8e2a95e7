-- The plan of a ZIP download: the versions that it was promised, under the names that they get.
CREATE TABLE archives (
  id text PRIMARY KEY,
  owner_id text NOT NULL,
  connection text NOT NULL,
  bucket text NOT NULL,
  prefix text NOT NULL,
  name text NOT NULL,
  created_at text NOT NULL
);

CREATE TABLE archive_entries (
  archive_id text NOT NULL REFERENCES archives (id) ON DELETE CASCADE,
  number integer NOT NULL,
  -- JSON
  entry text NOT NULL,
  PRIMARY KEY (archive_id, number)
);

CREATE INDEX uploads_by_key ON uploads (connection, bucket, object_key);
