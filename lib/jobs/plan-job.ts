import { sql } from 'kysely';
import type { Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { retentionOf } from '@/lib/model/job-scope';
import { exactUtc } from '@/lib/model/lock';
import { MiB } from '@/lib/model/parts';
import type { JobRequest } from '@/lib/model/schemas/job';
import { spanInWords } from '@/lib/model/time-span';
import { ClaimLost } from './claims';
import { isVersioned, openBuckets, type Workplace } from './job-buckets';
import { type JobRecord, recount, type StoredReview } from './job-records';
import { planCopyOrMove } from './kinds/copies';
import { planDelete } from './kinds/delete';
import { planLocks } from './kinds/locks';
import { planMetadata } from './kinds/metadata';
import { planPurge } from './kinds/purge';
import { planRestore } from './kinds/restore';
import { planUndelete } from './kinds/undelete';
import { planUndo } from './kinds/undo';
import type { Planning, PlanRow, Side, Step } from './plan';

/** A batch is guarded by one listing before and one after, so it is short; and it is the step in which progress shows. */
const keysPerBatch = 64;
const bytesPerBatch = 512 * MiB;
const rowsPerInsert = 1000;

function planKind(request: JobRequest, planning: Planning): Promise<void> {
  switch (request.kind) {
    case 'restore':
      return planRestore(request, planning);
    case 'undelete':
      return planUndelete(request, planning);
    case 'delete':
      return planDelete(request, planning);
    case 'purge':
      return planPurge(request, planning);
    case 'copy':
    case 'move':
      return planCopyOrMove(request, planning);
    case 'metadata':
      return planMetadata(request, planning);
    case 'scan':
      throw new Error('A scan has no plan.');
    case 'retention':
    case 'legal-hold':
      return planLocks(request, planning);
  }
}

/** Whether this step ends something that only a history could give back. A moved source lives on in its copy. */
function displaces(step: Step, index: number): boolean {
  return step.do === 'copy' ? step.expects !== null : step.do === 'delete' && index === 0;
}

function whyIrreversible(request: JobRequest, unversionedBucket: string | undefined): string | undefined {
  if (request.kind === 'purge') return 'What is purged is gone for good.';
  const retention = retentionOf(request);
  if (retention?.mode === 'COMPLIANCE')
    return `Nobody can delete these versions until ${exactUtc(retention.until)}, ${spanInWords(new Date(), retention.until)} from now, or shorten that.`;
  return (
    unversionedBucket &&
    `Versioning is not on in ${unversionedBucket}, so what is deleted or replaced there is gone for good.`
  );
}

/** Writes a job's rows and batches, as the holder of its claim. It starts from nothing, so a crash costs only time. */
export async function planJob(
  workplace: Workplace,
  { job }: JobRecord,
  holder: string,
  signal: AbortSignal,
): Promise<void> {
  const { db } = workplace;
  const { id, request } = job;
  const whileHeld = <T>(change: (transaction: Queries) => Promise<T>, added = 0): Promise<T> =>
    db.transaction().execute(async (transaction) => {
      const held = await transaction
        .updateTable('jobs')
        .set({ planned: added < 0 ? 0 : sql`planned + ${added}` })
        .where((row) => row.and({ id, holder, state: 'planning' }))
        .executeTakeFirst();
      if (held.numUpdatedRows === 0n) throw new ClaimLost();
      return change(transaction);
    });
  await whileHeld(async (transaction) => {
    await transaction.deleteFrom('job_items').where('job_id', '=', id).execute();
    await transaction.deleteFrom('job_batches').where('job_id', '=', id).execute();
  }, -1);

  const buckets = await openBuckets(workplace, request);
  const versioned = { source: await isVersioned(buckets.source), target: await isVersioned(buckets.target) };
  const notes: string[] = [];
  // Without versioning, even a version that is only brought back could take the place of a null version.
  const displacedIn = new Set<Side>(request.kind === 'restore' && !request.to ? ['source'] : []);
  const items: Schema['job_items'][] = [];
  const batches: { job_id: string; first_item: number; last_item: number; state: 'waiting' }[] = [];
  let open = { first: 1, keys: 0, bytes: 0, key: undefined as string | undefined };
  let number = 0;

  const closeBatch = (): void => {
    if (open.keys > 0)
      batches.push({ job_id: id, first_item: open.first, last_item: number, state: 'waiting' });
    open = { first: number + 1, keys: 0, bytes: 0, key: undefined };
  };
  const save = async (): Promise<void> => {
    const [someItems, someBatches] = [items.splice(0, rowsPerInsert), batches.splice(0, rowsPerInsert)];
    await whileHeld(async (transaction) => {
      if (someItems.length > 0) await transaction.insertInto('job_items').values(someItems).execute();
      if (someBatches.length > 0) await transaction.insertInto('job_batches').values(someBatches).execute();
    }, someItems.length);
  };
  const add = async (rows: PlanRow[]): Promise<void> => {
    signal.throwIfAborted();
    for (const { key, versionId, action, size, steps, reason } of rows) {
      if (steps.length > 0 && key !== open.key) {
        if (open.keys >= keysPerBatch || open.bytes >= bytesPerBatch) closeBatch();
        open.keys++;
        open.key = key;
      }
      if (steps.some((step) => step.do === 'copy' || step.do === 'edit')) open.bytes += size;
      for (const step of steps.filter(displaces)) displacedIn.add(step.in);
      const state = steps.length > 0 ? 'planned' : 'skipped';
      items.push({
        job_id: id,
        number: ++number,
        object_key: key,
        version_id: versionId,
        action,
        size,
        state,
        reason: reason ?? null,
        steps: JSON.stringify(steps),
        effects: null,
      });
    }
    while (items.length >= rowsPerInsert) await save();
  };

  const planning: Planning = { db, buckets, versioned, add, note: (text) => void notes.push(text) };
  await (job.undoOf
    ? planUndo({ id: job.undoOf, kind: request.kind }, planning)
    : planKind(request, planning));
  closeBatch();
  while (items.length + batches.length > 0) await save();

  const unversioned = [...displacedIn].find((side) => !versioned[side]);
  const irreversible = whyIrreversible(request, unversioned && buckets[unversioned].name) ?? null;
  await whileHeld(async (transaction) => {
    const { columns, totals } = await recount(transaction, id);
    const review: StoredReview = {
      totals,
      notes,
      irreversible,
      countsOnVersions: [...displacedIn].filter((side) => versioned[side]),
    };
    await transaction
      .updateTable('jobs')
      .set({ ...columns, review: JSON.stringify(review), state: 'planned', holder: null })
      .where('id', '=', id)
      .execute();
  });
}
