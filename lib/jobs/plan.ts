import type { Database } from '@/lib/db/database';
import type { PurgeRule } from '@/lib/model/history';
import type { JobAction } from '@/lib/model/schemas/job';
import type { Seen } from '@/lib/model/seen';
import type { Attributes } from '@/lib/storage/attributes';
import type { Bucket } from '@/lib/storage/connection';
import type { Lock } from '@/lib/storage/protection';

/** The job's own bucket, or its destination. */
export type Side = 'source' | 'target';

interface Place {
  in: Side;
  key: string;
}

export interface CopyStep extends Place {
  do: 'copy';
  expects: Seen | null;
  from: Place & { version: Seen };
  /** The source must still be the current version. */
  ofCurrent?: true;
  /** Its source is about to go, so its content is checked. */
  verify?: true;
  lock?: Lock;
}

export interface DeleteStep extends Place {
  do: 'delete';
  expects: Seen;
}

export interface UnmarkStep extends Place {
  do: 'unmark';
  /** The marker on top. */
  markerId: string;
  reveals: Seen;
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
  version: Seen;
}

export interface AbortStep extends Place {
  do: 'abort';
  uploadId: string;
}

export interface LockStep extends Place {
  do: 'lock';
  version: Seen;
  /** Both name the same one of the two locks. */
  before: Lock;
  after: Lock;
}

/** One change, with the state that it expects. Plans are stored, so these shapes are only ever added to. */
export type Step = CopyStep | DeleteStep | UnmarkStep | EditStep | PurgeStep | AbortStep | LockStep;

/** What a step left behind. */
export interface Effect {
  /** The version that a copy made. */
  made?: Seen;
  markerId?: string;
  revision?: string;
  /** The version that an edit wrote. */
  written?: string;
  warning?: string;
}

export interface PlanRow {
  key: string;
  versionId: string | null;
  action: JobAction;
  size: number;
  /** Without steps, the row is skipped for its reason. */
  steps: Step[];
  reason?: string;
}

export interface Planning {
  db: Database;
  buckets: Record<Side, Bucket>;
  /** Whether what is replaced or deleted there stays in the history. */
  versioned: Record<Side, boolean>;
  /** Rows of one key are added in one call, so that they run together and in this order. */
  add(rows: PlanRow[]): Promise<void>;
  note(text: string): void;
}

/** What the steps of one batch are applied with. */
export interface Applying {
  db: Database;
  buckets: Record<Side, Bucket>;
  /** An earlier try may have made some of these steps without recording it. */
  again: boolean;
  purge?: PurgeRule & { bypassGovernance?: boolean };
}

/** Applies steps of one kind on one side. A `Problem` as an outcome is that step's alone. */
export type Apply<S extends Step> = (
  steps: S[],
  bucket: Bucket,
  applying: Applying,
) => Promise<Map<S, Effect | Error>>;
