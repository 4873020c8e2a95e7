-- A presigned PUT that was given out, until the bucket's index takes it up. Its write lands without a word to the console.
CREATE TABLE expected_writes (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  since text NOT NULL,
  until text NOT NULL
);

CREATE INDEX expected_writes_by_bucket ON expected_writes (connection, bucket, id);
