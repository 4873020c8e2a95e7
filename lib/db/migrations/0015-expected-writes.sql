-- A presigned PUT that was issued, kept until the index has seen its object. Storage does not tell the console when it arrives.
CREATE TABLE expected_writes (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  since text NOT NULL,
  until text NOT NULL
);

CREATE INDEX expected_writes_by_bucket ON expected_writes (connection, bucket, id);
