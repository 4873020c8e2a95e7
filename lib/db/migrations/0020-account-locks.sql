-- The hash of the account whose wrong guesses a row counts, so that its lock can be shown and lifted.
ALTER TABLE rate_limits ADD COLUMN account text;

-- The number of uses after which the row refuses more.
ALTER TABLE rate_limits ADD COLUMN allowed integer;
