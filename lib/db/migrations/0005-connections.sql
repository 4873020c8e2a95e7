CREATE TABLE connections (
  id text PRIMARY KEY,
  -- JSON, without secrets.
  settings text NOT NULL,
  -- Sealed with the installation's secret.
  secrets text NOT NULL,
  read_only integer NOT NULL DEFAULT 0
);
