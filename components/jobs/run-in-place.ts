import type { QueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { keyLabel, placeLabel } from '@/components/context/key-label';
import { contentsKey } from '@/components/context/queries';
import { toastError } from '@/components/ui/error-view';
import { toastDone, toastWarning } from '@/components/ui/overlay/toasts';
import { api } from '@/lib/client/api';
import { count } from '@/lib/model/count';
import { destinationOf, locksCopies, selectionOf, staysInBucket } from '@/lib/model/job-scope';
import { parentOf, visibleText } from '@/lib/model/keys';
import { MiB } from '@/lib/model/objects/parts';
import type { Job, JobItem, RequestOf } from '@/lib/model/schemas/job';
import { jobPath } from './queries';
import { canStartUnseen, startWhenPlanned, waitWhile } from './start-when-planned';

export type SmallRequest = RequestOf<'copy' | 'move' | 'delete'>;

export interface InPlaceContext {
  queryClient: QueryClient;
  navigate: (path: string) => void;
  /** False once the person has cancelled. The job is then not started. */
  isWanted?: () => boolean;
  /** Called when every row is done. */
  onDone?: () => void;
}

/** Nothing was changed, because these keys have a namesake at the destination and the person has not chosen what to do. */
export class NamesTakenError extends Error {
  constructor(readonly keys: string[]) {
    super(
      `Nothing was changed, because ${count(keys.length, 'name')} at the destination ${keys.length === 1 ? 'is' : 'are'} taken.`,
    );
  }
}

const maxRows = 100;
const maxCopiedBytes = 10_240 * MiB;
const maxPlanningSeconds = 10;

const verbs = {
  copy: ['Copying', 'Copied'],
  move: ['Moving', 'Moved'],
  rename: ['Renaming', 'Renamed'],
  delete: ['Deleting', 'Deleted'],
} as const;

/** The words for a job while it runs, and when all of it is done. */
function wordsFor(request: SmallRequest, rows: number): { doing: string; did: string; done: string } {
  const { keys, folders } = selectionOf(request);
  const [only] = keys.length + folders.length === 1 && !request.except ? [...keys, ...folders] : [];
  const nameOf = (path: string): string => keyLabel(path) + (path.endsWith('/') ? '/' : '');
  const to = destinationOf(request);
  const path = to?.key ?? to?.prefix ?? '';
  const renames = request.kind === 'move' && (to?.key ?? request.prefix) !== undefined && only && path;
  const isRename = renames && staysInBucket(request) && parentOf(only) === parentOf(path);
  const [doing, did] = verbs[isRename ? 'rename' : request.kind];
  const place = isRename
    ? nameOf(path)
    : staysInBucket(request)
      ? visibleText(path) || `the top of ${request.bucket}`
      : placeLabel({ ...to, prefix: path });
  const what = only
    ? nameOf(only) + (folders.length > 0 ? ` (${count(rows, 'object')})` : '')
    : count(rows, 'object');
  return { doing: `${doing} ${what}`, did, done: `${did} ${what}${to ? ` to ${place}` : ''}` };
}

async function rowsOf(job: Job, state: 'skipped' | 'failed'): Promise<JobItem[]> {
  if (job.counts[state] === 0) return [];
  const query = { state, limit: maxRows };
  return (await api('GET /jobs/{id}/items', { params: { id: job.id }, query })).entries;
}

/** Waits for a started job, with a toast that shows it is running, and then refreshes what it has changed. */
async function follow({ queryClient }: InPlaceContext, started: Job, doing: string): Promise<Job> {
  const waiting = toast.loading(doing);
  const to = destinationOf(started.request);
  try {
    void queryClient.invalidateQueries({ queryKey: ['jobs'] });
    return await waitWhile('running', started);
  } finally {
    toast.dismiss(waiting);
    for (const queryKey of [contentsKey(started), ...(to ? [contentsKey(to)] : []), ['search'], ['jobs']])
      void queryClient.invalidateQueries({ queryKey });
  }
}

const causeOf = ([first]: JobItem[]): string =>
  first ? `${keyLabel(first.key)}: ${first.reason ?? ''}` : '';

const isComplete = ({ state, counts }: Job): boolean => state === 'done' && counts.done === counts.planned;

async function warnOfRest({ navigate }: InPlaceContext, job: Job, did: string): Promise<void> {
  const rest = [...(await rowsOf(job, 'failed')), ...(await rowsOf(job, 'skipped'))];
  const cause = job.error ?? (causeOf(rest) || `The job is ${job.state}.`);
  const { done, planned } = job.counts;
  toastWarning(`${did} ${done.toLocaleString('en')} of ${count(planned, 'object')}. ${cause}`, {
    label: 'Open the job',
    onClick: () => navigate(jobPath(job)),
  });
}

async function undo(context: InPlaceContext, { id }: Job): Promise<void> {
  const begun = await startWhenPlanned(await api('POST /jobs/{id}/undo', { params: { id } }));
  if (begun.state === 'planned') return context.navigate(jobPath(begun));
  const job = await follow(context, begun, 'Undoing');
  if (isComplete(job)) toastDone('Undone');
  else await warnOfRest(context, job, 'Undid the change to');
}

async function report(context: InPlaceContext, request: SmallRequest, started: Job): Promise<void> {
  const words = wordsFor(request, started.counts.planned);
  const job = await follow(context, started, words.doing);
  if (!isComplete(job)) return warnOfRest(context, job, words.did);
  context.onDone?.();
  toastDone(words.done, () => undo(context, job));
  for (const warning of job.warnings) toastWarning(warning);
}

/** Returns as soon as the plan is complete, or has turned out to be large. */
async function plan(body: SmallRequest): Promise<Job> {
  let job = await api('POST /jobs', { body });
  for (let seconds = 0; seconds < maxPlanningSeconds; seconds++) {
    if (job.state !== 'planning' || job.counts.planned > maxRows) break;
    job = await api('GET /jobs/{id}', { params: { id: job.id }, query: { wait: 1 } });
  }
  return job;
}

/**
 * Runs a small job that can be undone without leaving the page, and reports it in a toast with Undo. A large,
 * irreversible or surprising job opens its plan instead. Resolves once the job has started or its plan is shown.
 * Without `onConflict`, a taken name throws `NamesTakenError`.
 */
export async function runInPlace(context: InPlaceContext, request: SmallRequest): Promise<void> {
  const job = await plan(request);
  const params = { id: job.id };
  if (job.state === 'failed') throw new Error(job.error ?? 'The plan could not be made.');
  const isSmall =
    job.state === 'planned' &&
    job.counts.planned <= maxRows &&
    (request.kind === 'delete' || job.bytes.planned <= maxCopiedBytes);
  const skipped = isSmall ? await rowsOf(job, 'skipped') : [];
  const cancel = (): Promise<unknown> => api('POST /jobs/{id}/cancel', { params });
  if (context.isWanted?.() === false) return void (await cancel());

  // A folder that exists at the destination is merged, so its marker is no conflict.
  const taken = skipped.filter(({ nameTaken, key }) => nameTaken && !key.endsWith('/'));
  if (taken.length > 0 && request.kind !== 'delete' && !request.onConflict) {
    await cancel();
    throw new NamesTakenError(taken.map(({ key }) => request.to.key ?? key));
  }
  if (isSmall && skipped.length > 0 && job.totals.length === 0) {
    await cancel();
    return toastWarning(`Nothing was changed. ${causeOf(skipped)}`);
  }
  if (
    !isSmall ||
    !canStartUnseen(job) ||
    locksCopies(request) ||
    skipped.some(({ nameTaken }) => !nameTaken)
  ) {
    void context.queryClient.invalidateQueries({ queryKey: ['jobs'] });
    return context.navigate(jobPath(job));
  }
  const started = await api('POST /jobs/{id}/start', { params, body: {} });
  report(context, request, started).catch(toastError);
}
