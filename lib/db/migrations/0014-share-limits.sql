-- How many whole copies of its file a ticket has paid for, and how many bytes it has been sent. They replace `fetched`.
ALTER TABLE share_tickets ADD COLUMN copies integer NOT NULL DEFAULT 1;
ALTER TABLE share_tickets ADD COLUMN bytes_sent bigint NOT NULL DEFAULT 0;

-- The share's password when the ticket was issued. The ticket ends when that changes.
ALTER TABLE share_tickets ADD COLUMN password_hash text;

UPDATE share_tickets SET
  copies = 1 + for_viewing - fetched,
  password_hash = (SELECT password_hash FROM shares WHERE shares.id = share_tickets.share_id);

-- The uses of a ticket that the audit log already has.
CREATE TABLE share_ticket_uses (
  ticket_id text NOT NULL REFERENCES share_tickets (id) ON DELETE CASCADE,
  address text NOT NULL,
  outcome text NOT NULL,
  PRIMARY KEY (ticket_id, address, outcome)
);

-- The files of a folder that is shared as it was at a time. Storage keeps no trace of a version that was erased.
CREATE TABLE share_versions (
  share_id text NOT NULL REFERENCES shares (id) ON DELETE CASCADE,
  -- The key's UTF-8 in hex, so that a prefix is a range under any collation.
  key_hex text NOT NULL,
  version_id text NOT NULL,
  PRIMARY KEY (share_id, key_hex)
);

-- The result of the latest look for a share's versions. A folder has a row once all its versions are recorded.
CREATE TABLE share_checks (
  share_id text PRIMARY KEY REFERENCES shares (id) ON DELETE CASCADE,
  -- For a folder: the time on storage's clock at which its versions were recorded.
  storage_time text,
  missing_files bigint NOT NULL,
  next_check_at bigint NOT NULL
);
