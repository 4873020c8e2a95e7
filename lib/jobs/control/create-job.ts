import type { Caller } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import { timeId } from '@/lib/db/time-id';
import { whyForbidden } from '@/lib/model/access';
import { whyNoUndo } from '@/lib/model/job-scope';
import { refuseIf } from '@/lib/model/problem';
import type { Job, JobRequest } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import { kindOf } from '../plan/job-kinds';
import { openBuckets } from '../records/job-buckets';
import { isScanOn } from '../records/job-list';
import { emptyReview, readJob, recordOf, selectJobs } from '../records/job-records';
import { withUndoState } from '../records/undo-state';

async function insertJob(db: Database, owner: Caller, request: JobRequest, undoOf?: string): Promise<Job> {
  const id = timeId();
  const { kind, connection, bucket, ...rest } = request;
  await db
    .insertInto('jobs')
    .values({
      id,
      owner_id: owner.id,
      owner: owner.actor,
      // The filters of the job list rely on the order of these fields.
      request: JSON.stringify({ kind, connection, bucket, ...rest }),
      review: JSON.stringify(emptyReview),
      undo_of: undoOf,
      state: 'planning',
      created_at: new Date().toISOString(),
    })
    .execute();
  return (await readJob(db, id)).job;
}

/** The scan of a bucket that is running or queued. */
export async function runningScan(
  db: Database,
  { connection, bucket }: Pick<Job, 'connection' | 'bucket'>,
): Promise<Job | undefined> {
  const row = await selectJobs(db)
    .where('state', '=', 'planning')
    .where(isScanOn(connection, bucket))
    .executeTakeFirst();
  return row && recordOf(row).job;
}

export async function createJob(services: Services, owner: Caller, request: JobRequest): Promise<Job> {
  const { db, leases } = services;
  const kind = kindOf(request);
  if ('run' in kind && kind.alreadyRunning) {
    return leases.hold([request.kind, request.connection, request.bucket], async () => {
      refuseIf('conflict', (await runningScan(db, request)) && kind.alreadyRunning);
      return insertJob(db, owner, request);
    });
  }
  const buckets = await openBuckets(services, request);
  // A bucket that does not exist is refused here, rather than as a failed plan.
  await Promise.all([readVersioning(buckets.source), readVersioning(buckets.target)]);
  await kind.check?.(request, buckets);
  return insertJob(db, owner, request);
}

export function undoJob(
  { db, leases }: Pick<Services, 'db' | 'leases'>,
  owner: Caller,
  id: string,
): Promise<Job> {
  return leases.hold(['job', id], async () => {
    const { job } = await readJob(db, id);
    const [current = job] = await withUndoState(db, [job]);
    refuseIf('conflict', whyNoUndo(current));
    if (job.request.kind === 'retention')
      refuseIf('forbidden', whyForbidden(owner.access, 'governance:bypass', job));
    return insertJob(db, owner, job.request, id);
  });
}
