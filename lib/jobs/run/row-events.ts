import type { AuditEvent } from '@/lib/audit/audit-log';
import { destinationOf } from '@/lib/model/job-scope';
import { describeLock } from '@/lib/model/objects/lock';
import type { Job } from '@/lib/model/schemas/job';
import { attributeDifferences } from '@/lib/storage/object/attribute-changes';
import type { Item } from '../records/job-items';
import type { Step } from '../records/steps';

const onlyRetags = (step: Step): boolean =>
  step.do === 'edit' && attributeDifferences(step.before, step.after).rewritten.length === 0;

/** What the action and the key of a step's entry do not say. */
function aboutStep({ kind, request }: Job, step: Step, [first]: Step[]): string | undefined {
  const places = { source: request, target: destinationOf(request) ?? request };
  const place = ({ in: side, key }: Pick<Step, 'in' | 'key'>): string =>
    JSON.stringify(`${places[side].connection}/${places[side].bucket}/${key}`);
  if (step.do === 'lock') return describeLock(step.after);
  if (step.do === 'purge' && request.kind === 'purge') return `Scope: ${request.what}.`;
  if (step.do === 'delete' && kind === 'move' && first) return `Moved to ${place(first)}.`;
  if (step.do === 'copy' && place(step.from) !== place(step)) return `From ${place(step.from)}.`;
  return undefined;
}

/** The audit entries for a row's changes, each under its own object. The job's start entry serves as their intent. */
export function rowEvents(job: Job, item: Item): AuditEvent[] {
  const { id, kind, owner, request, undoOf } = job;
  const { number, steps, effects, state, reason, versionId } = item;
  const places = { source: request, target: destinationOf(request) ?? request };
  const holdReason = !undoOf && 'reason' in request && request.reason && `Reason: ${request.reason}`;
  return steps.slice(0, effects.length + Number(state === 'failed')).map((step, index) => {
    const effect = effects[index];
    return {
      requestId: `${id}/${number}`,
      actor: owner,
      action: `job.row.${onlyRetags(step) ? 'retag' : step.do}`,
      connection: places[step.in].connection,
      bucket: places[step.in].bucket,
      key: step.key,
      versionId: effect?.written ?? effect?.made?.versionId ?? effect?.markerId ?? versionId ?? undefined,
      outcome: effect ? 'ok' : 'failed',
      detail: [`By the ${kind} job ${id}.`, aboutStep(job, step, steps), holdReason, reason]
        .filter(Boolean)
        .join(' '),
    };
  });
}
