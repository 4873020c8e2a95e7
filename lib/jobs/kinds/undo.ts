import type { JobAction } from '@/lib/model/schemas/job';
import { itemsOf } from '../job-items';
import type { CopyStep, Effect, Planning, PlanRow, Step } from '../plan';
import { lockAction, lockStep } from './locks';

/** The step that takes one back, or none where nothing is left to take it back with. */
function inverse(step: Step, effect: Effect, { versioned }: Planning, onlyAdd: boolean): Step | undefined {
  const place = { in: step.in, key: step.key };
  switch (step.do) {
    case 'copy':
      if (!effect.made) return undefined;
      if (!step.expects) return { do: 'delete', ...place, expects: effect.made };
      return versioned[step.in]
        ? { do: 'copy', ...place, expects: effect.made, from: { ...place, version: step.expects } }
        : undefined;
    case 'delete':
      if (!effect.markerId || effect.markerId === 'null') return undefined;
      if (onlyAdd) return { do: 'copy', ...place, expects: null, from: { ...place, version: step.expects } };
      return { do: 'unmark', ...place, markerId: effect.markerId, reveals: step.expects };
    case 'unmark':
      return { do: 'delete', ...place, expects: step.reveals };
    case 'edit':
      return effect.revision
        ? {
            ...step,
            revision: effect.revision,
            etag: effect.made?.etag ?? step.etag,
            before: step.after,
            after: step.before,
          }
        : undefined;
    case 'lock':
      return lockStep(step.key, step.version, step.after, step.before);
    case 'purge':
    case 'abort':
      return undefined;
  }
}

/** A source that went for good comes back from its copy. */
function moveBack(copy: CopyStep, { made }: Effect): Step | undefined {
  const from = made && { in: copy.in, key: copy.key, version: made };
  return (
    from && {
      do: 'copy',
      in: copy.from.in,
      key: copy.from.key,
      expects: null,
      from,
      ofCurrent: true,
      verify: true,
    }
  );
}

function actionOf([first, second]: Step[]): JobAction {
  if (second) return 'move';
  if (first?.do === 'lock') return lockAction(first.after);
  if (first?.do === 'copy') return first.expects ? 'revert' : 'bring-back';
  return first?.do === 'unmark' ? 'undelete' : first?.do === 'edit' ? 'edit' : 'remove';
}

/**
 * A plan made from what another job's rows did, last step first. The undo of a restore only adds versions and markers,
 * as the restore did; other undos take back their own markers, which copies nothing.
 */
export async function planUndo(undone: { id: string; kind: string }, planning: Planning): Promise<void> {
  planning.note(
    'Only what the job itself did is taken back. An object that someone has changed since is left as it is.',
  );
  for await (const items of itemsOf(planning.db, undone.id)) {
    const rows = items.flatMap(({ steps, effects, size }): PlanRow[] => {
      const [first] = steps;
      if (!first || effects.length === 0) return [];
      const inverses = effects.map((effect, index) => {
        const step = steps[index];
        const direct = step && inverse(step, effect, planning, undone.kind === 'restore');
        return (
          direct ??
          (index === 1 && first.do === 'copy' && effects[0] ? moveBack(first, effects[0]) : undefined)
        );
      });
      const back = inverses.filter((step) => step !== undefined).reverse();
      const row = {
        key: first.key,
        versionId: (first.do === 'lock' ? first.version : effects[0]?.made)?.versionId ?? null,
        action: actionOf(back),
        size,
      };
      return [
        back.length === effects.length
          ? { ...row, steps: back }
          : { ...row, steps: [], reason: 'What this replaced is gone for good.' },
      ];
    });
    await planning.add(rows);
  }
}
