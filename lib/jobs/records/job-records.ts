import type { Selectable, SelectQueryBuilder } from 'kysely';
import { type Caller, callerById } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { count } from '@/lib/model/count';
import { Problem } from '@/lib/model/problem';
import type { Job, JobAction, JobRequest, Review } from '@/lib/model/schemas/job';
import type { AuthServices } from '@/lib/services';
import type { StoredReview } from './steps';

export interface JobRecord {
  job: Job;
  ownerId: string;
  review: StoredReview;
}

export const emptyReview: StoredReview = {
  totals: [],
  notes: [],
  warnings: [],
  caution: null,
  irreversible: null,
  deletedFilesLost: 0,
  shares: [],
  breaksShares: false,
  clockOffsetSeconds: 0,
  countsOnVersions: [],
};

type Row = Selectable<Schema['jobs']> & { claimed_batch: number | null };

/** One statement reads a job and whether rows are in flight, so `stopping: false` always comes with the final counts. */
export function selectJobs(db: Database): SelectQueryBuilder<Schema, 'jobs', Row> {
  return db
    .selectFrom('jobs')
    .selectAll()
    .select(({ selectFrom }) =>
      selectFrom('job_batches')
        .select('first_item')
        .whereRef('job_id', '=', 'jobs.id')
        .where('job_batches.state', '=', 'claimed')
        .limit(1)
        .as('claimed_batch'),
    );
}

/** The fields that depend on the job's undos are left empty. `withUndoState` fills them in. */
export function recordOf(row: Row): JobRecord {
  const request = JSON.parse(row.request) as JobRequest;
  const review = { ...emptyReview, ...(JSON.parse(row.review) as Partial<StoredReview>) };
  const { id, owner, state, error, planned, done, skipped, failed } = row;
  const { countsOnVersions, earlierUndos, irreversible, ...shown } = review;
  const lost = review.deletedFilesLost;
  const job: Job = {
    id,
    kind: row.undo_of ? 'undo' : request.kind,
    state: state as Job['state'],
    connection: request.connection,
    bucket: request.bucket,
    request,
    stopping: (state === 'paused' || state === 'cancelled') && row.claimed_batch !== null,
    undoOf: row.undo_of,
    undoneBy: null,
    undone: null,
    owner,
    counts: { planned, done, skipped, failed },
    bytes: { planned: row.bytes, settled: row.bytes_settled },
    ...shown,
    irreversible:
      lost > 0 ? `${irreversible} ${count(lost, 'deleted file')} can never be recovered.` : irreversible,
    error,
    createdAt: row.created_at,
    startedAt: row.started_at,
    finishedAt: row.finished_at,
  };
  return { job, ownerId: row.owner_id, review };
}

export async function readJob(db: Database, id: string): Promise<JobRecord> {
  const row = await selectJobs(db).where('id', '=', id).executeTakeFirst();
  if (!row) throw new Problem('not-found', 'There is no such job.');
  return recordOf(row);
}

/** The job's owner, with their current permissions. */
export async function ownerOf(services: AuthServices, { ownerId }: JobRecord): Promise<Caller> {
  const owner = await callerById(services, ownerId);
  if (!owner)
    throw new Problem(
      'forbidden',
      'The job’s owner has been disabled or removed, or its token is no longer valid.',
    );
  return owner;
}

/** Counts the rows of a job that is not running. Returns the columns to update, with the totals of what will run. */
export async function recount(
  db: Pick<Database, 'selectFrom'>,
  id: string,
): Promise<
  { columns: Job['counts'] & { bytes: number; bytes_settled: number } } & Pick<
    Review,
    'totals' | 'deletedFilesLost'
  >
> {
  const groups = await db
    .selectFrom('job_items')
    .select(({ fn, cast }) => [
      'action',
      'state',
      fn.countAll<number>().as('count'),
      cast<number>(fn.sum('size'), 'bigint').as('bytes'),
      cast<number>(fn.sum('ends_deleted_file'), 'bigint').as('deletedFiles'),
    ])
    .where('job_id', '=', id)
    .groupBy(['action', 'state'])
    .orderBy('action')
    .execute();
  const sum = (field: 'count' | 'bytes' | 'deletedFiles', ...states: string[]): number =>
    groups.reduce(
      (total, group) => total + (states.length === 0 || states.includes(group.state) ? group[field] : 0),
      0,
    );
  return {
    columns: {
      planned: sum('count'),
      done: sum('count', 'done'),
      skipped: sum('count', 'skipped', 'left-out'),
      failed: sum('count', 'failed'),
      bytes: sum('bytes'),
      bytes_settled: sum('bytes') - sum('bytes', 'planned'),
    },
    deletedFilesLost: sum('deletedFiles', 'planned'),
    totals: groups
      .filter(({ state }) => state === 'planned')
      .map((group) => ({ action: group.action as JobAction, count: group.count, bytes: group.bytes })),
  };
}
