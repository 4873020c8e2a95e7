import type { CopyStep, DeleteStep, Effect, Step, UnmarkStep } from '@/lib/jobs/records/steps';
import type { VersionStamp } from '@/lib/model/history/version-stamp';
import { visibleText } from '@/lib/model/keys';

/** A step that changes which version of a key is current. */
export type PlacingStep = CopyStep | DeleteStep | UnmarkStep;

export const isPlacing = (step: Step): step is PlacingStep =>
  step.do === 'copy' || step.do === 'delete' || step.do === 'unmark';

/** What was current before the step. Null stands for "no object". */
export const versionBefore = (step: PlacingStep): VersionStamp | null =>
  step.do === 'unmark' ? null : step.expects;

/** What the step made current. A copy that could not be read back is known only by its source. */
export function versionAfter(step: PlacingStep, effect: Effect | undefined): VersionStamp | null {
  if (!effect || step.do === 'delete') return null;
  if (step.do === 'unmark') return step.reveals;
  return effect.made ?? { ...step.from.version, versionId: null, lastModified: '' };
}

/** A step's key as storage has it when the undo is planned. */
export interface KeyNow {
  current: VersionStamp | null;
  /** It is as the step left it, or has been put back to that. */
  asLeft: boolean;
  /** It has the content that the step found. */
  asFound: boolean;
  /** Where delete markers hide exactly what the step found. */
  hidden?: { markerId: string; reveals: VersionStamp };
  /** The versions that the step found and left, where the history still has them. */
  foundVersion?: VersionStamp;
  leftVersion?: VersionStamp;
}

export interface DoneStep {
  step: PlacingStep;
  now: KeyNow;
}

export interface UndoOptions {
  /** The undo of a restore only adds versions and markers, as the restore did. Others remove their own markers. */
  onlyAdds: boolean;
  /** Whether a copy between the job's two sides takes its source's ACL along. */
  oneBucket: boolean;
}

/** Without steps, the row is skipped for its reason. */
export interface UndoRowPlan {
  steps: PlacingStep[];
  reason?: string;
}

const skip = (reason: string): UndoRowPlan => ({ steps: [], reason });
export const changedSince = 'It has been changed since the job ran, so it is left as it is.';
const asBefore = 'It is already as it was before the job.';
const purged = 'The version that was here before has been permanently deleted.';

const placeOf = ({ in: side, key }: Pick<Step, 'in' | 'key'>): Pick<Step, 'in' | 'key'> => ({
  in: side,
  key,
});

/** The step that gives a key back what was found there. `elsewhere` has that content too, in case the history has lost it. */
function revert(
  { step, now }: DoneStep,
  { onlyAdds, oneBucket }: UndoOptions,
  elsewhere?: CopyStep['from'],
): PlacingStep | undefined {
  const place = placeOf(step);
  if (!versionBefore(step)) return now.current ? { do: 'delete', ...place, expects: now.current } : undefined;
  if (now.hidden && !onlyAdds) return { do: 'unmark', ...place, ...now.hidden };
  const from = now.foundVersion ? { ...place, version: now.foundVersion } : elsewhere;
  // A restore carried the ACL over, and so does its undo. A change to the ACL since then is kept that way.
  const carried = step.do === 'copy' && step.acl === 'replaced';
  const acl = carried ? 'replaced' : from?.in === step.in || oneBucket ? 'source' : undefined;
  return from && { do: 'copy', ...place, expects: now.current, from, acl };
}

function undoSingle(done: DoneStep, options: UndoOptions): UndoRowPlan {
  const { step, now } = done;
  if (!now.asLeft) return skip(now.asFound ? asBefore : changedSince);
  const kept = step.do === 'unmark' ? undefined : step.keptAs;
  const back = revert(done, options, kept?.version && { ...placeOf(kept), version: kept.version });
  if (!back) return skip(purged);
  return { steps: [step.do === 'copy' && back.do !== 'unmark' ? { ...back, keptAs: step.from } : back] };
}

/** The first step made content arrive at one key, and the second, if it was made, took it from another. */
function undoMove(arrival: DoneStep, departure: DoneStep, options: UndoOptions): UndoRowPlan {
  const [copy, source] = [arrival.now, departure.now];
  const takeBack = copy.asLeft ? revert(arrival, options) : undefined;
  const whyCopyStays = copy.asLeft ? purged : copy.asFound ? asBefore : changedSince;

  if (source.current && source.asFound) {
    if (!takeBack || takeBack.do === 'unmark') return skip(whyCopyStays);
    const keptAs = { ...placeOf(departure.step), version: source.current, mustBeCurrent: true } as const;
    return { steps: [{ ...takeBack, keptAs }] };
  }
  if (!source.asLeft)
    return skip(`${visibleText(departure.step.key)} now has other content, so this file stays where it is.`);

  const version = copy.asLeft ? copy.current : copy.leftVersion;
  const back = revert(departure, options, version ? { ...placeOf(arrival.step), version } : undefined);
  if (!back) return skip('The moved file has been permanently deleted or replaced since the job ran.');
  if (takeBack) return { steps: [back, takeBack] };
  if (copy.asFound) return { steps: [back] };
  const stays = copy.asLeft ? 'what it replaced has been permanently deleted' : 'it has been changed since';
  return { steps: [back], reason: `${visibleText(arrival.step.key)} stays, because ${stays}.` };
}

/** The steps that take one row back, from the state of its keys now and not from what the job recorded alone. */
export function undoRow([first, second]: DoneStep[], options: UndoOptions): UndoRowPlan {
  if (!first) throw new Error('A row without steps has nothing to undo.');
  return second ? undoMove(first, second, options) : undoSingle(first, options);
}
