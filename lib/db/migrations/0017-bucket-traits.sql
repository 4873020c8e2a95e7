-- A cache for the list of buckets: whether each one is versioned, locked or public.
CREATE TABLE bucket_traits (
  connection text NOT NULL,
  bucket text NOT NULL,
  endpoint text NOT NULL,
  -- JSON
  traits text NOT NULL,
  read_at bigint NOT NULL,
  PRIMARY KEY (connection, bucket)
);
