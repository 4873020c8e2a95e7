import { randomUUID } from 'node:crypto';
import { sql, type UpdateObject } from 'kysely';
import { clockOf } from '@/lib/db/clock';
import { type Database, type Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import type { Claim } from './run-batch';

/** The job was cancelled, or another replica has taken its planning over. */
export class ClaimLost extends Error {}

/** Longer than a key's lease, so that a dead replica's leases have lapsed when its work is taken over. */
export const claimMs = 20_000;

// One console holds a SQLite database, so there a claim lasts until the next start, which frees them all.
const expiry = (db: Database): ReturnType<typeof clockOf> =>
  sql`${clockOf(db)} + ${db.kind === 'postgres' ? claimMs : 1e12}`;

export async function freeClaimsOfLastRun(db: Database): Promise<void> {
  if (db.kind === 'postgres') return;
  await db.updateTable('jobs').set({ expires_at: 0 }).where('state', '=', 'planning').execute();
  await db.updateTable('job_batches').set({ expires_at: 0 }).where('state', '=', 'claimed').execute();
}

/** Gives the holder's name, unless another replica was quicker. */
export async function claimPlanning(db: Database, id: string): Promise<string | undefined> {
  const holder = randomUUID();
  const claimed = await db
    .updateTable('jobs')
    .set({ holder, expires_at: expiry(db) })
    .where((row) => row.and({ id, state: 'planning' }))
    .where('expires_at', '<', clockOf(db))
    .executeTakeFirst();
  return claimed.numUpdatedRows > 0n ? holder : undefined;
}

/**
 * The job's next batch. One whose holder has died is taken even if the job is paused or cancelled, because only running
 * it to its end shows which of its rows were applied.
 */
export async function claimBatch(db: Database, jobId: string): Promise<Claim | undefined> {
  for (const state of ['claimed', 'waiting'] as const) {
    const free = db
      .selectFrom('job_batches')
      .select('first_item')
      .where((row) => row.and({ state, job_id: jobId }))
      .where('expires_at', '<', clockOf(db))
      .orderBy('first_item')
      .limit(1);
    const holder = randomUUID();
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
      .returning(['job_id', 'first_item', 'last_item', 'attempts'])
      .executeTakeFirst();
    if (claimed) return { ...claimed, holder };
  }
  return undefined;
}

export async function renewClaims(db: Database, holders: string[]): Promise<void> {
  if (holders.length === 0 || db.kind !== 'postgres') return;
  await db
    .updateTable('jobs')
    .set({ expires_at: expiry(db) })
    .where('state', '=', 'planning')
    .where('holder', 'in', holders)
    .execute();
  await db
    .updateTable('job_batches')
    .set({ expires_at: expiry(db) })
    .where('state', '=', 'claimed')
    .where('holder', 'in', holders)
    .execute();
}

/** For work that ends without a result, so that it need not wait for its claim to lapse. */
export async function releaseClaim(db: Database, holder: string, afterMs = 0): Promise<void> {
  const lapse = { expires_at: sql<number>`${clockOf(db)} + ${afterMs}` };
  await db
    .updateTable('jobs')
    .set(lapse)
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
