import { type Access, type Permission, whyForbidden } from '@/lib/model/access';
import type { Item } from '../records/job-items';
import { displaces, type Effect, isWrite, type Side, type Step, stepKinds } from '../records/steps';
import type { Apply, BatchContext } from './batch-context';
import { applyCopies } from './steps/copy';
import { applyDeletes, applyUnmarks } from './steps/delete';
import { asError } from './steps/each-step';
import { applyEdits } from './steps/edit';
import { type GuardedStep, LastCopyGuard } from './steps/last-copy';
import { applyLocks } from './steps/lock';
import { applyAborts, applyPurges } from './steps/purge';

const appliers: { [Do in Step['do']]: Apply<Extract<Step, { do: Do }>> } = {
  copy: applyCopies,
  delete: applyDeletes,
  unmark: applyUnmarks,
  edit: applyEdits,
  purge: applyPurges,
  lock: applyLocks,
  abort: applyAborts,
};

/** Checks every step of a row before the first is applied, so that a move which could not finish does not begin. */
export function whyNotAllowed(
  access: Access,
  steps: Step[],
  { buckets, purge }: BatchContext,
): string | undefined {
  const check = (permission: Permission, { in: side, key }: { in: Side; key: string }): string | undefined =>
    whyForbidden(access, permission, {
      connection: buckets[side].connection.id,
      bucket: buckets[side].name,
      path: key,
    });
  return steps
    .flatMap((step) => [
      check(stepKinds[step.do].needs, step),
      step.do === 'copy' ? check('object:read', step.from) : undefined,
      step.do === 'copy' && step.lock ? check('object:protect', step) : undefined,
      purge?.bypassGovernance || (step.do === 'lock' && step.after.bypassGovernance)
        ? check('governance:bypass', step)
        : undefined,
    ])
    .find((reason) => reason !== undefined);
}

function guarded(step: Step, { steps }: Item, { permanentIn }: BatchContext): GuardedStep[] {
  if (!isWrite(step)) return [];
  const index = steps.indexOf(step);
  const arrival = steps[index - 1];
  const planned = step.do === 'edit' ? undefined : step.keptAs;
  return [
    {
      step,
      keptAs: arrival ? { in: arrival.in, key: arrival.key, mustBeCurrent: true } : planned,
      announced: permanentIn.includes(step.in) && displaces(step, index),
    },
  ];
}

/** Applies steps of one kind on one side, with every write under the guard for last copies. */
async function applyGroup(
  first: Step,
  group: Map<Step, Item>,
  context: BatchContext,
): Promise<Map<Step, Effect | Error>> {
  const { buckets, versioning, begin } = context;
  const [steps, apply] = [[...group.keys()], appliers[first.do] as Apply<Step>];
  const writes = [...group].flatMap(([step, item]) => guarded(step, item, context));
  if (writes.length === 0) return apply(steps, buckets[first.in], context);

  const guard = new LastCopyGuard(buckets[first.in], versioning[first.in], writes, buckets);
  await guard.prepare();
  const beforeCommit = (key: string): Promise<void> => {
    for (const step of steps) if (step.key === key) begin(step);
    return guard.beforeCommit(key);
  };
  const bucket = { ...buckets[first.in], beforeCommit };
  const outcomes = await apply(steps, bucket, { ...context, extraLeases: guard.keptPlaces });
  await guard.reportLosses(
    new Map(
      [...outcomes].flatMap(([{ key }, outcome]) => (outcome instanceof Error ? [] : [[key, outcome]])),
    ),
  );
  return outcomes;
}

/**
 * Applies the next step of each item, and adds its effect to the item. Returns the items that failed, with the cause.
 */
export async function applyNextSteps(items: Item[], context: BatchContext): Promise<Map<Item, Error>> {
  const groups = new Map<string, { first: Step; group: Map<Step, Item> }>();
  for (const item of items) {
    const step = item.steps[item.effects.length];
    if (!step) continue;
    const name = `${step.do} ${step.in} ${step.do === 'copy' ? step.from.in : ''}`;
    const found = groups.get(name) ?? { first: step, group: new Map<Step, Item>() };
    groups.set(name, found);
    found.group.set(step, item);
  }

  const failures = new Map<Item, Error>();
  for (const { first, group } of groups.values()) {
    const outcomes = await applyGroup(first, group, context).catch(asError);
    for (const [step, item] of group) {
      const outcome =
        outcomes instanceof Error ? outcomes : (outcomes.get(step) ?? new Error('A step has no outcome.'));
      if (outcome instanceof Error) failures.set(item, outcome);
      else item.effects.push(outcome);
    }
  }
  return failures;
}
