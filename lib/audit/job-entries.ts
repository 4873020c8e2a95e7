import { type RawBuilder, sql } from 'kysely';
import type { Schema } from '@/lib/db/schema';

type Row = Schema['audit'];

export const isJobStep = ({ action }: { action: string }): boolean => action.startsWith('job.row.');

/** The entries that the runner writes. Their actor is the job's owner, who need not be the person who started it. */
export const isByJob = (entry: { action: string }): boolean =>
  isJobStep(entry) || entry.action === 'job.finish';

const controls = ['job.plan', 'job.plan-undo', 'job.start', 'job.pause', 'job.cancel', 'job.retry'];

/** The value of `job_id`. It follows from hashed columns, so a verification can check it although it is not hashed. */
export function jobIdOf(row: Pick<Row, 'action' | 'request_id' | 'outcome' | 'detail'>): string | null {
  if (isByJob(row)) return row.request_id.split('/')[0] ?? null;
  if (row.outcome !== 'ok' || !controls.includes(row.action)) return null;
  return / job (\w{24})$/.exec(row.detail ?? '')?.[1] ?? null;
}

/** Written without parameters, so that the database recognises the condition of the index `audit_job_starts`. */
export const startsAJob: RawBuilder<boolean> = sql`action IN ('job.start', 'job.retry')`;
