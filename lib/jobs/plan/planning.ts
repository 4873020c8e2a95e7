import type { Database } from '@/lib/db/database';
import type { Stack } from '@/lib/model/history/purge';
import { Problem } from '@/lib/model/problem';
import type { JobAction } from '@/lib/model/schemas/job';
import { hasMfaDelete } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { StorageClock } from '@/lib/storage/connection/storage-clock';
import type { Side, Step, StoredReview } from '../records/steps';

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

export function missingRow(key: string, action: PlanRow['action']): PlanRow {
  return { key, versionId: null, action, size: 0, steps: [], reason: 'There is no such object.' };
}

/** For a job that removes versions or markers by their id. */
export async function refuseIfMfaDelete(bucket: Bucket): Promise<void> {
  if (!(await hasMfaDelete(bucket))) return;
  throw new Problem(
    'unsupported',
    'This bucket has MFA delete, and one MFA code is not valid for long enough to run a job. Remove versions and markers one at a time.',
  );
}
