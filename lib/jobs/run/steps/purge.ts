import { setTimeout as pause } from 'node:timers/promises';
import type { Lease } from '@/lib/db/leases';
import type { AbortStep, Effect, PurgeStep } from '@/lib/jobs/records/steps';
import type { History } from '@/lib/model/history/history';
import { type Judgement, purgeJudge, type PurgeRule } from '@/lib/model/history/purge';
import { isSameVersion, stampOf } from '@/lib/model/history/version-stamp';
import { caught, isProblem, Problem } from '@/lib/model/problem';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { sharedVersions } from '@/lib/sharing/versions-to-keep';
import type { Bucket } from '@/lib/storage/connection/connection';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { withKeyLeases } from '@/lib/storage/object/key-leases';
import { historyOf } from '@/lib/storage/read/history';
import { listedHistories } from '@/lib/storage/read/listings/listed-histories';
import { abortIncomplete } from '@/lib/storage/transfer/incomplete-uploads';
import { removeEntry } from '@/lib/storage/write/delete-object';
import { isOpen } from '@/lib/storage/write/multipart';
import type { Apply, BatchContext } from '../batch-context';
import { mayPass, NotBegun } from '../row-outcome';
import { eachStep } from './each-step';

/** Writes to a key wait while it is purged, so a long purge lets go of its keys after this time. */
const turnMs = 2000;
/** Longer than a writer on another replica waits between its tries for a lease. */
const handOverMs = 300;
const leastTopEntries = 8;

/** The history from this step's version down, if storage can begin a listing there. */
async function historyFrom(bucket: Bucket, { key, version, under }: PurgeStep): Promise<History | undefined> {
  const rest = historyOf(bucket, key, under?.versionId);
  const first = await rest.next().catch((error: unknown) => {
    if (!isProblem(error, 'invalid', 'not-found')) throw error;
  });
  if (!under || !first || first.done || first.value.versionId !== version.versionId) return undefined;
  return (async function* () {
    // It stands for all that was passed over, and tells when the next entry became noncurrent.
    yield { ...under, kind: 'marker', latest: false } satisfies HistoryEntry;
    yield first.value;
    yield* rest;
  })();
}

/** Of a long history, only the top and the steps' own part decide anything, so what lies between is passed over. */
async function* decisiveHistory(
  bucket: Bucket,
  newest: PurgeStep,
  planned: Map<string | null, PurgeStep>,
  { what, keep = 0 }: PurgeRule,
): AsyncGenerator<HistoryEntry> {
  let [entries, versions, mayJump] = [0, 0, newest.under !== undefined];
  for await (const entry of historyOf(bucket, newest.key)) {
    yield entry;
    versions += Number(entry.kind === 'version');
    mayJump &&= !planned.has(entry.versionId);
    if (!mayJump || ++entries < leastTopEntries || (what === 'noncurrent' && versions <= keep)) continue;
    const rest = await historyFrom(bucket, newest);
    if (rest) {
      yield* rest;
      return;
    }
    mayJump = false;
  }
}

interface Found extends Judgement {
  step: PurgeStep;
  /** A version that is not among these steps lies directly beneath. */
  versionBeneath?: true;
}

/** The steps whose entries are still there, oldest first, each as the rule judges it now. */
async function findPlanned(
  history: History,
  planned: Map<string | null, PurgeStep>,
  judge: (entry: HistoryEntry) => Judgement,
  isStopped: () => boolean,
): Promise<Found[]> {
  const found: Found[] = [];
  for await (const entry of history) {
    if (isStopped()) throw new NotBegun();
    const [judgement, step, last] = [judge(entry), planned.get(entry.versionId), found.at(-1)];
    if (step) found.push({ ...judgement, step });
    else if (last && entry.kind === 'version') {
      last.versionBeneath = true;
      if (found.length === planned.size) break;
    }
  }
  return found.reverse();
}

function whyStays(found: Found, { what }: PurgeRule, somethingSurvives: boolean): string | undefined {
  const { step, entry, covered, depth, endsDeletedFile, sharedBy } = found;
  if (!isSameVersion(step.version, stampOf(entry)))
    return 'This version was overwritten after the plan was made.';
  if (entry.kind === 'marker' && somethingSurvives)
    return 'This delete marker is kept, because the file still has an older version.';
  if (what === 'noncurrent' && endsDeletedFile && !step.endsDeletedFile)
    return 'It has become the last version of a deleted file, and the plan did not say that this file would be lost.';
  if (step.endsDeletedFile && depth === 0) return 'This file has been undeleted since the plan was made.';
  if (!covered)
    return depth === 0
      ? 'It has become the current version since the plan was made.'
      : 'This version no longer matches the purge’s settings.';
  return sharedBy.length > 0 ? 'A share that the plan did not name needs this version.' : undefined;
}

