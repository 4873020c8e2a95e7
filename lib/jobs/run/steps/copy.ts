import type { CopyStep, Effect } from '@/lib/jobs/records/steps';
import { stampOf } from '@/lib/model/history/version-stamp';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import { putAcl } from '@/lib/storage/object/object-acl';
import { ensureLock } from '@/lib/storage/object/protection';
import { currentStamp } from '@/lib/storage/read/current-stamps';
import { recordRestores } from '@/lib/storage/read/restored-versions';
import { guardedBatch } from '@/lib/storage/write/guarded-batch';
import type { Written } from '@/lib/storage/write/write';
import type { Apply, BatchContext } from '../batch-context';
import { InDoubt } from '../row-outcome';
import { asError, eachStep } from './each-step';
import { joined, prepareCopies, type ReadyCopy } from './prepare-copies';

type Outcomes = Map<CopyStep, Effect | Error>;

/** Finds the version that a copy made, and sets its ACL. */
async function finishCopy(bucket: Bucket, { key, acl, note }: ReadyCopy, written: Written): Promise<Effect> {
  const made = written.entry ? stampOf(written.entry) : await currentStamp(bucket, key).catch(() => null);
  const versionId = written.versionId ?? made?.versionId ?? null;
  const failure = acl && (await putAcl(bucket, { key, versionId }, acl).then(() => undefined, asError));
  // The next try finds the copy, and sets its ACL.
  if (isProblem(failure, 'storage-failed')) throw failure;
  const notPublic = failure && `Its ACL could not be kept, so it is now private. ${failure.message}`;
  return { made: made ?? undefined, warning: joined(written.warning, notPublic, note) };
}

async function sendCopies(
  bucket: Bucket,
  copies: ReadyCopy[],
  { extraLeases }: BatchContext,
): Promise<Outcomes> {
  const written = await guardedBatch(bucket, copies, { findEntries: true, extraLeases }).catch(asError);
  const finished = await eachStep(bucket, copies, async (copy) => {
    const outcome = written instanceof Error ? written : written.get(copy);
    if (!outcome || outcome instanceof Error) throw outcome ?? new Error('A copy has no outcome.');
    return finishCopy(bucket, copy, outcome);
  });
  return new Map([...finished].map(([{ step }, outcome]) => [step, outcome]));
}

/** If a row fails here, its retry finds the existing copy and only sets the lock. */
async function lockCopies(bucket: Bucket, outcomes: Outcomes): Promise<void> {
  await eachStep(bucket, [...outcomes], async ([step, outcome]) => {
    if (!step.lock || outcome instanceof Error) return;
    const failure = outcome.made
      ? await ensureLock(bucket, { key: step.key, ...outcome.made }, step.lock).then(() => undefined, asError)
      : new Error('Its version could not be read.');
    const code = isProblem(failure, 'storage-denied', 'locked', 'invalid') ? 'conflict' : 'storage-failed';
    if (failure)
      outcomes.set(step, new InDoubt(code, `The copy was made, but is not locked. ${failure.message}`));
  });
}

/** The copies that put an old version back on its own key. */
function restoresAmong(outcomes: Outcomes): Parameters<typeof recordRestores>[2] {
  return [...outcomes].flatMap(([{ key, from, in: side }, outcome]) =>
    from.in === side && from.key === key && !(outcome instanceof Error) && outcome.made
      ? [{ key, source: from.version, made: outcome.made }]
      : [],
  );
}

export const applyCopies: Apply<CopyStep> = async (steps, bucket, context) => {
  const [outcomes, ready]: [Outcomes, ReadyCopy[]] = [new Map<CopyStep, Effect | Error>(), []];
  for (const [step, prepared] of await prepareCopies(steps, bucket, context)) {
    if ('step' in prepared) ready.push(prepared);
    else outcomes.set(step, prepared);
  }
  for (const [step, outcome] of await sendCopies(bucket, ready, context)) outcomes.set(step, outcome);
  await lockCopies(bucket, outcomes);
  await recordRestores(context.db, bucket, restoresAmong(outcomes));
  return outcomes;
};
