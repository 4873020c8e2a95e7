-- A folder or a search that was read whole in order to sort it. It is kept for an hour, so that it can be paged.
CREATE TABLE sorted_lists (
  id text PRIMARY KEY,
  owner_id text NOT NULL,
  -- A hash of the request and of the owner's grants. A cursor works only while both are the same.
  fingerprint text NOT NULL,
  created_at bigint NOT NULL
);

CREATE TABLE sorted_entries (
  list_id text NOT NULL REFERENCES sorted_lists (id) ON DELETE CASCADE,
  -- The position in the unsorted list.
  number integer NOT NULL,
  sort_value bigint NOT NULL,
  -- JSON
  entry text NOT NULL,
  PRIMARY KEY (list_id, number)
);

CREATE INDEX sorted_entries_in_order ON sorted_entries (list_id, sort_value, number);

-- When the bucket's first scan ended. A search that began earlier does not count the bucket as indexed.
ALTER TABLE bucket_indexes ADD COLUMN created_at bigint NOT NULL DEFAULT 0;
