import { DatabaseDown } from '@/lib/db/postgres';
import { isProblem, Problem } from '@/lib/model/problem';
import type { JobItem } from '@/lib/model/schemas/job';
import type { Effect } from '../records/steps';

/** The row was left for later, because its job was stopped or its batch's turn was over. It has changed nothing. */
export class NotBegun extends Problem {
  constructor() {
    super('conflict', 'This row was not started.');
  }
}

/** A failure after which the step may have been made all the same, although no effect is on record. */
export class InDoubt extends Problem {}

export const leavesDoubt = (failure: Error | undefined): boolean =>
  failure !== undefined &&
  (failure instanceof InDoubt || !isProblem(failure) || failure.code === 'storage-failed');

/** Whether the same request may succeed later. One that stalled may still land, so only a person sends it again. */
export function mayPass(failure: Error): boolean {
  return (
    !isProblem(failure) || (failure.code === 'storage-failed' && failure.storage?.code !== 'TimeoutError')
  );
}

/** What a row has come to after one try. A row that is `planned` again is tried once more. */
export function outcomeOf(
  { effects, reason: planned }: { effects: Effect[]; reason: string | null },
  failure: Error | undefined,
  lastAttempt: boolean,
): Pick<JobItem, 'state' | 'reason'> {
  const loss = effects.find((effect) => effect.loss)?.loss;
  if (loss) return { state: 'failed', reason: loss };
  if (!failure)
    return { state: 'done', reason: effects.flatMap(({ warning }) => warning ?? []).join(' ') || planned };
  if (failure instanceof NotBegun || failure instanceof DatabaseDown || (mayPass(failure) && !lastAttempt))
    return { state: 'planned', reason: planned };
  return {
    state: isProblem(failure, 'stale', 'locked') ? 'skipped' : 'failed',
    reason: `${effects.length > 0 ? 'The first step was completed, but the second step was not. ' : ''}${failure.message}`,
  };
}
