CREATE TABLE leases (
  name text PRIMARY KEY,
  holder text NOT NULL,
  expires_at bigint NOT NULL
);

CREATE TABLE uploads (
  id text PRIMARY KEY,
  owner_id text NOT NULL,
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  -- JSON: the size, the part size, the condition and storage's own upload id.
  plan text NOT NULL,
  -- JSON: the reply to the completion, kept so that a repeated completion gets the same one.
  result text,
  created_at text NOT NULL
);

CREATE TABLE upload_parts (
  upload_id text NOT NULL REFERENCES uploads (id) ON DELETE CASCADE,
  number integer NOT NULL,
  md5 text NOT NULL,
  PRIMARY KEY (upload_id, number)
);
