-- The job that an entry belongs to. It is derived from the hashed columns, by jobIdOf in lib/audit/job-entries.ts.
ALTER TABLE audit ADD COLUMN job_id text;

UPDATE audit SET job_id = substr(request_id, 1, 24)
WHERE substr(action, 1, 8) = 'job.row.' OR action = 'job.finish';

UPDATE audit SET job_id = substr(detail, length(detail) - 23)
WHERE action IN ('job.start', 'job.pause', 'job.cancel', 'job.retry') AND outcome = 'ok' AND detail LIKE 'The % job ________________________';

CREATE INDEX audit_by_job ON audit (job_id, seq) WHERE job_id IS NOT NULL;

CREATE INDEX audit_job_starts ON audit (job_id, actor, seq) WHERE action IN ('job.start', 'job.retry');

CREATE INDEX audit_by_bucket ON audit (connection, bucket, seq);
