-- How often planning began without an orderly end. A plan that keeps crashing its process is given up.
ALTER TABLE jobs ADD COLUMN plan_attempts integer NOT NULL DEFAULT 0;

CREATE INDEX jobs_by_undo_of ON jobs (undo_of);

-- When the version that the row acts on was written.
ALTER TABLE job_items ADD COLUMN last_modified text;

-- 1 where a purge row removes the newest version of a deleted file.
ALTER TABLE job_items ADD COLUMN ends_deleted_file integer NOT NULL DEFAULT 0;

-- 1 where a row failed without an answer from storage, so that its change may have been made.
ALTER TABLE job_items ADD COLUMN uncertain integer NOT NULL DEFAULT 0;

UPDATE job_items SET uncertain = 1 WHERE state = 'failed';

-- In an undo: the number of the row that this one takes back.
ALTER TABLE job_items ADD COLUMN undoes bigint;

CREATE INDEX job_items_by_undone ON job_items (job_id, undoes) WHERE undoes IS NOT NULL;

-- Release 0.1.0 wrote one undo row for each row that had an effect, in the same order.
UPDATE job_items SET undoes = changed.number
FROM (
  SELECT undo.id AS undo_id, item.number, row_number() OVER (PARTITION BY undo.id ORDER BY item.number) AS position
  FROM jobs AS undo JOIN job_items AS item ON item.job_id = undo.undo_of
  WHERE item.effects IS NOT NULL AND item.effects <> '[]'
) AS changed
WHERE job_items.job_id = changed.undo_id AND job_items.number = changed.position;

-- A long batch runs in several turns. Its rows up to this number have ended.
ALTER TABLE job_batches ADD COLUMN ended_through bigint NOT NULL DEFAULT 0;

-- Holds a long history while a plan is made, so that it can be read back oldest first without being kept in memory.
CREATE TABLE job_spool (
  job_id text NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
  spool text NOT NULL,
  number bigint NOT NULL,
  -- JSON: an array of entries.
  entries text NOT NULL,
  PRIMARY KEY (job_id, spool, number)
);

-- How far a storage server's clock is ahead of the console's. It is stored so that every replica converts times alike.
CREATE TABLE storage_clocks (
  endpoint text PRIMARY KEY,
  offset_ms bigint NOT NULL
);
