import type { Database } from '@/lib/db/database';
import type { Judgement, PurgeRule, Stack } from '@/lib/model/history/purge';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { JobAction, Review } from '@/lib/model/schemas/job';
import type { Seen } from '@/lib/model/history/version-stamp';
import type { Attributes } from '@/lib/storage/object/attributes';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { Lock } from '@/lib/storage/object/protection';
import type { StorageClock } from '@/lib/storage/connection/storage-clock';

/** The job's own bucket, or its destination. */
export type Side = 'source' | 'target';

interface Place {
  in: Side;
  key: string;
}

/** Where the content that a step removes or replaces lives on. This is checked when the step runs. */
export interface KeptCopy extends Place {
  version?: Seen;
  /** It must be the current version there. Otherwise any version will do, and only if this one is removed permanently. */
  mustBeCurrent?: true;
}

export interface CopyStep extends Place {
  do: 'copy';
  expects: Seen | null;
  from: Place & { version: Seen };
  /** The source must still be the current version. */
  ofCurrent?: true;
  /** Whose ACL the copy takes. Without this it is private. */
  acl?: 'source' | 'replaced';
  keptAs?: KeptCopy;
  lock?: Lock;
}

export interface DeleteStep extends Place {
  do: 'delete';
  expects: Seen;
  keptAs?: KeptCopy;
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
  version: Seen;
  /** Both name the same one of the two locks. */
  before: Lock;
  after: Lock;
}

/** One change, with the state that it expects. Plans are stored, so these shapes are only ever added to. */
export type Step = CopyStep | DeleteStep | UnmarkStep | EditStep | PurgeStep | AbortStep | LockStep;

/** A step that writes or deletes a key's current version. */
export type WriteStep = CopyStep | DeleteStep | EditStep;

/** Whether this step ends content that only a history could give back. A moved file lives on in its copy. */
export function displaces(step: Step, index: number): boolean {
  return (step.do === 'copy' || step.do === 'delete') && step.expects !== null && !step.keptAs && index === 0;
}

/** What a step left behind. */
export interface Effect {
  /** The version that a copy made. */
  made?: Seen;
  markerId?: string;
  revision?: string;
  /** The version that an edit wrote. */
  written?: string;
  warning?: string;
  /** The step destroyed content that its plan did not announce, and this says so. */
  loss?: string;
}

export interface PlanRow {
  key: string;
  versionId: string | null;
  action: JobAction;
  size: number;
  /** By storage's clock. */
  lastModified?: string;
  /** Without steps, the row is skipped for its reason. Two steps move content: the first brings it, the second removes it. */
  steps: Step[];
  reason?: string;
  /** In an undo: the number of the row that this one takes back. */
  undoes?: number;
}

/** What a plan found, as it is stored. */
export interface StoredReview extends Review {
  /** The sides whose versioning the plan counted on. */
  countsOnVersions: Side[];
  /** For an undo: how many undos of the same job had been started when it was planned. Release 0.1.0 did not store it. */
  earlierUndos?: number;
}

export interface Planning {
  db: Database;
  buckets: Record<Side, Bucket>;
  /** The clock of the job's own bucket. */
  clock: StorageClock;
  /** For the planner to add to. */
  review: Pick<StoredReview, 'shares' | 'breaksShares' | 'earlierUndos'>;
  /** Rows of one key are added in one call, so that they run together and in this order. They can come in groups. */
  add(rows: PlanRow[] | AsyncIterable<PlanRow[]>): Promise<void>;
  note(text: string): void;
  stack<Item>(): Stack<Item>;
}

/** What the steps of one batch are applied with. */
export interface Applying {
  db: Database;
  buckets: Record<Side, Bucket>;
  /** As it was when the batch began. */
  versioning: Record<Side, BucketDetails['versioning']>;
  /** Where the confirmed plan said that what is deleted or replaced is lost. */
  permanentIn: Side[];
  /** An earlier try may have made some of these steps without recording it. */
  again: boolean;
  isStopped(): boolean;
  /** Call it before a step changes anything. It throws if the job has been stopped and the step's row has not begun. */
  begin(step: Step): void;
  /** Other keys to lease along with those of the steps. */
  alsoHold?: [Bucket, string][];
  /** `breaks` has the ids of the shares whose versions the plan said it would purge. */
  purge?: PurgeRule & { bypassGovernance?: boolean; breaks: string[] };
}

/** Applies steps of one kind on one side. A `Problem` as an outcome is that step's alone. */
export type Apply<S extends Step> = (
  steps: S[],
  bucket: Bucket,
  applying: Applying,
) => Promise<Map<S, Effect | Error>>;
