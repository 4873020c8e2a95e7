import type { Lease } from '@/lib/db/leases';
import { purgeable } from '@/lib/model/history';
import { caught, Problem } from '@/lib/model/problem';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { isSameVersion, seenOf } from '@/lib/model/seen';
import type { Bucket } from '@/lib/storage/connection';
import { removeEntry } from '@/lib/storage/delete-object';
import { holdKeys } from '@/lib/storage/guarded-writes';
import { historyOf } from '@/lib/storage/history';
import { abortIncomplete } from '@/lib/storage/incomplete-uploads';
import { listedHistories } from '@/lib/storage/listed-histories';
import type { AbortStep, Apply, Applying, Effect, PurgeStep } from '../plan';
import { eachStep } from './each-step';

/** One key's steps, oldest first, against its history as it is now. All of that is read before anything is deleted. */
async function purgeKey(
  bucket: Bucket,
  steps: PurgeStep[],
  history: HistoryEntry[],
  lease: Lease,
  { purge, again }: Applying,
): Promise<Map<PurgeStep, Effect | Error>> {
  const planned = new Map(steps.map((step) => [step.version.versionId, step]));
  const allowed = new Set(purge ? await purgeable(history, purge) : []);
  const gone = again ? {} : new Problem('stale', 'It was removed after the plan was made.');
  const outcomes = new Map<PurgeStep, Effect | Error>(steps.map((step) => [step, gone]));
  let somethingSurvives = false;
  for (const entry of history.toReversed()) {
    const step = planned.get(entry.versionId);
    const reason: string | undefined =
      (step && !isSameVersion(step.version, seenOf(entry))
        ? 'Another write has taken this version’s id since the plan was made.'
        : undefined) ??
      (entry.kind === 'marker' && somethingSurvives
        ? 'This marker stays, because a version survives under it.'
        : undefined) ??
      (allowed.has(entry)
        ? undefined
        : entry.latest
          ? 'It has become the current version since the plan was made.'
          : 'The rule no longer covers it.');
    const outcome: Effect | Error | undefined =
      step &&
      (reason
        ? new Problem('stale', reason)
        : await removeEntry(
            bucket,
            { key: step.key, versionId: entry.versionId },
            lease,
            purge?.bypassGovernance,
          ).then(() => ({}), caught));
    if (step && outcome) outcomes.set(step, outcome);
    somethingSurvives ||= entry.kind === 'version' && (!outcome || outcome instanceof Error);
  }
  return outcomes;
}

export const applyPurges: Apply<PurgeStep> = (steps, bucket, applying) => {
  const byKey = new Map<string, PurgeStep[]>();
  for (const step of steps)
    byKey
      .set(step.key, byKey.get(step.key) ?? [])
      .get(step.key)
      ?.push(step);
  return holdKeys(bucket, [...byKey.keys()], async (leases) => {
    const listed = await listedHistories(bucket, [...byKey.keys()], Math.ceil(steps.length / byKey.size) + 1);
    const results = await eachStep(bucket, [...leases], async ([key, lease]) => {
      const history = listed.get(key) ?? [];
      if (!listed.has(key)) for await (const entry of historyOf(bucket, key)) history.push(entry);
      return purgeKey(bucket, byKey.get(key) ?? [], history, lease, applying);
    });
    const outcomes = new Map<PurgeStep, Effect | Error>();
    for (const [[key], result] of results) {
      for (const step of byKey.get(key) ?? [])
        outcomes.set(step, result instanceof Error ? result : (result.get(step) ?? {}));
    }
    return outcomes;
  });
};

export const applyAborts: Apply<AbortStep> = (steps, bucket, { db }) =>
  eachStep(bucket, steps, async (step): Promise<Effect> => {
    await abortIncomplete(db, bucket, step);
    return {};
  });
