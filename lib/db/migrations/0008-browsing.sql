-- Who has a file open in the editor. It warns others and stops nobody.
CREATE TABLE edit_locks (
  id text PRIMARY KEY,
  connection text NOT NULL,
  bucket text NOT NULL,
  object_key text NOT NULL,
  holder_id text NOT NULL,
  holder text NOT NULL,
  since text NOT NULL,
  expires_at bigint NOT NULL
);

CREATE TABLE favourites (
  user_id text NOT NULL REFERENCES "user" ("id") ON DELETE CASCADE,
  connection text NOT NULL,
  bucket text NOT NULL,
  prefix text NOT NULL,
  PRIMARY KEY (user_id, connection, bucket, prefix)
);

CREATE INDEX audit_by_version ON audit (version_id);
