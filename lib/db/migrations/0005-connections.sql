CREATE TABLE connections (
  id text PRIMARY KEY,
  -- JSON, without secrets.
  settings text NOT NULL,
  -- Sealed with the installation's secret.
  secrets text NOT NULL,
  read_only integer NOT NULL DEFAULT 0
);

-- Not tied to the table above, because the connections that settings declare are probed too.
CREATE TABLE bucket_probes (
  connection text NOT NULL,
  bucket text NOT NULL,
  -- A result says nothing about another server that later takes the connection's name.
  endpoint text NOT NULL,
  -- JSON: the time, the versioning state and the outcome of each check.
  result text NOT NULL,
  PRIMARY KEY (connection, bucket)
);
