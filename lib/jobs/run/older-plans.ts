import { staysInBucket } from '@/lib/model/job-scope';
import type { Item } from '../records/job-items';
import type { JobRecord } from '../records/job-records';

/** Release 0.1.0 planned the undo of a half-finished move without a look at the source, so such a row is not safe to run. */
export function whyOutdated(
  { job, review }: JobRecord,
  { steps: [first, second] }: Item,
): string | undefined {
  const unchecked = job.undoOf && job.request.kind === 'move' && review.earlierUndos === undefined;
  return unchecked && !second && first?.do !== 'unmark'
    ? 'An earlier release planned this row without checking that another copy exists. Undo the job again.'
    : undefined;
}

/** The copies that release 0.1.0 planned do not say whose ACL they take. This adds what today's plans say. */
export function addMissingAcls({ job: { request, undoOf } }: JobRecord, items: Item[]): void {
  for (const step of items.flatMap(({ steps }) => steps)) {
    if (step.do !== 'copy' || step.acl) continue;
    if (request.kind === 'move' && staysInBucket(request)) step.acl = 'source';
    else if (step.in === step.from.in) step.acl = undoOf ? 'source' : 'replaced';
  }
}
