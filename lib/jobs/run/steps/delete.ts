import type { DeleteStep, Effect, UnmarkStep } from '@/lib/jobs/records/steps';
import { hiddenVersion } from '@/lib/model/history/history';
import { hasOwnId, isSameVersion, stampOf } from '@/lib/model/history/version-stamp';
import { isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import { currentStamp, currentStamps } from '@/lib/storage/read/current-stamps';
import { historyOf } from '@/lib/storage/read/history';
import { deleteOf, undeleteObject } from '@/lib/storage/write/delete-object';
import { guardedBatch } from '@/lib/storage/write/guarded-batch';
import type { Apply } from '../batch-context';
import { eachStep } from './each-step';

/** Checks, for a key that has no current object, whether it was the planned version that was deleted. */
async function deletedEarlier(bucket: Bucket, { key, expects }: DeleteStep): Promise<Effect | undefined> {
  const { markers, version } = await hiddenVersion(historyOf(bucket, key)).catch((error: unknown) => {
    if (isProblem(error, 'unsupported', 'storage-denied')) return { markers: [], version: undefined };
    throw error;
  });
  if (version && isSameVersion(expects, stampOf(version))) return { markerId: markers[0]?.versionId };
  return hasOwnId(expects) ? undefined : {};
}

export const applyDeletes: Apply<DeleteStep> = async (steps, bucket, { again, extraLeases }) => {
  const current = again
    ? await currentStamps(
        bucket,
        steps.map(({ key }) => key),
      )
    : undefined;
  const earlier = await eachStep(
    bucket,
    steps.filter(({ key }) => current?.get(key) === null),
    (step) => deletedEarlier(bucket, step),
  );
  const outcomes = new Map(
    [...earlier].filter((pair): pair is [DeleteStep, Effect | Error] => pair[1] !== undefined),
  );
  const writes = steps
    .filter((step) => !outcomes.has(step))
    .map((step) => ({ ...deleteOf(bucket, step.key), expects: step.expects, step }));
  for (const [{ step }, outcome] of await guardedBatch(bucket, writes, { findEntries: true, extraLeases })) {
    outcomes.set(
      step,
      isProblem(outcome) ? outcome : { markerId: outcome.versionId, warning: outcome.warning },
    );
  }
  return outcomes;
};

export const applyUnmarks: Apply<UnmarkStep> = (steps, bucket, { again, begin }) =>
  eachStep(bucket, steps, async (step): Promise<Effect> => {
    const { key, markerId, reveals } = step;
    if (again && isSameVersion(reveals, await currentStamp(bucket, key))) return {};
    begin(step);
    await undeleteObject(bucket, key, {
      markerId,
      reveals: reveals.versionId ?? undefined,
      etag: reveals.etag,
    }).catch((error: unknown) => {
      throw isProblem(error, 'not-found') ? new Problem('stale', error.message) : error;
    });
    return {};
  });
