import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import { type Item, itemsOf } from '@/lib/jobs/records/job-items';
import { type EditStep, type Effect, hasBytesOf, type Step } from '@/lib/jobs/records/steps';
import { isActive, rowsTakenBack, startedUndos } from '@/lib/jobs/records/undo-state';
import { staysInBucket } from '@/lib/model/job-scope';
import { Problem } from '@/lib/model/problem';
import type { JobAction, JobRequest } from '@/lib/model/schemas/job';
import type { Bucket } from '@/lib/storage/connection/connection';
import { attributeDifferences, visibleAttributes } from '@/lib/storage/object/attribute-changes';
import { aclOfVersion } from '@/lib/storage/object/inherited-acl';
import { findState } from '@/lib/storage/read/object-state';
import { lockAction, lockStep } from '../kinds/locks';
import type { Planning, PlanRow } from '../planning';
import { lookAtKeys } from './key-state';
import { changedSince, type DoneStep, isPlacing, type KeyNow, type PlacingStep, undoRow } from './undo-row';

type UndoRowPlan = Pick<PlanRow, 'steps' | 'reason'>;

function actionOf(first: Step | undefined, second?: Step): JobAction {
  if (second) return 'move';
  if (first?.do === 'lock') return lockAction(first.after);
  if (first?.do === 'copy') return first.expects ? 'revert' : 'bring-back';
  return first?.do === 'unmark' ? 'undelete' : first?.do === 'edit' ? 'edit' : 'remove';
}

/** What the undo of a row would have done, for a row that is skipped. */
function skippedAction([first, second]: Step[]): JobAction {
  if (second) return 'move';
  if (first?.do === 'copy') return first.expects ? 'revert' : 'remove';
  return first?.do === 'delete' ? 'bring-back' : first?.do === 'edit' ? 'edit' : 'remove';
}

async function undoEdit(bucket: Bucket, step: EditStep, effect: Effect): Promise<UndoRowPlan> {
  const state = await findState(bucket, { key: step.key });
  if (!state) return { steps: [], reason: changedSince };
  const { rewritten, tags } = attributeDifferences(visibleAttributes(state), step.after);
  const putBack = hasBytesOf(step, state) && rewritten.length + tags.length === 0;
  if (state.revision !== effect.revision && !putBack) return { steps: [], reason: changedSince };
  return {
    steps: [{ ...step, revision: state.revision, etag: state.etag, before: step.after, after: step.before }],
  };
}

/** Then the source's old version must not return, or the undo would publish the file again. Its copy is moved back. */
async function wasMadePrivate(bucket: Bucket, arrival: DoneStep, departure: DoneStep): Promise<boolean> {
  const [copy, source] = [arrival.now.current, departure.now.hidden?.reveals ?? departure.now.foundVersion];
  if (!copy || !source || !arrival.now.asLeft) return false;
  const before = await aclOfVersion(bucket, { key: departure.step.key, ...source });
  return (
    before !== undefined &&
    !isDeepStrictEqual(before, await aclOfVersion(bucket, { key: arrival.step.key, ...copy }))
  );
}

async function undoingOf(
  { steps, effects: [effect = {}] }: Item,
  request: JobRequest,
  keysNow: Map<PlacingStep, KeyNow>,
  { buckets }: Planning,
): Promise<UndoRowPlan> {
  const [first] = steps;
  if (first?.do === 'edit') return undoEdit(buckets[first.in], first, effect);
  if (first?.do === 'lock') return { steps: [lockStep(first.key, first.version, first.after, first.before)] };
  const done = steps.filter(isPlacing).flatMap((step) => {
    const now = keysNow.get(step);
    return now ? [{ step, now }] : [];
  });
  const oneBucket = request.kind === 'move' && staysInBucket(request);
  const [arrival, departure] = done;
  if (oneBucket && arrival && departure && (await wasMadePrivate(buckets.source, arrival, departure)))
    departure.now = { ...departure.now, hidden: undefined, foundVersion: undefined };
  return undoRow(done, {
    onlyAdds: request.kind === 'restore',
    oneBucket,
  });
}

/** A plan that takes back what another job's rows did, except those rows that an earlier undo has taken back. */
export async function planUndo(undoneId: string, request: JobRequest, planning: Planning): Promise<void> {
  const { db } = planning;
  const earlier = (await startedUndos(db, [undoneId])).get(undoneId) ?? [];
  if (earlier.some(isActive)) throw new Problem('conflict', 'Another undo of this job is running.');
  planning.review.earlierUndos = earlier.length;
  planning.note(
    'Only the changes that the job made are undone. An object that someone has changed since then is skipped.',
  );

  for await (const page of itemsOf(db, undoneId)) {
    const changed = page.filter(({ effects, uncertain }) => effects.length > 0 || uncertain);
    const takenBack = await rowsTakenBack(
      db,
      earlier,
      changed.map(({ number }) => number),
    );
    const items = changed.filter(({ number }) => !takenBack.has(number));
    const placing = items.flatMap(({ steps, effects }) =>
      steps.flatMap((step, index) =>
        isPlacing(step) ? [[step, effects[index] ?? (index === 0 ? {} : undefined)] as const] : [],
      ),
    );
    const keysNow = await lookAtKeys(planning, new Map(placing));
    const landed = items.filter(({ effects, steps: [first] }) => {
      const now = first && isPlacing(first) ? keysNow.get(first) : undefined;
      return effects.length > 0 || (now?.asLeft && !now.asFound);
    });
    const rows = await pLimit(16).map(landed, async (item): Promise<PlanRow> => {
      const [[first], [effect]] = [item.steps, item.effects];
      const undoing = await undoingOf(item, request, keysNow, planning);
      const [back, next] = undoing.steps;
      return {
        ...undoing,
        key: first?.key ?? item.key,
        versionId: (first?.do === 'lock' ? first.version : effect?.made)?.versionId ?? null,
        action: back ? actionOf(back, next) : skippedAction(item.steps),
        size: item.size,
        undoes: item.number,
      };
    });
    await planning.add(rows);
  }
}
