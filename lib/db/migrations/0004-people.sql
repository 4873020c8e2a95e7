ALTER TABLE "user" ADD COLUMN "disabled" integer NOT NULL DEFAULT 0;

-- better-auth owns the shape of this column and of the next table.
ALTER TABLE "user" ADD COLUMN "twoFactorEnabled" boolean;

CREATE TABLE "twoFactor" (
  "id" text PRIMARY KEY,
  "userId" text NOT NULL UNIQUE REFERENCES "user" ("id") ON DELETE CASCADE,
  "secret" text NOT NULL,
  "backupCodes" text NOT NULL,
  "verified" boolean,
  "failedVerificationCount" integer,
  "lockedUntil" timestamptz
);

-- An invitation and a password reset are the same thing: a link that sets a password once.
CREATE TABLE password_links (
  user_id text PRIMARY KEY REFERENCES "user" ("id") ON DELETE CASCADE,
  hash text NOT NULL UNIQUE,
  expires_at text NOT NULL
);

CREATE TABLE user_groups (
  id text PRIMARY KEY,
  name text NOT NULL UNIQUE,
  -- The value of the identity provider's claim that puts a user into this group.
  claim_value text
);

CREATE TABLE memberships (
  user_id text NOT NULL REFERENCES "user" ("id") ON DELETE CASCADE,
  group_id text NOT NULL REFERENCES user_groups (id) ON DELETE CASCADE,
  -- 'admin' or 'sso'. Each sign-in through the identity provider replaces the user's 'sso' rows.
  source text NOT NULL,
  PRIMARY KEY (user_id, group_id, source)
);

CREATE INDEX memberships_by_group ON memberships (group_id);

CREATE TABLE grants (
  id text PRIMARY KEY,
  user_id text REFERENCES "user" ("id") ON DELETE CASCADE,
  group_id text REFERENCES user_groups (id) ON DELETE CASCADE,
  role text NOT NULL,
  connection text NOT NULL,
  bucket text,
  prefix text,
  CHECK ((user_id IS NULL) <> (group_id IS NULL))
);

CREATE INDEX grants_by_user ON grants (user_id);

CREATE INDEX grants_by_group ON grants (group_id);

CREATE TABLE tokens (
  id text PRIMARY KEY,
  -- A user's id, or 'provisioning' for a token that STRATA_ADMIN_TOKEN made.
  owner_id text NOT NULL,
  name text NOT NULL,
  hash text NOT NULL UNIQUE,
  -- JSON
  grants text NOT NULL,
  created_at text NOT NULL,
  expires_at text NOT NULL,
  last_used_at text
);

CREATE TABLE rate_limits (
  name text PRIMARY KEY,
  used integer NOT NULL,
  resets_at bigint NOT NULL
);

CREATE TABLE installation (
  name text PRIMARY KEY,
  value text NOT NULL
);

CREATE INDEX audit_by_actor ON audit (actor, seq);
