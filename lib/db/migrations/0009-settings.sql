-- Every change that was made to a bucket's settings through Strata, so that it can be reverted.
CREATE TABLE setting_changes (
  connection text NOT NULL,
  bucket text NOT NULL,
  name text NOT NULL,
  id text NOT NULL,
  -- JSON: who and when, with the setting before and after.
  entry text NOT NULL,
  PRIMARY KEY (connection, bucket, name, id)
);
