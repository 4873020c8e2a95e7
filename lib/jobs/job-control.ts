import { setTimeout as pause } from 'node:timers/promises';
import type { Updateable } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { timeId } from '@/lib/db/time-id';
import { whyForbidden } from '@/lib/model/access';
import { locksCopies, retentionOf } from '@/lib/model/job-scope';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Job, JobRequest } from '@/lib/model/schemas/job';
import { hasMfaDelete, readVersioning } from '@/lib/storage/bucket-versioning';
import { checkLock } from '@/lib/storage/upload-options';
import type { Caller } from '@/lib/team/callers';
import { hasBatch } from './claims';
import { openBuckets, type Workplace } from './job-buckets';
import { type JobRecord, readJob, recordOf, recount, type StoredReview } from './job-records';
import { checkDestination } from './kinds/copies';

const settleMs = 20_000;

async function insertJob(db: Database, owner: Caller, request: JobRequest, undoOf?: string): Promise<Job> {
  const id = timeId();
  const review: StoredReview = { totals: [], notes: [], irreversible: null, countsOnVersions: [] };
  await db
    .insertInto('jobs')
    .values({
      id,
      owner_id: owner.id,
      owner: owner.actor,
      request: JSON.stringify(request),
      review: JSON.stringify(review),
      undo_of: undoOf,
      state: 'planning',
      created_at: new Date().toISOString(),
    })
    .execute();
  return (await readJob(db, id)).job;
}

export async function runningScan(
  db: Database,
  { connection, bucket }: { connection: string; bucket: string },
): Promise<Job | undefined> {
  const rows = await db.selectFrom('jobs').selectAll().where('state', '=', 'planning').execute();
  return rows
    .map((row) => recordOf(row).job)
    .find((job) => job.kind === 'scan' && job.connection === connection && job.bucket === bucket);
}

/** Refuses at once what no plan could mend. */
export async function createJob(workplace: Workplace, owner: Caller, request: JobRequest): Promise<Job> {
  if (request.kind === 'scan') {
    const { db, leases } = workplace;
    return leases.hold(['scan', request.connection, request.bucket], async () => {
      if (await runningScan(db, request))
        throw new Problem('conflict', 'This bucket is being scanned already.');
      return insertJob(db, owner, request);
    });
  }
  const buckets = await openBuckets(workplace, request);
  const [versioning] = await Promise.all([readVersioning(buckets.source), readVersioning(buckets.target)]);
  if (request.kind === 'restore' && !request.to && versioning !== 'enabled') {
    const state = versioning === 'denied' ? 'not readable with these keys' : versioning;
    throw new Problem(
      'conflict',
      `Versioning is ${state} in this bucket, so a restore in place could destroy what it replaces. Turn versioning on, or restore to another place.`,
    );
  }
  if (
    (request.kind === 'undelete' || (request.kind === 'purge' && request.what !== 'uploads')) &&
    (await hasMfaDelete(buckets.source))
  ) {
    throw new Problem(
      'unsupported',
      'This bucket has MFA delete, and a device’s code does not last for a job. Remove versions and markers one at a time.',
    );
  }
  await checkLock(buckets.target, {
    retention: retentionOf(request),
    legalHold: request.kind === 'legal-hold' || locksCopies(request),
  });
  if ('to' in request && request.to) await checkDestination({ ...request, to: request.to }, buckets);
  return insertJob(workplace.db, owner, request);
}

/** Changes to one job take turns, on every replica. */
function changing(
  workplace: Workplace,
  id: string,
  from: Job['state'][],
  verb: string,
  change: (record: JobRecord) => Promise<Updateable<Schema['jobs']>>,
): Promise<Job> {
  const { db, leases } = workplace;
  return leases.hold(['job', id], async () => {
    const record = await readJob(db, id);
    if (!from.includes(record.job.state))
      throw new Problem('conflict', `This job is ${record.job.state}, so it cannot be ${verb}.`);
    await db
      .updateTable('jobs')
      .set(await change(record))
      .where('id', '=', id)
      .execute();
    return (await readJob(db, id)).job;
  });
}

