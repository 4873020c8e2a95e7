import { sql } from 'kysely';
import { clockOf } from '@/lib/db/clock';
import { DatabaseDown } from '@/lib/db/postgres';
import { isProblem, Problem } from '@/lib/model/problem';
import type { JobItem } from '@/lib/model/schemas/job';
import type { Pace } from '@/lib/storage/pace';
import { applyNextSteps, whyNotAllowed } from './apply-items';
import { isVersioned, openBuckets, type Workplace } from './job-buckets';
import { type Item, itemsOf } from './job-items';
import { type JobRecord, ownerOf } from './job-records';
import type { Applying } from './plan';
import { rowEvents } from './row-events';
import { asError } from './steps/each-step';

export interface Claim {
  job_id: string;
  first_item: number;
  last_item: number;
  attempts: number;
  holder: string;
}

/** How often a batch is taken up for rows that storage failed, before those count as failed. */
const mostAttempts = 4;

function endOf(
  item: Item,
  failure: Error | undefined,
  lastAttempt: boolean,
): Pick<JobItem, 'state' | 'reason'> {
  const warnings = item.effects.flatMap(({ warning }) => warning ?? []);
  if (!failure) return { state: 'done', reason: warnings.join(' ') || item.reason };
  const reason = `${item.effects.length > 0 ? 'The first half was done, but not the second. ' : ''}${failure.message}`;
  if (isProblem(failure, 'stale', 'locked')) return { state: 'skipped', reason };
  // A request that stalled may still land, so only a person sends it again.
  const passing =
    !isProblem(failure) || (failure.code === 'storage-failed' && failure.storage?.code !== 'TimeoutError');
  const again = failure instanceof DatabaseDown || (passing && !lastAttempt);
  return again ? { state: 'planned', reason: item.reason } : { state: 'failed', reason };
}

/** Applies the items, and gives the cause for each that did not get to its end. */
async function applyAll(
  workplace: Workplace,
  record: JobRecord,
  claim: Claim,
  items: Item[],
  pace: Pace,
): Promise<Map<Item, Error>> {
  const { db } = workplace;
  const { job, review } = record;
  const owner = await ownerOf(workplace, record);
  const opened = await openBuckets(workplace, job.request);
  for (const side of review.countsOnVersions) {
    if (!(await isVersioned(opened[side])))
      throw new Problem(
        'conflict',
        `Versioning is no longer on in ${opened[side].name}, so this could not be undone.`,
      );
  }
  const buckets = { source: { ...opened.source, pace }, target: { ...opened.target, pace } };
  const applying: Applying = {
    db,
    buckets,
    again: claim.attempts > 1,
    purge: job.request.kind === 'purge' ? job.request : undefined,
  };

  const failures = new Map<Item, Error>();
  for (const item of items) {
    const reason = whyNotAllowed(owner.access, item.steps, applying);
    if (reason) failures.set(item, new Problem('forbidden', reason));
  }
  const unfinished = (): Item[] =>
    items.filter((item) => !failures.has(item) && item.effects.length < item.steps.length);
  for (let next = unfinished(); next.length > 0; next = unfinished()) {
    for (const [item, failure] of await applyNextSteps(next, applying)) failures.set(item, failure);
    // A copy is on record before its source goes, or after a crash there would be nothing left to recognise it by.
    const halfway = unfinished();
    if (halfway.length === 0) break;
    await db.transaction().execute(async (transaction) => {
      for (const { number, effects } of halfway) {
        await transaction
          .updateTable('job_items')
          .set({ effects: JSON.stringify(effects) })
          .where((row) => row.and({ job_id: job.id, number }))
          .execute();
      }
    });
  }
  return failures;
}

/** Runs one claimed batch, and records every row's outcome and audit entries together with the end of the claim. */
export async function runBatch(
  workplace: Workplace,
  record: JobRecord,
  claim: Claim,
  pace: Pace,
): Promise<void> {
  const { db, audit } = workplace;
  const { job } = record;
  const items: Item[] = [];
  for await (const some of itemsOf(db, job.id, {
    state: 'planned',
    after: claim.first_item - 1,
    upTo: claim.last_item,
  }))
    items.push(...some);
  const failures = await applyAll(workplace, record, claim, items, pace).catch(
    (error: unknown) => new Map(items.map((item) => [item, asError(error)])),
  );
  const fault = [...failures.values()].find((failure) => !isProblem(failure));
  if (fault) workplace.log.error({ job: job.id, err: fault }, 'job rows failed');
  const ended = items.map((item) => ({
    ...item,
    ...endOf(item, failures.get(item), claim.attempts >= mostAttempts),
  }));
  const count = (state: string): number => ended.filter((item) => item.state === state).length;

  await db.transaction().execute(async (transaction) => {
    const again = count('planned') > 0;
    const released = await transaction
      .updateTable('job_batches')
      .set({
        state: again ? 'waiting' : 'done',
        holder: null,
        expires_at: again ? sql`${clockOf(db)} + ${250 * 2 ** Math.min(claim.attempts, mostAttempts)}` : 0,
      })
      .where((row) => row.and({ job_id: job.id, first_item: claim.first_item, holder: claim.holder }))
      .executeTakeFirst();
    // Whoever took the batch over finds in storage what was done here.
    if (released.numUpdatedRows === 0n) return;
    for (const { number, state, reason, effects } of ended) {
      await transaction
        .updateTable('job_items')
        .set({ state, reason, effects: JSON.stringify(effects) })
        .where((row) => row.and({ job_id: job.id, number }))
        .execute();
    }
    const settled = ended.reduce((sum, { state, size }) => sum + (state === 'planned' ? 0 : size), 0);
    await transaction
      .updateTable('jobs')
      .set({
        done: sql`done + ${count('done')}`,
        skipped: sql`skipped + ${count('skipped')}`,
        failed: sql`failed + ${count('failed')}`,
        bytes_settled: sql`bytes_settled + ${settled}`,
      })
      .where('id', '=', job.id)
      .execute();
    await audit.recordIn(
      transaction,
      ended.flatMap((item) => rowEvents(job, item)),
    );
  });
}
