import type { Database } from '@/lib/db/database';
import { actionsWith } from '@/lib/model/audit-actions';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import { entryOf, withLinkNames } from './audit-entries';
import { type Filters, matching } from './audit-filters';
import { foldJob } from './fold-job';

/** Adds what a job has done to the entry of its start. */
async function withSteps(db: Database, start: AuditEntry, scope: Filters): Promise<AuditEntry> {
  const newest = await matching(db, { jobId: start.jobId })
    .selectAll()
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirstOrThrow();
  const line = await foldJob(db, scope, entryOf(newest), Number.MAX_SAFE_INTEGER);
  return line?.folded?.steps.length ? { ...start, detail: line.detail, folded: line.folded } : start;
}

const recentEntries = 20_000;

/** The latest changes to storage and shares that `shows` lets through. */
export async function recentChanges(
  db: Database,
  limit: number,
  shows: (entry: AuditEntry) => boolean,
  /** Whether the reader may also see what a job did outside its own folder. */
  showsWholeJob: (entry: AuditEntry) => boolean,
): Promise<AuditEntry[]> {
  const rows = await db
    .selectFrom('audit')
    .selectAll()
    .where(
      'seq',
      '>',
      db.selectFrom('audit_head').select((row) => row('seq', '-', recentEntries).as('start')),
    )
    .where('outcome', '=', 'ok')
    .where('action', 'in', actionsWith('onDashboard'))
    .orderBy('seq', 'desc')
    .limit(500)
    .execute();
  const entries = rows
    .map(entryOf)
    .filter(shows)
    .slice(0, limit)
    .map(async (entry) => {
      if (!entry.jobId) return entry;
      const { connection, bucket, key: prefix = '' } = entry;
      return withSteps(db, entry, showsWholeJob(entry) ? {} : { connection, bucket, prefix });
    });
  return withLinkNames(db, await Promise.all(entries));
}
