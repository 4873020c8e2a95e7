import { placeLabel } from '@/components/context/key-label';
import { bucketPage } from '@/lib/client/address';
import { count } from '@/lib/model/count';
import { destinationOf, isTask, rootOf, selectionOf, type TaskKindName } from '@/lib/model/job-scope';
import type { Job, JobAction, JobItem, JobRequest, RequestOf } from '@/lib/model/schemas/job';

export const jobKindLabels: Record<JobRequest['kind'], string> = {
  restore: 'Restore',
  undelete: 'Undelete',
  delete: 'Delete',
  purge: 'Purge',
  copy: 'Copy',
  move: 'Move',
  metadata: 'Edit attributes',
  scan: 'Scan',
  retention: 'Set retention',
  'legal-hold': 'Legal hold',
};

/** What the page of a job without rows shows: its progress, and a link to its result. */
export const taskLabels: Record<
  TaskKindName,
  { progress: (done: number) => string; result: string; resultPage: (job: Job) => string }
> = {
  scan: {
    progress: (done) => `Read ${done.toLocaleString('en')} versions and delete markers`,
    result: 'See the bucket’s usage',
    resultPage: (job) => bucketPage(job, 'usage'),
  },
};

export const purgeLabels = {
  noncurrent: 'Old versions',
  markers: 'Orphaned delete markers',
  uploads: 'Incomplete uploads',
  all: 'Everything',
} as const;

export const jobActionLabels = {
  'bring-back': { label: 'Bring back', tone: 'accent' },
  revert: { label: 'Revert', tone: 'notice' },
  remove: { label: 'Remove', tone: 'danger' },
  undelete: { label: 'Undelete', tone: 'accent' },
  delete: { label: 'Delete', tone: 'danger' },
  purge: { label: 'Purge', tone: 'danger' },
  abort: { label: 'Abort', tone: 'danger' },
  copy: { label: 'Copy', tone: 'accent' },
  replace: { label: 'Replace', tone: 'notice' },
  move: { label: 'Move', tone: 'accent' },
  edit: { label: 'Edit', tone: 'notice' },
  retain: { label: 'Retain', tone: 'accent' },
  shorten: { label: 'Shorten', tone: 'danger' },
  hold: { label: 'Hold', tone: 'accent' },
  lift: { label: 'Lift hold', tone: 'danger' },
} as const satisfies Record<JobAction, object>;

export const rowStateLabels: Record<JobItem['state'], string> = {
  planned: 'To do',
  done: 'Done',
  skipped: 'Skipped',
  failed: 'Failed',
};

export const jobStateLabels = {
  planning: { label: 'Planning', tone: 'neutral' },
  planned: { label: 'To review', tone: 'notice' },
  running: { label: 'Running', tone: 'accent' },
  paused: { label: 'Paused', tone: 'notice' },
  done: { label: 'Done', tone: 'accent' },
  failed: { label: 'Failed', tone: 'danger' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
} as const satisfies Record<Job['state'], object>;

const undoStateLabels = { running: 'Being undone', partly: 'Partly undone', wholly: 'Undone' };

/** Only a job that did all that it planned is simply "Done". */
export function jobStateLabel({ kind, state, stopping, counts, error, undone, request, startedAt }: Job): {
  label: string;
  tone: 'neutral' | 'notice' | 'accent' | 'danger';
} {
  if (stopping) return { label: 'Stopping', tone: 'notice' };
  if (error && (state === 'running' || state === 'planning')) return { label: 'Waiting', tone: 'danger' };
  if (isTask({ kind })) {
    if (state !== 'planning') return jobStateLabels[state];
    return startedAt ? jobStateLabels.running : { label: 'Queued', tone: 'neutral' };
  }
  if (undone) return { label: undoStateLabels[undone], tone: 'neutral' };
  if (state !== 'done') return jobStateLabels[state];
  if (counts.failed > 0 && counts.done === 0) return jobStateLabels.failed;
  if (counts.failed > 0 || error) return { label: 'Done, with failures', tone: 'danger' };
  if (request.kind === 'purge' && request.deleteBucket) return jobStateLabels.done;
  if (counts.done === 0 && counts.planned > 0) return { label: 'Nothing done', tone: 'notice' };
  if (counts.done === 0) return { label: 'Nothing to do', tone: 'neutral' };
  return counts.skipped > 0 ? { label: 'Done, some skipped', tone: 'notice' } : jobStateLabels.done;
}

function requestTitle(request: JobRequest): string {
  if (request.kind === 'legal-hold') return request.on ? 'Place legal hold' : 'Lift legal hold';
  if (request.kind !== 'purge') return jobKindLabels[request.kind];
  return request.deleteBucket
    ? 'Empty and delete bucket'
    : `Purge ${purgeLabels[request.what].toLowerCase()}`;
}

export function jobTitle({ request, undoOf }: Job): string {
  return undoOf ? `Undo: ${requestTitle(request).toLowerCase()}` : requestTitle(request);
}

function purgeResult(
  { what, deleteBucket }: RequestOf<'purge'>,
  { counts: { done }, state, error }: Job,
): string {
  if (what === 'markers') return `Removed ${count(done, 'orphaned delete marker')}`;
  if (what === 'uploads') return `Aborted ${count(done, 'incomplete upload')}`;
  const bucket = deleteBucket && state === 'done' && !error ? ' and the bucket' : '';
  return `Permanently deleted ${count(done, what === 'all' ? 'version' : 'old version')}${bucket}`;
}

/** What a job did, once it has ended. Until then, or if it changed nothing, this is its title. */
export function jobResult(job: Job): string {
  const { request, state, counts, undoOf, irreversible } = job;
  const hasEnded = state === 'done' || (state === 'cancelled' && !isTask(job));
  if (!hasEnded || counts.done === 0) return jobTitle(job);
  const [files, versions] = [count(counts.done, 'file'), count(counts.done, 'version')];
  if (undoOf) return `Undid “${requestTitle(request)}” for ${files}`;
  switch (request.kind) {
    case 'restore':
      return `Restored ${files}`;
    case 'undelete':
      return `Undeleted ${files}`;
    case 'delete':
      return `${irreversible ? 'Permanently deleted' : 'Deleted'} ${files}`;
    case 'purge':
      return purgeResult(request, job);
    case 'copy':
      return `Copied ${files}`;
    case 'move':
      return `Moved ${files}`;
    case 'metadata':
      return `Edited the attributes of ${files}`;
    case 'retention':
      return `Set retention on ${versions}`;
    case 'legal-hold':
      return request.on ? `Placed legal hold on ${versions}` : `Lifted legal hold from ${versions}`;
    case 'scan':
      return `Scanned ${versions}`;
  }
}

export function jobSubject({ request }: Job): string {
  const { keys, folders } = selectionOf(request);
  const [only, ...more] = [...keys, ...folders];
  const place = (prefix: string | undefined): string => placeLabel({ ...request, prefix });
  const leftOut = (request.except?.keys?.length ?? 0) + (request.except?.folders?.length ?? 0);
  if (leftOut > 0 && more.length === 0) return `${place(only)}, except ${count(leftOut, 'item')}`;
  return more.length === 0 ? place(only) : `${count(more.length + 1, 'item')} in ${place(rootOf(request))}`;
}

export function jobDestination({ request }: Job): string | undefined {
  const to = destinationOf(request);
  return to && placeLabel({ ...to, prefix: to.key ?? to.prefix });
}

export const finishedRows = ({ counts }: Job): number => counts.done + counts.skipped + counts.failed;
