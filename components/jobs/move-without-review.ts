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
import { startWhenPlanned, waitWhile } from './start-when-planned';

interface MoveContext {
  bucket: BucketRef;
  queryClient: QueryClient;
  navigate: (path: string) => void;
}

/** An accidental drag must not move more objects than this without a review. */
const maxRowsWithoutReview = 1000;

/**
 * Runs a job to its end. If it needs a review or some rows fail, shows a toast that links to it and returns
 * undefined.
 */
async function runToEnd(
  { bucket, queryClient, navigate }: MoveContext,
  begun: Job,
  doing: string,
): Promise<Job | undefined> {
  const waiting = toast.loading(doing);
  try {
    let job = await waitWhile('planning', begun);
    if (job.counts.planned <= maxRowsWithoutReview || job.undoOf) job = await startWhenPlanned(job);
    void queryClient.invalidateQueries({ queryKey: ['jobs'] });
    job = await waitWhile('running', job);
    const { planned, done } = job.counts;
    if (job.state === 'done' && done === planned) return job;
    const text =
      job.state === 'planned' && job.totals.length > 0
        ? `Nothing has moved yet: ${count(planned, 'object')} would, so look at the plan first.`
        : (job.error ??
          `Moved ${done.toLocaleString('en')} of ${count(planned, 'object')}. The rest stay where they were.`);
    toast.warning(text, {
      duration: Infinity,
      action: { label: 'Open the job', onClick: () => navigate(jobPath(job)) },
    });
    return undefined;
  } finally {
    toast.dismiss(waiting);
    void queryClient.invalidateQueries({ queryKey: contentsKey(bucket) });
  }
}

/** Starts a move without a review. It replaces nothing, so it can be undone. */
export async function moveWithoutReview(
  context: MoveContext,
  selection: FolderSelection,
  prefix: string,
): Promise<void> {
  const { bucket } = context;
  const body = { ...bucket, ...jobScope(selection), kind: 'move', to: { ...bucket, prefix } } as const;
  const job = await runToEnd(context, await api('POST /jobs', { body }), 'Moving');
  if (!job) return;
  const undo = async (): Promise<void> => {
    const undoing = await api('POST /jobs/{id}/undo', { params: { id: job.id } });
    if (await runToEnd(context, undoing, 'Moving back')) toast.success('Undone');
  };
  toastDone(
    `Moved ${count(job.counts.done, 'object')} to ${prefix ? `${keyLabel(prefix)}/` : bucket.bucket}`,
    undo,
  );
}
