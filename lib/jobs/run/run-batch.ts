import { sql } from 'kysely';
import { clockOf } from '@/lib/db/clock';
import type { Queries } from '@/lib/db/database';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import type { AdaptiveConcurrency } from '@/lib/storage/connection/adaptive-concurrency';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import { fencedBucket } from '@/lib/storage/connection/fenced-bucket';
import { type BatchClaim, ClaimLost } from '../records/batch-claim';
import { whileBatchClaimed } from '../records/claims';
import { openBuckets } from '../records/job-buckets';
import { type Item, readItems } from '../records/job-items';
import { type JobRecord, ownerOf } from '../records/job-records';
import type { Step } from '../records/steps';
import { applyNextSteps, whyNotAllowed } from './apply-items';
import type { BatchContext } from './batch-context';
import { addMissingAcls, whyOutdated } from './older-plans';
import { rowEvents } from './row-events';
import { InDoubt, leavesDoubt, NotBegun, outcomeOf } from './row-outcome';
import { asError } from './steps/each-step';
import { versioningEnded } from './steps/last-copy';

/** How often a batch is retried after storage errors, before the affected rows count as failed. */
const mostAttempts = 4;
/** A batch never splits a key, so one with a long history runs in turns of this many rows. */
const rowsPerTurn = 2000;

async function applyingFor(
  services: Services,
  { job: { request }, review }: JobRecord,
  claim: BatchClaim,
  items: Item[],
  concurrency: AdaptiveConcurrency,
): Promise<BatchContext> {
  const opened = await openBuckets(services, request);
  const source = await readVersioning(opened.source);
  const versioning = {
    source,
    target: opened.target === opened.source ? source : await readVersioning(opened.target),
  };
  for (const side of review.countsOnVersions)
    if (versioning[side] !== 'enabled') throw versioningEnded(opened[side]);

  const forJob = (bucket: Bucket): Bucket => fencedBucket({ ...bucket, concurrency }, claim.check);
  const notBegun = new Set<Step | undefined>(items.map(({ steps }) => steps[0]));
  return {
    db: services.db,
    buckets: { source: forJob(opened.source), target: forJob(opened.target) },
    versioning,
    permanentIn: (['source', 'target'] as const).filter(
      (side) => review.irreversible !== null && !review.countsOnVersions.includes(side),
    ),
    again: claim.again,
    isStopped: () => claim.stopped,
    begin: (step) => {
      if (claim.stopped && notBegun.has(step)) throw new NotBegun();
      notBegun.delete(step);
    },
    purge:
      request.kind === 'purge'
        ? { ...request, breaks: review.breaksShares ? review.shares.map(({ id }) => id) : [] }
        : undefined,
  };
}

async function saveRow(
  transaction: Queries,
  jobId: string,
  { number, state, reason, effects, uncertain }: Item,
): Promise<void> {
  await transaction
    .updateTable('job_items')
    .set({ state, reason, effects: JSON.stringify(effects), uncertain: uncertain ? 1 : 0 })
    .where((row) => row.and({ job_id: jobId, number }))
    .execute();
}

