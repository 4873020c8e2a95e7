import { type Access, type Permission, whyForbidden } from '@/lib/model/access';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { Item } from './job-items';
import type { Apply, Applying, Effect, Side, Step } from './plan';
import { applyCopies, verifyCopy } from './steps/copy';
import { applyDeletes, applyUnmarks } from './steps/delete';
import { asError, eachStep } from './steps/each-step';
import { applyEdits } from './steps/edit';
import { applyLocks } from './steps/lock';
import { applyAborts, applyPurges } from './steps/purge';

const kinds: { [Do in Step['do']]: { needs: Permission; apply: Apply<Extract<Step, { do: Do }>> } } = {
  copy: { needs: 'object:write', apply: applyCopies },
  delete: { needs: 'object:delete', apply: applyDeletes },
  unmark: { needs: 'object:write', apply: applyUnmarks },
  edit: { needs: 'object:write', apply: applyEdits },
  purge: { needs: 'version:delete', apply: applyPurges },
  lock: { needs: 'object:protect', apply: applyLocks },
  abort: { needs: 'upload:abort', apply: applyAborts },
};

/** Every step of a row, before its first is made: a move that could not end must not begin. */
export function whyNotAllowed(
  access: Access,
  steps: Step[],
  { buckets, purge }: Applying,
): string | undefined {
  const check = (permission: Permission, { in: side, key }: { in: Side; key: string }): string | undefined =>
    whyForbidden(access, permission, {
      connection: buckets[side].connection.id,
      bucket: buckets[side].name,
      path: key,
    });
  return steps
    .flatMap((step) => [
      check(kinds[step.do].needs, step),
      step.do === 'copy' ? check('object:read', step.from) : undefined,
      step.do === 'copy' && step.lock ? check('object:protect', step) : undefined,
      purge?.bypassGovernance || (step.do === 'lock' && step.after.bypassGovernance)
        ? check('governance:bypass', step)
        : undefined,
    ])
    .find((reason) => reason !== undefined);
}

/** Makes the next step of each item, and adds its effect to the item. Gives the items that failed, with the cause. */
export async function applyNextSteps(items: Item[], applying: Applying): Promise<Map<Item, Error>> {
  const failures = new Map<Item, Error>();
  const verified = await eachStep(applying.buckets.source, items, async ({ steps, effects }) => {
    const [previous, effect, next] = [steps[effects.length - 1], effects.at(-1), steps[effects.length]];
    if (previous?.do !== 'copy' || !previous.verify || !effect) return;
    await verifyCopy(previous, effect, applying).catch((error: unknown) => {
      // A source that cannot be read because an earlier try has deleted it is for the delete to recognise.
      const sourceGone = error instanceof Problem && error.code === 'not-found' && next?.do === 'delete';
      refuseIf('stale', sourceGone && !applying.again ? 'Someone deleted the source meanwhile.' : undefined);
      if (!sourceGone) throw error;
    });
  });

  const groups = new Map<string, Map<Step, Item>>();
  for (const [item, failure] of verified) {
    const step = item.steps[item.effects.length];
    if (failure) failures.set(item, failure);
    if (failure || !step) continue;
    const name = `${step.do} ${step.in} ${step.do === 'copy' ? step.from.in : ''}`;
    groups.set(name, (groups.get(name) ?? new Map<Step, Item>()).set(step, item));
  }
  for (const group of groups.values()) {
    const steps = [...group.keys()];
    const [first] = steps;
    if (!first) continue;
    const apply = kinds[first.do].apply as Apply<Step>;
    const outcomes = await apply(steps, applying.buckets[first.in], applying).catch(
      (error: unknown) => new Map<Step, Effect | Error>(steps.map((step) => [step, asError(error)])),
    );
    for (const [step, item] of group) {
      const outcome = outcomes.get(step) ?? new Error('A step has no outcome.');
      if (outcome instanceof Error) failures.set(item, outcome);
      else item.effects.push(outcome);
    }
  }
  return failures;
}
