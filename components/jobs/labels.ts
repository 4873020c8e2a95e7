import { bucketPage } from '@/lib/client/address';
import { destinationOf, isTask, rootOf, selectionOf, type TaskKindName } from '@/lib/model/job-scope';
import { visibleText } from '@/lib/model/keys';
import type { Job, JobAction, JobItem, JobRequest } from '@/lib/model/schemas/job';

const kinds: Record<JobRequest['kind'], string> = {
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
    progress: (done) => `Read ${done.toLocaleString('en')} versions and markers`,
    result: 'See the bucket’s usage',
    resultPage: (job) => bucketPage(job, 'usage'),
  },
};

export const purgeLabels = {
  noncurrent: 'Old versions',
  markers: 'Lone delete markers',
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

const states = {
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
export function jobStateLabel({ kind, state, stopping, counts, error, undone, request }: Job): {
  label: string;
  tone: 'neutral' | 'notice' | 'accent' | 'danger';
} {
  if (stopping) return { label: 'Stopping', tone: 'notice' };
  if (error && (state === 'running' || state === 'planning')) return { label: 'Waiting', tone: 'danger' };
  if (isTask({ kind })) return states[state === 'planning' ? 'running' : state];
  if (undone) return { label: undoStateLabels[undone], tone: 'neutral' };
  if (state !== 'done') return states[state];
  if (counts.failed > 0 && counts.done === 0) return states.failed;
  if (counts.failed > 0 || error) return { label: 'Done, with failures', tone: 'danger' };
  if (request.kind === 'purge' && request.deleteBucket) return states.done;
  if (counts.done === 0 && counts.planned > 0) return { label: 'Nothing done', tone: 'notice' };
  if (counts.done === 0) return { label: 'Nothing to do', tone: 'neutral' };
  return counts.skipped > 0 ? { label: 'Done, some skipped', tone: 'notice' } : states.done;
}

export function jobTitle({ request, undoOf }: Job): string {
  const kind =
    request.kind === 'purge' ? `Purge ${purgeLabels[request.what].toLowerCase()}` : kinds[request.kind];
  return undoOf ? `Undo: ${kind.toLowerCase()}` : kind;
}

export function jobSubject({ request }: Job): string {
  const { keys, folders } = selectionOf(request);
  const [only, ...more] = [...keys, ...folders];
  const place = (path: string): string => `${request.bucket}/${visibleText(path)}`;
  return more.length === 0
    ? place(only ?? '')
    : `${(more.length + 1).toLocaleString('en')} items in ${place(rootOf(request))}`;
}

export function jobDestination({ request }: Job): string | undefined {
  const to = destinationOf(request);
  return (
    to &&
    `${to.connection === request.connection ? '' : `${to.connection}: `}${to.bucket}/${visibleText(to.key ?? to.prefix ?? '')}`
  );
}

export const finishedRows = ({ counts }: Job): number => counts.done + counts.skipped + counts.failed;
