import { parentOf } from './keys';
import type { Job, JobRequest } from './schemas/job';
import type { Retention } from './schemas/object';
import type { Selection } from './selection';

type Destination = NonNullable<Extract<JobRequest, { kind: 'copy' }>['to']>;

const taskKinds = ['scan'] as const;
export type TaskKindName = (typeof taskKinds)[number];

/** Whether a job is of a kind without rows, which changes nothing in storage and starts itself. */
export function isTask<T extends { kind: string }>(job: T): job is T & { kind: TaskKindName } {
  return taskKinds.some((name) => name === job.kind);
}

/** Whether its state or its counts can still change by themselves. */
export const isBusy = ({ state, stopping }: Job): boolean =>
  state === 'planning' || state === 'running' || stopping;

export function whyNoUndo({ kind, state, stopping, irreversible, undone }: Job): string | undefined {
  if (isTask({ kind })) return `A ${kind} changes nothing, so there is nothing to undo.`;
  if (irreversible) return `This job cannot be undone. ${irreversible}`;
  if ((state !== 'done' && state !== 'cancelled') || stopping)
    return 'A job can be undone once it is done or cancelled, and its last rows have ended.';
  if (undone === 'running') return 'This job is being undone already.';
  if (undone === 'wholly') return 'This job has been undone already. To apply it again, undo its undo.';
  return undefined;
}

export function selectionOf({ wholeBucket, prefix, keys = [], folders = [], except }: JobRequest): Selection {
  return { keys, folders: wholeBucket ? [''] : prefix === undefined ? folders : [prefix], except };
}

export function destinationOf(request: JobRequest): Destination | undefined {
  return 'to' in request ? request.to : undefined;
}

export function staysInBucket(request: JobRequest): boolean {
  const { connection, bucket } = destinationOf(request) ?? request;
  return connection === request.connection && bucket === request.bucket;
}

/** The job's own prefix, or the deepest folder that holds all that it names. */
export function rootOf(request: JobRequest): string {
  if (request.wholeBucket || request.prefix !== undefined) return request.prefix ?? '';
  const { keys, folders } = selectionOf(request);
  const [first = '', ...rest] = [...keys, ...folders].map(parentOf);
  let root = first;
  for (const folder of rest) while (!folder.startsWith(root)) root = parentOf(root);
  return root;
}

export function retentionOf(request: JobRequest): Retention | undefined {
  if (request.kind === 'retention') return { mode: request.mode, until: request.until };
  return request.kind === 'copy' ? request.retention : undefined;
}

export function locksCopies(request: JobRequest): boolean {
  return request.kind === 'copy' && Boolean(request.retention ?? request.legalHold);
}
