import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { nameOf } from '@/lib/model/keys';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { isByJob, startsAJob } from './job-entries';

export function entryOf(row: Schema['audit']): AuditEntry {
  return {
    seq: row.seq,
    time: row.time,
    requestId: row.request_id,
    actor: row.actor,
    address: row.address ?? undefined,
    action: row.action,
    connection: row.connection ?? undefined,
    bucket: row.bucket ?? undefined,
    key: row.object_key ?? undefined,
    versionId: row.version_id ?? undefined,
    outcome: row.outcome as AuditEntry['outcome'],
    detail: row.detail ?? undefined,
    jobId: row.job_id ?? undefined,
  };
}

/** Adds who started each job, from the job's own entries. The log keeps those after the job itself is removed. */
export async function withStarters<Entry extends AuditEntry>(
  db: Database,
  entries: Entry[],
): Promise<Entry[]> {
  const ids = new Set(entries.filter(isByJob).flatMap(({ jobId }) => jobId ?? []));
  if (ids.size === 0) return entries;
  const starts = await db
    .selectFrom('audit')
    .select(['job_id', 'actor', 'seq'])
    .where(startsAJob)
    .where('job_id', 'in', [...ids])
    .execute();
  starts.sort((a, b) => a.seq - b.seq);
  return entries.map((entry) => {
    const ofJob = isByJob(entry) ? starts.filter((start) => start.job_id === entry.jobId) : [];
    // A job's first steps can be recorded before the request that started it has ended.
    const earlier = ofJob.filter(({ seq }, index) => index === 0 || seq < entry.seq);
    return earlier.length > 0
      ? { ...entry, startedBy: [...new Set(earlier.map(({ actor }) => actor))] }
      : entry;
  });
}

const longestLinkName = 60;

/** Adds the name of the link that each visitor used, if that link is still stored. */
export async function withLinkNames(db: Database, entries: AuditEntry[]): Promise<AuditEntry[]> {
  const shareOf = ({ actor }: AuditEntry): string | undefined => /^share (\w+)$/.exec(actor)?.[1];
  const ids = new Set(entries.flatMap((entry) => shareOf(entry) ?? []));
  if (ids.size === 0) return entries;
  const shares = await db
    .selectFrom('shares')
    .select(['id', 'note', 'path', 'bucket'])
    .where('id', 'in', [...ids])
    .execute();
  const names = new Map<string | undefined, string>(
    shares.map(({ id, note, path, bucket }) => [
      id,
      note && note.length <= longestLinkName ? note : nameOf(path) || bucket,
    ]),
  );
  return entries.map((entry) => ({ ...entry, linkName: names.get(shareOf(entry)) }));
}
