import { stampOf, type VersionStamp } from '@/lib/model/history/version-stamp';
import { locksCopies, retentionOf, rootOf } from '@/lib/model/job-scope';
import { whyBadKey } from '@/lib/model/keys';
import type { RequestOf } from '@/lib/model/schemas/job';
import { noteOnClass } from '@/lib/storage/object/archive-restore';
import type { CurrentObject } from '@/lib/storage/read/current-objects';
import { nameTakenReason } from '../../records/job-items';
import type { CopyStep, Step } from '../../records/steps';
import type { PlanRow } from '../planning';

export type CopyRequest = RequestOf<'copy' | 'move'> | (RequestOf<'restore'> & Pick<RequestOf<'copy'>, 'to'>);

/** Returns the function from a source's key to its key at the destination. */
export function mappingOf(request: CopyRequest): (key: string) => string {
  const root = rootOf(request);
  return (key) => request.to.key ?? (request.to.prefix ?? '') + key.slice(root.length);
}

/** What planning has found out about the place that one object goes to. */
export interface Destination {
  key: string;
  /** The object that is there now. */
  expects: VersionStamp | null;
  /** It lies in the source's own bucket. */
  oneBucket: boolean;
  /** The job's selection names this key too. */
  isSelected: boolean;
}

function whyNotCopied(
  { kind, onConflict }: CopyRequest,
  { key, expects, oneBucket, isSelected }: Destination,
): string | undefined {
  if (key === '') return 'The top level of a bucket does not need a folder marker.';
  if (whyBadKey(key) ?? !expects) return whyBadKey(key);
  if (onConflict !== 'replace') return nameTakenReason;
  return oneBucket && kind !== 'restore' && isSelected
    ? 'The destination is itself one of this job’s sources.'
    : undefined;
}

function stepsOf(
  request: CopyRequest,
  object: CurrentObject,
  { key, expects, oneBucket }: Destination,
): Step[] {
  const { kind } = request;
  const version = stampOf(object);
  const copy: CopyStep = {
    do: 'copy',
    in: 'target',
    key,
    expects,
    from: { in: 'source', key: object.key, version },
    ...(kind !== 'restore' && { ofCurrent: true }),
    ...(kind === 'move' && oneBucket && { acl: 'source' }),
    ...(kind === 'restore' && expects && { acl: 'replaced' }),
    ...(request.keepEncryption && { keepEncryption: true }),
    ...(locksCopies(request) && {
      lock: {
        retention: retentionOf(request),
        legalHold: ('legalHold' in request && request.legalHold) || undefined,
      },
    }),
  };
  return kind === 'move' ? [copy, { do: 'delete', in: 'source', key: object.key, expects: version }] : [copy];
}

/** The row for one object of a copy, a move, or a restore to another place. `unreadable` is why its source cannot be read. */
export function copyRow(
  request: CopyRequest,
  object: CurrentObject,
  destination: Destination,
  unreadable?: string,
): PlanRow {
  const { kind } = request;
  const reason = whyNotCopied(request, destination) ?? unreadable;
  return {
    key: object.key,
    versionId: object.versionId,
    action: destination.expects && !reason ? 'replace' : kind === 'restore' ? 'bring-back' : kind,
    size: object.size,
    lastModified: object.lastModified,
    reason: reason ?? noteOnClass(object.storageClass),
    steps: reason ? [] : stepsOf(request, object, destination),
  };
}
