import { setTimeout as pause } from 'node:timers/promises';
import type { Updateable } from 'kysely';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { isBusy } from '@/lib/model/job-scope';
import { Problem } from '@/lib/model/problem';
import type { Job } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { type JobRecord, readJob, recount, selectJobs } from '../records/job-records';
import { isActive, standingUndo, startedUndos } from '../records/undo-state';

/** Changes to one job take turns, on every replica. An undo also takes turns with the job that it undoes. */
function changing(
  services: Services,
  id: string,
  from: Job['state'][],
  verb: string,
  change: (record: JobRecord, transaction: Queries) => Promise<Updateable<Schema['jobs']>>,
  check?: (record: JobRecord) => Promise<void>,
): Promise<Job> {
  const { db, leases } = services;
  return leases.hold(['job', id], async () => {
    const record = await readJob(db, id);
    const { state, undoOf } = record.job;
    if (!from.includes(state))
      throw new Problem('conflict', `This job is ${state}, so it cannot be ${verb}.`);
    const apply = async (): Promise<void> => {
      await check?.(record);
      await db.transaction().execute(async (transaction) => {
        const columns = await change(record, transaction);
        // Planning can end meanwhile, and a replica that was frozen can have lost its lease.
        const { numUpdatedRows } = await transaction
          .updateTable('jobs')
          .set(columns)
          .where('id', '=', id)
          .where('state', 'in', from)
          .executeTakeFirst();
        if (numUpdatedRows === 0n)
          throw new Problem('conflict', 'This job has just changed. Reload it and try again.');
      });
    };
    await (undoOf ? leases.hold(['job', undoOf], apply) : apply());
    return (await readJob(db, id)).job;
  });
}

/** An undo's plan holds only while nothing else works on the rows of the job that it undoes. */
async function refuseIfOvertaken(db: Database, { job, review }: JobRecord): Promise<void> {
  if (!job.undoOf) return;
  const others = ((await startedUndos(db, [job.undoOf])).get(job.undoOf) ?? []).filter(
    ({ id }) => id !== job.id,
  );
  if (others.length > (review.earlierUndos ?? 0) || others.some(isActive))
    throw new Problem(
      'conflict',
      'Another undo of the same job was started after this one was planned. Open that job to see what is left to undo.',
    );
  const row = await selectJobs(db).where('id', '=', job.undoOf).executeTakeFirst();
  if (row && (row.claimed_batch !== null || row.state === 'running' || row.state === 'paused'))
    throw new Problem(
      'conflict',
      'The job that this undo reverses is running again. Wait until it has ended.',
    );
}

/** `approve` is the final check before a job that cannot be undone is started. */
export function startJob(
  services: Services,
  id: string,
  confirm: string | undefined,
  approve: () => Promise<void>,
): Promise<Job> {
  const start = async ({ job }: JobRecord): Promise<Updateable<Schema['jobs']>> => ({
    state: 'running',
    started_at: job.startedAt ?? new Date().toISOString(),
  });
  return changing(services, id, ['planned', 'paused', 'running'], 'started', start, async (record) => {
    const { state, irreversible, bucket } = record.job;
    if (state !== 'planned') return;
    await refuseIfOvertaken(services.db, record);
    if (!irreversible) return;
    if (confirm !== bucket)
      throw new Problem('invalid', `${irreversible} To start, confirm with the bucket’s name: ${bucket}.`);
    await approve();
  });
}

/** Rows that are in flight still end, and until then the job is `stopping`. */
export function stopJob(services: Services, id: string, state: 'paused' | 'cancelled'): Promise<Job> {
  const from: Job['state'][] =
    state === 'paused' ? ['running', 'paused'] : ['planning', 'planned', 'running', 'paused', 'cancelled'];
  return changing(services, id, from, state, async () => ({
    state,
    finished_at: state === 'cancelled' ? new Date().toISOString() : null,
  }));
}

/** Returns the job as soon as it is neither planning, running nor stopping, or as it is when the time is up. */
export async function waitForJob(
  db: Database,
  id: string,
  seconds: number,
  signal: AbortSignal,
): Promise<Job> {
  const deadline = performance.now() + seconds * 1000;
  for (let pauseMs = 10; ; pauseMs = Math.min(2 * pauseMs, 100)) {
    const { job } = await readJob(db, id);
    if (!isBusy(job) || signal.aborted || performance.now() >= deadline) return job;
    await pause(pauseMs);
  }
}

export function retryFailed(services: Services, id: string): Promise<Job> {
  const { db } = services;
  const reopen = async (_: JobRecord, transaction: Queries): Promise<Updateable<Schema['jobs']>> => {
    // With an attempt counted, each row of a batch first looks whether its last try landed after all.
    for (const uncertain of [0, 1] as const) {
      const failed = transaction
        .selectFrom('job_items')
        .select('number')
        .where((row) => row.and({ job_id: id, state: 'failed', uncertain }));
      await transaction
        .updateTable('job_batches')
        .set({ state: 'waiting', attempts: uncertain, expires_at: 0, ended_through: 0 })
        .where('job_id', '=', id)
        .where(({ exists, ref }) =>
          exists(failed.where('number', '>=', ref('first_item')).where('number', '<=', ref('last_item'))),
        )
        .execute();
    }
    await transaction
      .updateTable('job_items')
      .set({ state: 'planned', reason: null })
      .where((row) => row.and({ job_id: id, state: 'failed' }))
      .execute();
    return { ...(await recount(transaction, id)).columns, state: 'running', finished_at: null, error: null };
  };
  return changing(services, id, ['done'], 'retried', reopen, async (record) => {
    if (record.job.counts.failed === 0) throw new Problem('conflict', 'No row of this job has failed.');
    if (standingUndo((await startedUndos(db, [id])).get(id) ?? []))
      throw new Problem('conflict', 'This job has been undone, so its failed rows cannot be retried.');
    await refuseIfOvertaken(db, record);
  });
}

export function leaveOut(
  services: Services,
  id: string,
  { numbers, leftOut }: { numbers: number[]; leftOut: boolean },
): Promise<Job> {
  return changing(services, id, ['planned'], 'changed', async ({ review }, transaction) => {
    await transaction
      .updateTable('job_items')
      .set({ state: leftOut ? 'left-out' : 'planned' })
      .where((row) => row.and({ job_id: id, state: leftOut ? 'planned' : 'left-out' }))
      .where('number', 'in', numbers)
      .execute();
    const { columns, ...counted } = await recount(transaction, id);
    return { ...columns, review: JSON.stringify({ ...review, ...counted }) };
  });
}
