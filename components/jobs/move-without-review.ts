import type { QueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { type FolderSelection, jobScope } from '@/components/context/folder-selection';
import { keyLabel } from '@/components/context/key-label';
import { contentsKey } from '@/components/context/queries';
import { toastDone } from '@/components/ui/overlay/toasts';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import type { Job } from '@/lib/model/schemas/job';
import { jobPath } from './queries';
import { startWhenPlanned, whenPast } from './start-when-planned';

interface Surroundings {
  bucket: BucketRef;
  queryClient: QueryClient;
  visit: (path: string) => void;
}

/** A slip of the hand should not set off more than this. */
const mostUnreviewed = 1000;

/** Runs a job to its end. Undefined where it needs a look first, or did not all work, which a toast then offers. */
async function carryOut(
  { bucket, queryClient, visit }: Surroundings,
  begun: Job,
  doing: string,
): Promise<Job | undefined> {
  const waiting = toast.loading(doing);
  try {
    let job = await whenPast('planning', begun);
    if (job.counts.planned <= mostUnreviewed || job.undoOf) job = await startWhenPlanned(job);
    void queryClient.invalidateQueries({ queryKey: ['jobs'] });
    job = await whenPast('running', job);
    const { planned, done } = job.counts;
    if (job.state === 'done' && done === planned) return job;
    const text =
      job.state === 'planned' && job.totals.length > 0
        ? `Nothing has moved yet: ${count(planned, 'object')} would, so look at the plan first.`
        : (job.error ??
          `Moved ${done.toLocaleString('en')} of ${count(planned, 'object')}. The rest stay where they were.`);
    toast.warning(text, {
      duration: Infinity,
      action: { label: 'Open the job', onClick: () => visit(jobPath(job)) },
    });
    return undefined;
  } finally {
    toast.dismiss(waiting);
    void queryClient.invalidateQueries({ queryKey: contentsKey(bucket) });
  }
}

/** A move that replaces nothing can be undone, so it just happens. */
export async function moveAtOnce(
  around: Surroundings,
  selection: FolderSelection,
  prefix: string,
): Promise<void> {
  const { bucket } = around;
  const body = { ...bucket, ...jobScope(selection), kind: 'move', to: { ...bucket, prefix } } as const;
  const job = await carryOut(around, await api('POST /jobs', { body }), 'Moving');
  if (!job) return;
  const undo = async (): Promise<void> => {
    const undoing = await api('POST /jobs/{id}/undo', { params: { id: job.id } });
    if (await carryOut(around, undoing, 'Moving back')) toast.success('Undone');
  };
  toastDone(
    `Moved ${count(job.counts.done, 'object')} to ${prefix ? `${keyLabel(prefix)}/` : bucket.bucket}`,
    undo,
  );
}
