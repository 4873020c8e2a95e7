import type { Queries } from '@/lib/db/database';
import type { Permission } from '@/lib/model/access';
import type { JobRequest } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import type { Planning } from './planning';

type Buckets = Planning['buckets'];

interface Common<Request extends JobRequest> {
  /** The permissions that it takes on each key and folder that the request names. */
  needs(request: Request): Permission[];
  /** Refuses at once, before the job exists, what could never work. */
  check?(request: Request, buckets: Buckets): Promise<void>;
}

/** A kind of job that changes objects. It is planned as rows, reviewed, run and can be undone. */
export interface PlannedKind<Request extends JobRequest> extends Common<Request> {
  plan(request: Request, planning: Planning): Promise<void>;
  /** A reason beyond those that its steps give. */
  whyIrreversible?(request: Request): string | undefined;
  /** It may run only while its own bucket is versioned, even if its plan replaces nothing. */
  needsVersioning?(request: Request): boolean;
}

/** What a job without rows works with. */
export interface TaskRun {
  services: Services;
  buckets: Buckets;
  /** It is new for each try, so it can name that try's own records. */
  attemptId: string;
  signal: AbortSignal;
  /**
   * Makes a change in one transaction with the job's progress, and throws if the job was cancelled or taken over.
   * A call with `result` ends the job as done.
   */
  commit(
    progress: number,
    change: (transaction: Queries) => Promise<unknown>,
    result?: { bytes: number },
  ): Promise<unknown>;
}

/** A kind of job that changes nothing in storage. It has no rows and no review: it starts itself, and reports a count. */
export interface TaskKind<Request extends JobRequest> extends Common<Request> {
  run(request: Request, task: TaskRun): Promise<void>;
  /** The sentence that introduces the cause of a failure. */
  failed: string;
  /** Where only one may run for a bucket at a time: the refusal of a second. */
  alreadyRunning?: string;
}