/** `approve` has the last word on a job that cannot be undone. */
export function startJob(
  workplace: Workplace,
  id: string,
  confirm: string | undefined,
  approve: () => Promise<void>,
): Promise<Job> {
  return changing(workplace, id, ['planned', 'paused', 'running'], 'started', async ({ job }) => {
    if (job.state === 'planned' && job.irreversible && confirm !== job.bucket) {
      throw new Problem(
        'invalid',
        `${job.irreversible} To start, confirm with the bucket’s name: ${job.bucket}.`,
      );
    }
    if (job.state === 'planned' && job.irreversible) await approve();
    return { state: 'running', started_at: job.startedAt ?? new Date().toISOString() };
  });
}

/** Answers once the batches in flight have ended, so that the counts which it gives are final. */
export async function stopJob(workplace: Workplace, id: string, state: 'paused' | 'cancelled'): Promise<Job> {
  const from: Job['state'][] =
    state === 'paused' ? ['running', 'paused'] : ['planning', 'planned', 'running', 'paused', 'cancelled'];
  await changing(workplace, id, from, state, async () => ({
    state,
    finished_at: state === 'cancelled' ? new Date().toISOString() : null,
  }));
  const deadline = Date.now() + settleMs;
  while (Date.now() < deadline && (await hasBatch(workplace.db, id, 'claimed'))) await pause(50);
  return (await readJob(workplace.db, id)).job;
}

export function retryFailed(workplace: Workplace, id: string): Promise<Job> {
  return changing(workplace, id, ['done'], 'retried', ({ job }) => {
    if (job.counts.failed === 0) throw new Problem('conflict', 'No row of this job has failed.');
    return workplace.db.transaction().execute(async (transaction) => {
      const failed = transaction
        .selectFrom('job_items')
        .select('number')
        .where((row) => row.and({ job_id: id, state: 'failed' }));
      await transaction
        .updateTable('job_batches')
        // With an attempt counted, each row first looks whether its last try landed after all.
        .set({ state: 'waiting', attempts: 1, expires_at: 0 })
        .where('job_id', '=', id)
        .where(({ exists, ref }) =>
          exists(failed.where('number', '>=', ref('first_item')).where('number', '<=', ref('last_item'))),
        )
        .execute();
      await transaction
        .updateTable('job_items')
        .set({ state: 'planned', reason: null })
        .where((row) => row.and({ job_id: id, state: 'failed' }))
        .execute();
      // Here too, so that no crash can leave waiting rows in a job that is done.
      const columns = {
        ...(await recount(transaction, id)).columns,
        state: 'running',
        finished_at: null,
        error: null,
      };
      await transaction.updateTable('jobs').set(columns).where('id', '=', id).execute();
      return { error: null };
    });
  });
}

export function leaveOut(
  workplace: Workplace,
  id: string,
  { numbers, leftOut }: { numbers: number[]; leftOut: boolean },
): Promise<Job> {
  const { db } = workplace;
  return changing(workplace, id, ['planned'], 'changed', async ({ review }) => {
    await db
      .updateTable('job_items')
      .set({ state: leftOut ? 'left-out' : 'planned' })
      .where((row) => row.and({ job_id: id, state: leftOut ? 'planned' : 'left-out' }))
      .where('number', 'in', numbers)
      .execute();
    const { columns, totals } = await recount(db, id);
    return { ...columns, review: JSON.stringify({ ...review, totals }) };
  });
}

export async function undoJob({ db, leases }: Workplace, owner: Caller, { job }: JobRecord): Promise<Job> {
  if (job.kind === 'scan')
    throw new Problem('conflict', 'A scan changes nothing, so there is nothing to undo.');
  if (job.irreversible) throw new Problem('conflict', `This job cannot be undone. ${job.irreversible}`);
  if (job.request.kind === 'retention')
    refuseIf('forbidden', whyForbidden(owner.access, 'governance:bypass', job));
  if (!['done', 'cancelled'].includes(job.state) || (await hasBatch(db, job.id, 'claimed'))) {
    throw new Problem(
      'conflict',
      'A job can be undone once it is done or cancelled, and its last rows have ended.',
    );
  }
  return leases.hold(['job', job.id], async () => {
    if ((await readJob(db, job.id)).job.state !== job.state)
      throw new Problem('conflict', 'This job has just been retried or removed. Look at it again.');
    return insertJob(db, owner, job.request, job.id);
  });
}
