-- A request to begin an upload in parts that got no clear answer, and so may have left one whose id nobody knows.
CREATE TABLE lost_uploads (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  asked_at text NOT NULL,
  -- When to look for it.
  due_at bigint NOT NULL
);
