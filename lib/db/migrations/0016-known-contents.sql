-- Two ETags that Strata knows to stand for the same bytes, because it made the write or the copy. Encryption, and a copy
-- of an object that was uploaded in parts, give the same bytes another ETag.
CREATE TABLE known_contents (
  connection text NOT NULL,
  bucket text NOT NULL,
  etag text NOT NULL,
  same_as text NOT NULL,
  recorded_at text NOT NULL,
  PRIMARY KEY (connection, bucket, etag)
);

CREATE INDEX known_contents_by_age ON known_contents (recorded_at);

-- The ETag of the stored part that this plan replaces with other bytes.
ALTER TABLE upload_parts ADD COLUMN replaced_etag text;
