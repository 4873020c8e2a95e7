CREATE TABLE audit (
  seq bigint PRIMARY KEY,
  time text NOT NULL,
  request_id text NOT NULL,
  actor text NOT NULL,
  address text,
  action text NOT NULL,
  connection text,
  bucket text,
  object_key text,
  version_id text,
  outcome text NOT NULL,
  detail text,
  hash text NOT NULL
);

CREATE INDEX audit_by_request ON audit (request_id);

CREATE INDEX audit_by_object ON audit (connection, bucket, object_key, seq);

-- One row: the end of the chain. Writers take turns by updating it.
CREATE TABLE audit_head (
  id integer PRIMARY KEY,
  seq bigint NOT NULL,
  hash text NOT NULL,
  signature text NOT NULL
);

INSERT INTO audit_head (id, seq, hash, signature) VALUES (1, 0, '', '');
