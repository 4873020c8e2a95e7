import { randomUUID } from 'node:crypto';
import { type SelectQueryBuilder, sql, type UpdateObject } from 'kysely';
import { clockOf } from '@/lib/db/clock';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { BatchClaim, ClaimLost, instantNow } from './batch-claim';

/** Longer than a key's lease, so that a dead replica's leases have expired when its work is taken over. */
export const claimMs = 20_000;
/** A replica stops sending this long before its claim lapses, so that its last requests arrive before a takeover. */
const marginMs = 4000;

/** The ids of the jobs that have rows in flight, or rows whose outcome is not known yet. */
export function jobsInFlight(db: Database): SelectQueryBuilder<Schema, 'job_batches', { job_id: string }> {
  return db.selectFrom('job_batches').select('job_id').where('state', '=', 'claimed');
}

// One console holds a SQLite database, so there a claim lasts until the next start, which frees them all.
const expiry = (db: Database): ReturnType<typeof clockOf> =>
  sql`${clockOf(db)} + ${db.kind === 'postgres' ? claimMs : 1e12}`;

export async function freeClaimsOfLastRun(db: Database): Promise<void> {
  if (db.kind === 'postgres') return;
  await db.updateTable('jobs').set({ expires_at: 0 }).where('state', '=', 'planning').execute();
  await db.updateTable('job_batches').set({ expires_at: 0 }).where('state', '=', 'claimed').execute();
}

/** Undefined where another replica was quicker. `crashes` is how often planning this job has ended with its process. */
export async function claimPlanning(
  db: Database,
  id: string,
): Promise<{ holder: string; crashes: number } | undefined> {
  const holder = randomUUID();
  const claimed = await db
    .updateTable('jobs')
    .set({ holder, expires_at: expiry(db), plan_attempts: sql`plan_attempts + 1` })
    .where((row) => row.and({ id, state: 'planning' }))
    .where('expires_at', '<', clockOf(db))
    .returning('plan_attempts')
    .executeTakeFirst();
  return claimed && { holder, crashes: claimed.plan_attempts - 1 };
}

/**
 * The job's next batch. One whose holder has died is taken even if the job is paused or cancelled, because only a look
 * at storage shows which of its rows were applied.
 */
export async function claimBatch(db: Database, jobId: string): Promise<BatchClaim | undefined> {
  const lifeMs = db.kind === 'postgres' ? claimMs - marginMs : Infinity;
  for (const state of ['claimed', 'waiting'] as const) {
    const free = db
      .selectFrom('job_batches')
      .select('first_item')
      .where((row) => row.and({ state, job_id: jobId }))
      .where('expires_at', '<', clockOf(db))
      .orderBy('first_item')
      .limit(1);
    const [holder, askedAt] = [randomUUID(), instantNow()];
    const claimed = await db
      .updateTable('job_batches')
      .set({ state: 'claimed', holder, expires_at: expiry(db), attempts: sql`attempts + 1` })
      .where((row) => row.and({ state, job_id: jobId }))
      .where('first_item', '=', db.kind === 'postgres' ? free.forUpdate().skipLocked() : free)
      .$if(state === 'waiting', (query) =>
        query.where(({ exists, selectFrom }) =>
          exists(selectFrom('jobs').select('id').where('id', '=', jobId).where('jobs.state', '=', 'running')),
        ),
      )
      .returning(['job_id', 'first_item', 'last_item', 'ended_through', 'attempts'])
      .executeTakeFirst();
    if (claimed) return new BatchClaim(claimed, holder, askedAt, lifeMs);
  }
  return undefined;
}

/** Returns the holders whose claims on batches still stood. */
export async function renewClaims(db: Database, holders: string[]): Promise<(string | null)[]> {
  if (holders.length === 0 || db.kind !== 'postgres') return [];
  await db
    .updateTable('jobs')
    .set({ expires_at: expiry(db) })
    .where('state', '=', 'planning')
    .where('holder', 'in', holders)
    .execute();
  const renewed = await db
    .updateTable('job_batches')
    .set({ expires_at: expiry(db) })
    .where('state', '=', 'claimed')
    .where('holder', 'in', holders)
    .returning('holder')
    .execute();
  return renewed.map(({ holder }) => holder);
}

/** Releases the claim of work that ended without a result, so that nobody has to wait for it to expire. */
export async function releaseClaim(db: Database, holder: string, afterMs = 0): Promise<void> {
  const lapse = { holder: null, expires_at: sql<number>`${clockOf(db)} + ${afterMs}` };
  await db
    .updateTable('jobs')
    .set({ ...lapse, plan_attempts: sql`plan_attempts - 1` })
    .where((row) => row.and({ state: 'planning', holder }))
    .execute();
  await db
    .updateTable('job_batches')
    .set(lapse)
    .where((row) => row.and({ state: 'claimed', holder }))
    .execute();
}

export async function hasBatch(
  db: Database,
  jobId: string,
  ...states: ('waiting' | 'claimed')[]
): Promise<boolean> {
  return (
    (await db
      .selectFrom('job_batches')
      .select('first_item')
      .where('job_id', '=', jobId)
      .where('state', 'in', states)
      .limit(1)
      .executeTakeFirst()) !== undefined
  );
}

/** Makes a change in one transaction with these columns of the job, if the claim to plan it still stands. */
export function whileClaimed<T>(
  db: Database,
  claim: { id: string; holder: string },
  columns: UpdateObject<Schema, 'jobs'>,
  change: (transaction: Queries) => Promise<T>,
): Promise<T> {
  return db.transaction().execute(async (transaction) => {
    const held = await transaction
      .updateTable('jobs')
      .set(columns)
      .where((row) => row.and({ ...claim, state: 'planning' }))
      .executeTakeFirst();
    if (held.numUpdatedRows === 0n) throw new ClaimLost();
    return change(transaction);
  });
}

/** Makes a change in one transaction with these columns of the batch, if no other replica has taken the batch over. */
export function whileBatchClaimed(
  db: Database,
  { batch: { job_id, first_item }, holder }: BatchClaim,
  columns: UpdateObject<Schema, 'job_batches'>,
  change: (transaction: Queries) => Promise<void>,
): Promise<void> {
  return db.transaction().execute(async (transaction) => {
    const held = await transaction
      .updateTable('job_batches')
      .set(columns)
      .where((row) => row.and({ job_id, first_item, holder }))
      .executeTakeFirst();
    if (held.numUpdatedRows === 0n) throw new ClaimLost();
    await change(transaction);
  });
}
