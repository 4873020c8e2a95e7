import type { Database } from '@/lib/db/database';
import type { Job } from '@/lib/model/schemas/job';

/** An undo that was started, with the undos of it in turn. */
export interface StartedUndo {
  id: string;
  state: string;
  startedAt: string | null;
  planned: number;
  done: number;
  /** Whether rows are in flight. */
  inFlight: boolean;
  /** Whether a row changed something, if only by getting halfway. */
  hasChanged: boolean;
  undos: StartedUndo[];
}

/** For each of these jobs, oldest first. */
export async function startedUndos(db: Database, ids: string[]): Promise<Map<string, StartedUndo[]>> {
  const undos = new Map<string, StartedUndo[]>();
  if (ids.length === 0) return undos;
  const rows = await db
    .selectFrom('jobs')
    .select(({ selectFrom }) => [
      'id',
      'undo_of',
      'state',
      'started_at as startedAt',
      'planned',
      'done',
      selectFrom('job_batches')
        .select('first_item')
        .whereRef('job_id', '=', 'jobs.id')
        .where('job_batches.state', '=', 'claimed')
        .limit(1)
        .as('claimed'),
    ])
    .where('undo_of', 'in', ids)
    .where('started_at', 'is not', null)
    .orderBy('started_at')
    .execute();
  const further = await startedUndos(
    db,
    rows.map(({ id }) => id),
  );
  for (const { undo_of: of, claimed, ...undo } of rows) {
    const hasChanged = undo.done > 0 || (await countChanged(db, undo)) > 0;
    const found = { hasChanged, ...undo, inFlight: claimed !== null, undos: further.get(undo.id) ?? [] };
    undos.set(of ?? '', [...(undos.get(of ?? '') ?? []), found]);
  }
  return undos;
}

export const isActive = ({ state, inFlight }: StartedUndo): boolean =>
  inFlight || state === 'running' || state === 'paused';

/** How many rows these undos have taken back, less those that were put back by undoing them. */
function countTakenBack(undos: StartedUndo[]): number {
  return undos.reduce((sum, undo) => sum + Math.max(0, undo.done - countTakenBack(undo.undos)), 0);
}

/** The newest undo that is running, or whose work has not been undone itself. */
export function standingUndo(undos: StartedUndo[]): StartedUndo | undefined {
  return undos.findLast(
    (undo) =>
      isActive(undo) ||
      countTakenBack([undo]) > 0 ||
      (undo.hasChanged && !standingUndo(undo.undos)) ||
      (undo.state === 'done' && undo.planned === 0),
  );
}

/** Those of a job's rows that its undos have taken back. */
export async function rowsTakenBack(
  db: Database,
  undos: StartedUndo[],
  numbers: number[],
): Promise<Set<number>> {
  const takenBack = new Set<number>();
  for (const undo of numbers.length > 0 ? undos : []) {
    const rows = await db
      .selectFrom('job_items')
      .select(['number', 'undoes'])
      .where((row) => row.and({ job_id: undo.id, state: 'done' }))
      .where('undoes', 'is not', null)
      .where('undoes', 'in', numbers)
      .execute();
    const putBack = await rowsTakenBack(
      db,
      undo.undos,
      rows.map(({ number }) => number),
    );
    for (const { number, undoes } of rows) if (undoes !== null && !putBack.has(number)) takenBack.add(undoes);
  }
  return takenBack;
}

/** The rows that changed something, which includes those that got only halfway. */
async function countChanged(
  db: Database,
  { id, planned, done }: Pick<StartedUndo, 'id' | 'planned' | 'done'>,
): Promise<number> {
  if (done === planned) return done;
  const { count } = await db
    .selectFrom('job_items')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where('job_id', '=', id)
    .where('effects', '<>', '[]')
    .executeTakeFirstOrThrow();
  return count;
}

async function howFarUndone(db: Database, job: Job, undos: StartedUndo[]): Promise<Job['undone']> {
  if (!standingUndo(undos)) return null;
  if (undos.some(isActive)) return 'running';
  const takenBack = countTakenBack(undos);
  return takenBack >= job.counts.done && takenBack >= (await countChanged(db, { id: job.id, ...job.counts }))
    ? 'wholly'
    : 'partly';
}

/** The undo of an undo does the first job's work again, so a later undo of that first job takes it back too. */
async function laterUndosOfFirstJob(db: Database, { undoOf, startedAt }: Job): Promise<StartedUndo[]> {
  if (!undoOf || !startedAt) return [];
  const first = (await db.selectFrom('jobs').select('undo_of').where('id', '=', undoOf).executeTakeFirst())
    ?.undo_of;
  const undos = first ? (await startedUndos(db, [first])).get(first) : undefined;
  return (undos ?? []).filter((undo) => (undo.startedAt ?? '') > startedAt);
}

/** Fills in the fields of some jobs that depend on their undos. */
export async function withUndoState(db: Database, jobs: Job[]): Promise<Job[]> {
  const own = await startedUndos(
    db,
    jobs.map(({ id }) => id),
  );
  return Promise.all(
    jobs.map(async (job) => {
      const undos = [...(own.get(job.id) ?? []), ...(await laterUndosOfFirstJob(db, job))];
      return {
        ...job,
        undoneBy: standingUndo(undos)?.id ?? null,
        undone: await howFarUndone(db, job, undos),
      };
    }),
  );
}
