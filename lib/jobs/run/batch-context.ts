import type { Database } from '@/lib/db/database';
import type { PurgeRule } from '@/lib/model/history/purge';
import type { BucketDetails } from '@/lib/model/schemas/bucket';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { Effect, Side, Step } from '../records/steps';

/** The context in which the steps of one batch are applied. */
export interface BatchContext {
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
  extraLeases?: [Bucket, string][];
  /** `breaks` has the ids of the shares whose versions the plan said it would purge. */
  purge?: PurgeRule & { bypassGovernance?: boolean; breaks: string[] };
}

/** Applies steps of one kind on one side. A `Problem` in the outcomes affects only its own step. */
export type Apply<S extends Step> = (
  steps: S[],
  bucket: Bucket,
  context: BatchContext,
) => Promise<Map<S, Effect | Error>>;
