import { dayMs } from '../time';
import { type Lifecycle, type LifecycleRule, ruleDate, transitionClasses } from './configuration';
import { type Filtered, filterOf, ruleMatches } from './filter';

/** A version or a delete marker. Times are milliseconds since 1970. */
export interface LifecycleVersion extends Filtered {
  modified: number;
  storageClass?: string;
  /** `lone` is a current marker with nothing under it. */
  marker?: 'lone' | 'covering';
  /** `since` is when its successor was written; `newer` counts the noncurrent versions above it. */
  noncurrent?: { since: number; newer: number };
}

/**
 * `expire` deletes a current object as a plain delete would. `remove` permanently deletes a version or delete marker.
 */
export type LifecycleStep = { at: number; rule: LifecycleRule } & (
  { action: 'expire' | 'remove' } | { action: 'move'; storageClass: string }
);

const smallestMoved = 128 * 1024;

/** S3 adds the days and then waits for the next midnight in UTC. */
export function midnightAfter(start: number, days: number): number {
  return Math.ceil(start / dayMs + days) * dayMs;
}

/** All that the enabled rules ask for this version as it is now, soonest first. Locks are the caller's to check. */
export function scheduleOf(lifecycle: Lifecycle, version: LifecycleVersion): LifecycleStep[] {
  const subject = version.marker ? { key: version.key } : version;
  return lifecycle.Rules.filter((rule) => rule.Status === 'Enabled' && ruleMatches(rule, subject))
    .flatMap((rule) => [...endings(rule, version), ...moves(lifecycle, rule, version)])
    .filter(({ at }) => !Number.isNaN(at))
    .sort((a, b) => a.at - b.at);
}

/** The step to take now. A deletion takes precedence over a transition, and the coldest class over the others. */
export function dueStep(steps: LifecycleStep[], now: number): LifecycleStep | undefined {
  const rank = (step: LifecycleStep): number =>
    step.action === 'move' ? coldness(step.storageClass) : transitionClasses.length;
  return steps.filter(({ at }) => at <= now).sort((a, b) => rank(b) - rank(a))[0];
}

/** When an incomplete multipart upload is aborted, if ever. */
export function abortOf(
  { Rules }: Lifecycle,
  upload: { key: string; initiated: number },
): { at: number; rule: LifecycleRule } | undefined {
  return Rules.flatMap((rule) => {
    const days = rule.AbortIncompleteMultipartUpload?.DaysAfterInitiation;
    if (days === undefined || rule.Status !== 'Enabled' || !ruleMatches(rule, { key: upload.key })) return [];
    return { at: midnightAfter(upload.initiated, days), rule };
  }).sort((a, b) => a.at - b.at)[0];
}

interface Timing {
  Date?: string;
  Days?: number;
  NoncurrentDays?: number;
  NewerNoncurrentVersions?: number;
}

/** NaN stands for never. */
function timeOf(timing: Timing | undefined, { modified, noncurrent }: LifecycleVersion): number {
  if (!noncurrent) return timing?.Date ? ruleDate(timing.Date) : midnightAfter(modified, timing?.Days ?? NaN);
  if (noncurrent.newer < (timing?.NewerNoncurrentVersions ?? 0)) return NaN;
  return midnightAfter(noncurrent.since, timing?.NoncurrentDays ?? NaN);
}

function endings(rule: LifecycleRule, version: LifecycleVersion): LifecycleStep[] {
  const { Expiration, NoncurrentVersionExpiration } = rule;
  if (version.noncurrent)
    return [{ action: 'remove', rule, at: timeOf(NoncurrentVersionExpiration, version) }];
  if (!version.marker) return [{ action: 'expire', rule, at: timeOf(Expiration, version) }];
  if (version.marker !== 'lone') return [];
  const at = Expiration?.ExpiredObjectDeleteMarker ? version.modified : timeOf(Expiration, version);
  return [{ action: 'remove', rule, at }];
}

function moves(lifecycle: Lifecycle, rule: LifecycleRule, version: LifecycleVersion): LifecycleStep[] {
  if (version.marker) return [];
  const { largerThan, smallerThan } = filterOf(rule);
  const bigEnough = (largerThan ?? smallerThan) !== undefined || (version.size ?? 0) >= smallestMoved;
  const archivesSmall = lifecycle.TransitionDefaultMinimumObjectSize === 'varies_by_storage_class';
  const transitions = (version.noncurrent ? rule.NoncurrentVersionTransitions : rule.Transitions) ?? [];
  return transitions.flatMap((transition) => {
    const { StorageClass: storageClass } = transition;
    const allowed = bigEnough || (archivesSmall && coldness(storageClass) >= coldness('GLACIER'));
    if (!allowed || coldness(storageClass) <= coldness(version.storageClass ?? 'STANDARD')) return [];
    return { action: 'move', storageClass, rule, at: timeOf(transition, version) };
  });
}

/** A class that only another server has counts as just colder than the standard one. */
function coldness(storageClass: string): number {
  if (storageClass === 'STANDARD' || storageClass === 'REDUCED_REDUNDANCY') return -2;
  return transitionClasses.findIndex((name) => name === storageClass);
}
