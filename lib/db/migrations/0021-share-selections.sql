-- JSON: the keys and folders that a share covers inside its path. It is null for a share of the whole path.
ALTER TABLE shares ADD COLUMN selection text;

-- How many counted downloads were given back because they failed.
ALTER TABLE shares ADD COLUMN returned_downloads integer NOT NULL DEFAULT 0;

-- The name that the sender gave, if the upload request asks for one.
ALTER TABLE share_uploads ADD COLUMN sender text;

-- The size of the pass's file. It is null for passes that were issued before this migration.
ALTER TABLE share_tickets ADD COLUMN size bigint;

-- How a download that a visitor's page started is going. A browser does not tell a page why a download failed.
CREATE TABLE share_download_attempts (
  share_id text NOT NULL REFERENCES shares (id) ON DELETE CASCADE,
  id text NOT NULL,
  state text NOT NULL,
  reason text,
  updated_at bigint NOT NULL,
  PRIMARY KEY (share_id, id)
);