/** Deletes one key's entries, oldest first. Those that there is no time for are left for the next turn. */
async function purgeKey(
  bucket: Bucket,
  found: Found[],
  lease: Lease,
  {
    rule,
    turnEnds,
    begin,
  }: { rule: NonNullable<BatchContext['purge']>; turnEnds: number } & Pick<BatchContext, 'begin'>,
): Promise<Map<PurgeStep, Effect | Error>> {
  const outcomes = new Map<PurgeStep, Effect | Error>();
  let [somethingSurvives, mustWait] = [false, false];
  for (const one of found) {
    const { step, entry } = one;
    somethingSurvives ||= one.versionBeneath ?? false;
    const remove = async (): Promise<Effect> => {
      if (mustWait || (outcomes.size > 0 && performance.now() > turnEnds)) throw new NotBegun();
      begin(step);
      const reason = whyStays(one, rule, somethingSurvives);
      if (reason) throw new Problem('stale', reason);
      await removeEntry(bucket, { key: step.key, versionId: entry.versionId }, lease, rule.bypassGovernance);
      return {};
    };
    const outcome: Effect | Error = await remove().catch(caught);
    outcomes.set(step, outcome);
    if (!(outcome instanceof Error)) continue;
    somethingSurvives ||= entry.kind === 'version';
    mustWait ||= outcome instanceof NotBegun || mayPass(outcome);
  }
  return outcomes;
}

export const applyPurges: Apply<PurgeStep> = async (
  steps,
  bucket,
  { db, purge, again, begin, isStopped },
) => {
  if (!purge) throw new Error('Only a purge has purge steps.');
  const byKey = new Map<string, Map<string | null, PurgeStep>>();
  for (const step of steps)
    byKey.set(
      step.key,
      (byKey.get(step.key) ?? new Map<string, PurgeStep>()).set(step.version.versionId, step),
    );
  const clock = await storageClock(bucket);
  const rule = { ...purge, olderThan: purge.olderThan && clock.toStorage(purge.olderThan) };
  const gone = again ? {} : new Problem('stale', 'It was removed after the plan was made.');
  const outcomes = new Map<PurgeStep, Effect | Error>();

  const wasLong = await withKeyLeases(bucket, [...byKey.keys()], async (leases) => {
    const shared = await sharedVersions(db, bucket, clock);
    const listed = await listedHistories(bucket, [...byKey.keys()], Math.ceil(steps.length / byKey.size) + 1);
    const began = performance.now();
    const results = await eachStep(bucket, [...byKey], async ([key, planned]) => {
      const [lease, newest] = [leases.get(key), [...planned.values()].at(-1)];
      if (!lease || !newest) throw new Error('A key was not leased.');
      const shares = shared.of(key).filter(({ shareId }) => !rule.breaks.includes(shareId));
      const history = listed.get(key) ?? decisiveHistory(bucket, newest, planned, rule);
      const reading = performance.now();
      // After a crash even a stopped job reads on, to count what was deleted.
      const found = await findPlanned(
        history,
        planned,
        purgeJudge(rule, shares),
        () => !again && isStopped(),
      );
      // A history that is slow to read gets as long again, or the turns would do little but read it.
      const readMs = performance.now() - reading;
      const turnEnds = began + readMs + Math.max(turnMs, readMs);
      return purgeKey(bucket, found, lease, { rule, turnEnds, begin });
    });
    for (const [[, planned], result] of results) {
      for (const step of planned.values())
        outcomes.set(step, result instanceof Error ? result : (result.get(step) ?? gone));
    }
    return performance.now() - began > turnMs;
  });
  if (wasLong && db.kind === 'postgres') await pause(handOverMs);
  return outcomes;
};

export const applyAborts: Apply<AbortStep> = (steps, bucket, { db, again, begin }) =>
  eachStep(bucket, steps, async (step): Promise<Effect> => {
    if (again && !(await isOpen(bucket, step))) return {};
    begin(step);
    await abortIncomplete(db, bucket, step);
    return {};
  });
