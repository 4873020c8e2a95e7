import { type Access, type Permission, whyForbidden } from './access';
import { parentOf } from './keys';
import type { Job, JobRequest } from './schemas/job';
import type { Retention } from './schemas/object';
import type { Selection } from './selection';

type Destination = NonNullable<Extract<JobRequest, { kind: 'copy' }>['to']>;

/** Whether its state or its counts can still change by themselves. */
export const isBusy = ({ state, stopping }: Job): boolean =>
  state === 'planning' || state === 'running' || stopping;

export function whyNoUndo({ kind, state, stopping, irreversible, undone }: Job): string | undefined {
  if (kind === 'scan') return 'A scan changes nothing, so there is nothing to undo.';
  if (irreversible) return `This job cannot be undone. ${irreversible}`;
  if ((state !== 'done' && state !== 'cancelled') || stopping)
    return 'A job can be undone once it is done or cancelled, and its last rows have ended.';
  if (undone === 'running') return 'This job is being undone already.';
  if (undone === 'wholly') return 'This job has been undone already. To apply it again, undo its undo.';
  return undefined;
}

export function selectionOf({ wholeBucket, prefix, keys = [], folders = [] }: JobRequest): Selection {
  return { keys, folders: wholeBucket ? [''] : prefix === undefined ? folders : [prefix] };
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

export function whyBadJob(request: JobRequest): string | undefined {
  const { prefix, keys, folders, wholeBucket } = request;
  if ([prefix, keys ?? folders, wholeBucket].filter((given) => given !== undefined).length !== 1) {
    return 'Give exactly one of prefix, keys (or folders), and wholeBucket: true.';
  }
  if (request.kind === 'scan' && !wholeBucket) return 'A scan covers a whole bucket.';
  const to = destinationOf(request);
  if (to?.key !== undefined && (keys?.length !== 1 || folders))
    return '`to.key` renames one object, so give exactly one of `keys`.';
  if (to && to.key === undefined && to.prefix === undefined && !wholeBucket)
    return 'Give `to.prefix` (empty for the top) or `to.key`.';
  if (request.kind === 'purge') {
    const { what, keep, olderThan, spareDeleted, deleteBucket } = request;
    if (keep !== undefined && what !== 'noncurrent') return '`keep` goes only with what: "noncurrent".';
    if (spareDeleted && what !== 'noncurrent') return '`spareDeleted` goes only with what: "noncurrent".';
    if (olderThan !== undefined && what !== 'noncurrent' && what !== 'uploads')
      return '`olderThan` goes only with what: "noncurrent" or "uploads".';
    if (deleteBucket && (what !== 'all' || !wholeBucket))
      return '`deleteBucket` goes only with what: "all" and wholeBucket: true.';
  }
  if (request.kind === 'metadata') {
    const { headers, metadata, tags, storageClass, fixContentTypes } = request;
    if (!storageClass && !fixContentTypes && Object.keys({ ...headers, ...metadata, ...tags }).length === 0)
      return 'Say what to change.';
  }
  return undefined;
}

function sourcePermissions(request: JobRequest): Permission[] {
  switch (request.kind) {
    case 'restore':
      return request.to ? ['object:read'] : ['object:write', 'object:delete'];
    case 'undelete':
    case 'metadata':
      return ['object:write'];
    case 'delete':
    case 'move':
      return ['object:delete'];
    case 'copy':
      return ['object:read'];
    case 'scan':
      return ['bucket:scan'];
    case 'legal-hold':
      return ['object:protect'];
    case 'retention':
      return ['object:protect', ...(request.bypassGovernance ? ['governance:bypass' as const] : [])];
    case 'purge':
      return ['version:delete', ...(request.bypassGovernance ? ['governance:bypass' as const] : [])];
  }
}

/** Source and destination both. The runner asks again for every key, with the rights that the owner has by then. */
export function whyNoJob(access: Access, request: JobRequest): string | undefined {
  const { connection, bucket } = request;
  const { keys, folders } = selectionOf(request);
  const to = destinationOf(request);
  for (const permission of sourcePermissions(request)) {
    for (const path of [...keys, ...folders]) {
      const reason = whyForbidden(access, permission, { connection, bucket, path });
      if (reason) return reason;
    }
  }
  return (
    to &&
    whyForbidden(access, locksCopies(request) ? 'object:protect' : 'object:write', {
      connection: to.connection,
      bucket: to.bucket,
      path: to.key ?? to.prefix ?? '',
    })
  );
}
