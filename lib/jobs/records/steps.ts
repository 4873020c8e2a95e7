import { isDeepStrictEqual } from 'node:util';
import type { Permission } from '@/lib/model/access';
import type { Judgement } from '@/lib/model/history/purge';
import type { VersionStamp } from '@/lib/model/history/version-stamp';
import { activeRetention } from '@/lib/model/objects/lock';
import type { Review } from '@/lib/model/schemas/job';
import type { Attributes } from '@/lib/storage/object/attributes';
import type { Lock, Protection } from '@/lib/storage/object/protection';
import type { ObjectState } from '@/lib/storage/read/object-state';

/** The job's own bucket, or its destination. */
export type Side = 'source' | 'target';

interface Place {
  in: Side;
  key: string;
}

/** Where the content that a step removes or replaces lives on. This is checked when the step runs. */
export interface KeptCopy extends Place {
  version?: VersionStamp;
  /** It must be the current version there. Otherwise any version will do, and only if this one is removed permanently. */
  mustBeCurrent?: true;
}

export interface CopyStep extends Place {
  do: 'copy';
  expects: VersionStamp | null;
  from: Place & { version: VersionStamp };
  /** The source must still be the current version. */
  ofCurrent?: true;
  /** Whose ACL the copy takes. Without this it is private. */
  acl?: 'source' | 'replaced';
  keptAs?: KeptCopy;
  lock?: Lock;
  /** The copy is encrypted as its source is, and not by the default of its bucket. */
  keepEncryption?: true;
}

export interface DeleteStep extends Place {
  do: 'delete';
  expects: VersionStamp;
  keptAs?: KeptCopy;
}

export interface UnmarkStep extends Place {
  do: 'unmark';
  /** The marker on top. */
  markerId: string;
  reveals: VersionStamp;
}

export interface EditStep extends Place {
  do: 'edit';
  revision: string;
  etag: string;
  size: number;
  before: Attributes;
  after: Attributes;
}

export interface PurgeStep extends Place {
  do: 'purge';
  version: VersionStamp;
  /** The plan said that a deleted file is lost with this version. */
  endsDeletedFile?: true;
  /** Deep in a long history: the entry directly above, after which a listing can begin. */
  under?: Judgement['under'];
}

export interface AbortStep extends Place {
  do: 'abort';
  uploadId: string;
}

export interface LockStep extends Place {
  do: 'lock';
  version: VersionStamp;
  /** Both name the same one of the two locks. */
  before: Lock;
  after: Lock;
}

/** One change, with the state that it expects. Plans are stored, so these shapes are only ever added to. */
export type Step = CopyStep | DeleteStep | UnmarkStep | EditStep | PurgeStep | AbortStep | LockStep;

/**
 * What each kind of step takes, and whether it can destroy content. A plan with a step that `always` does must be
 * confirmed. A step that does so `unless-versioned` runs under the guard for last copies.
 */
export const stepKinds = {
  copy: { needs: 'object:write', destroys: 'unless-versioned' },
  delete: { needs: 'object:delete', destroys: 'unless-versioned' },
  edit: { needs: 'object:write', destroys: 'unless-versioned' },
  unmark: { needs: 'object:write', destroys: 'never' },
  lock: { needs: 'object:protect', destroys: 'never' },
  purge: { needs: 'version:delete', destroys: 'always' },
  abort: { needs: 'upload:abort', destroys: 'always' },
} as const satisfies Record<
  Step['do'],
  { needs: Permission; destroys: 'never' | 'unless-versioned' | 'always' }
>;

type WriteName = {
  [Name in Step['do']]: (typeof stepKinds)[Name]['destroys'] extends 'unless-versioned' ? Name : never;
}[Step['do']];

/** A step that writes or deletes a key's current version. */
export type WriteStep = Extract<Step, { do: WriteName }>;

export const isWrite = (step: Step): step is WriteStep => stepKinds[step.do].destroys === 'unless-versioned';

/** Whether this step ends content that only a history could give back. A moved file lives on in its copy. */
export function displaces(step: Step, index: number): boolean {
  return isWrite(step) && step.do !== 'edit' && step.expects !== null && !step.keptAs && index === 0;
}

/** The result of a step that was applied. */
export interface Effect {
  /** The version that a copy made. */
  made?: VersionStamp;
  markerId?: string;
  revision?: string;
  /** The version that an edit wrote. */
  written?: string;
  warning?: string;
  /** The step destroyed content that its plan did not announce, and this says so. */
  loss?: string;
}

/** What a plan found, as it is stored. */
export interface StoredReview extends Review {
  /** The sides on which the plan relies on versioning being enabled. */
  countsOnVersions: Side[];
  /** For an undo: how many undos of the same job had been started when it was planned. Release 0.1.0 did not store it. */
  earlierUndos?: number;
}

/** Retention that has run out counts as none. */
export function hasLock(found: Protection, { retention, legalHold }: Lock): boolean {
  const now = new Date();
  return retention === undefined
    ? found.legalHold === legalHold
    : isDeepStrictEqual(activeRetention(found.retention, now), activeRetention(retention, now));
}

/** Rewriting an object that was uploaded in parts, or under KMS, gives it another ETag, and then only the size can tell. */
export function hasBytesOf({ etag, size, before }: EditStep, current: ObjectState): boolean {
  const underKms = [before.placement, current.head].some((of) =>
    of?.ServerSideEncryption?.startsWith('aws:kms'),
  );
  const mayDiffer = etag.includes('-') || underKms;
  return current.size === size && (current.etag === etag || mayDiffer);
}