/** Applies the items, and puts into `failures` the cause for each that did not get to its end. */
async function applyAll(
  services: Services,
  record: JobRecord,
  claim: BatchClaim,
  concurrency: AdaptiveConcurrency,
  { items, failures }: { items: Item[]; failures: Map<Item, Error> },
): Promise<void> {
  const unfinished = (): Item[] =>
    items.filter((item) => !failures.has(item) && item.effects.length < item.steps.length);
  const refusal = (error: Error): Error =>
    claim.again && isProblem(error, 'forbidden', 'conflict', 'storage-denied')
      ? new InDoubt(
          error.code,
          `${error.message} An earlier attempt may have changed this file. Retry and Undo both check for that.`,
        )
      : error;
  try {
    const owner = await ownerOf(services, record);
    const context = await applyingFor(services, record, claim, items, concurrency);
    for (const item of items) {
      const [forbidden, outdated] = [
        whyNotAllowed(owner.access, item.steps, context),
        whyOutdated(record, item),
      ];
      if (forbidden) failures.set(item, refusal(new Problem('forbidden', forbidden)));
      else if (outdated) failures.set(item, new Problem('stale', outdated));
    }
    for (let next = unfinished(); next.length > 0; next = unfinished()) {
      for (const [item, failure] of await applyNextSteps(next, context)) failures.set(item, failure);
      // The copy is recorded before its source is deleted. Otherwise nothing could identify it after a crash.
      const halfway = unfinished();
      if (halfway.length === 0) break;
      await whileBatchClaimed(services.db, claim, { holder: claim.holder }, async (transaction) => {
        for (const item of halfway) await saveRow(transaction, record.job.id, item);
      });
    }
  } catch (error) {
    if (error instanceof ClaimLost) throw error;
    for (const item of unfinished()) failures.set(item, refusal(asError(error)));
  }
  if (claim.hasRefused) throw new ClaimLost();
}

/**
 * Runs one turn of a claimed batch, and records the rows' outcomes and audit entries together with the end of the claim.
 * If the claim is lost it records nothing: whoever takes the batch over finds in storage what was done here.
 */
export async function runBatch(
  services: Services,
  record: JobRecord,
  claim: BatchClaim,
  concurrency: AdaptiveConcurrency,
): Promise<void> {
  const { db, audit } = services;
  const { job } = record;
  const { first_item: first, last_item: upTo, ended_through: endedThrough, attempts } = claim.batch;
  const after = Math.max(first - 1, endedThrough);
  const items = await readItems(db, job.id, { state: 'planned', after, upTo }, rowsPerTurn);
  addMissingAcls(record, items);
  const failures = new Map<Item, Error>();
  await applyAll(services, record, claim, concurrency, { items, failures });

  const fault = [...failures.values()].find((failure) => !isProblem(failure));
  if (fault) services.log.error({ job: job.id, err: fault }, 'job rows failed');
  const tried = items
    .filter((item) => !(failures.get(item) instanceof NotBegun))
    .map((item) => ({
      ...item,
      ...outcomeOf(item, failures.get(item), attempts >= mostAttempts),
      uncertain: leavesDoubt(failures.get(item)),
    }));
  const ended = tried.filter(({ state }) => state !== 'planned');
  const endedNumbers = new Set(ended.map(({ number }) => number));
  const open = items.find(({ number }) => !endedNumbers.has(number));
  const through = open ? open.number - 1 : items.length < rowsPerTurn ? upTo : (items.at(-1)?.number ?? upTo);

  // While an unrecorded change may have been made, the batch stays claimed, so it is looked at even if the job is stopped.
  const next =
    ended.length < tried.length
      ? { expires_at: sql<number>`${clockOf(db)} + ${250 * 2 ** Math.min(attempts, mostAttempts)}` }
      : claim.again && !open && through < upTo
        ? { attempts: 1, expires_at: 0 }
        : ({ state: through < upTo ? 'waiting' : 'done', attempts: 0, expires_at: 0 } as const);
  const count = (state: string): number => ended.filter((item) => item.state === state).length;
  await whileBatchClaimed(
    db,
    claim,
    { ...next, holder: null, ended_through: through },
    async (transaction) => {
      for (const item of tried) await saveRow(transaction, job.id, item);
      await transaction
        .updateTable('jobs')
        .set({
          done: sql`done + ${count('done')}`,
          skipped: sql`skipped + ${count('skipped')}`,
          failed: sql`failed + ${count('failed')}`,
          bytes_settled: sql`bytes_settled + ${ended.reduce((sum, { size }) => sum + size, 0)}`,
        })
        .where('id', '=', job.id)
        .execute();
      await audit.recordIn(
        transaction,
        ended.flatMap((item) => rowEvents(job, item)),
      );
    },
  );
}
