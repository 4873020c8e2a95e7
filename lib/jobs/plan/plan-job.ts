import pLimit from 'p-limit';
import { retentionOf } from '@/lib/model/job-scope';
import { exactUtc } from '@/lib/model/objects/lock';
import type { JobRequest } from '@/lib/model/schemas/job';
import { spanInWords } from '@/lib/model/time-span';
import type { Services } from '@/lib/services';
import { isVersioned } from '@/lib/storage/connection/bucket-versioning';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { whileClaimed } from '../records/claims';
import { openBuckets } from '../records/job-buckets';
import { type JobRecord, recount } from '../records/job-records';
import { displaces, type Side, type StoredReview } from '../records/steps';
import { planCopyOrMove } from './kinds/copy-and-move';
import { planDelete } from './kinds/delete';
import { planLocks } from './kinds/locks';
import { planMetadata } from './kinds/metadata';
import { PlanSpool } from './plan-spool';
import { PlanWriter } from './plan-writer';
import type { Planning, PlanRow } from './planning';
import { planPurge } from './kinds/purge';
import { planRestore } from './kinds/restore';
import { planUndelete } from './kinds/undelete';
import { planUndo } from './undo/plan-undo';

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
  services: Services,
  { job }: JobRecord,
  holder: string,
  signal: AbortSignal,
): Promise<void> {
  const { db } = services;
  const { id, request } = job;
  const writer = new PlanWriter(db, { id, holder });
  await writer.clear();

  const buckets = await openBuckets(services, request);
  const versioned = { source: await isVersioned(buckets.source), target: await isVersioned(buckets.target) };
  const notes: string[] = [];
  // Without versioning, even a version that is only brought back could take the place of a null version.
  const displacedIn = new Set<Side>(request.kind === 'restore' && !request.to ? ['source'] : []);
  const clock = await storageClock(buckets.source);
  const write = (rows: PlanRow[]): Promise<void> => {
    signal.throwIfAborted();
    for (const row of rows) {
      for (const step of row.steps.filter(displaces)) displacedIn.add(step.in);
      row.lastModified &&= clock.fromStorage(row.lastModified);
    }
    return writer.add(rows);
  };
  // Planners visit several keys at once, and the rows of one key must stay together.
  const inTurn = pLimit(1);

  const planning: Planning = {
    db,
    buckets,
    clock,
    review: { shares: [], breaksShares: false },
    add: (rows) =>
      inTurn(async () => {
        for await (const group of Array.isArray(rows) ? [rows] : rows) await write(group);
      }),
    note: (text) => void notes.push(text),
    stack: () => new PlanSpool(db, id),
  };
  await (job.undoOf ? planUndo(job.undoOf, request, planning) : planKind(request, planning));
  await writer.finish();

  const unversioned = [...displacedIn].find((side) => !versioned[side]);
  const irreversible = whyIrreversible(request, unversioned && buckets[unversioned].name) ?? null;
  await whileClaimed(db, { id, holder }, { holder: null }, async (transaction) => {
    const { columns, ...counted } = await recount(transaction, id);
    const review: StoredReview = {
      ...counted,
      ...planning.review,
      clockOffsetSeconds: Math.round(clock.offsetMs / 1000),
      notes,
      irreversible,
      countsOnVersions: [...displacedIn].filter((side) => versioned[side]),
    };
    await transaction
      .updateTable('jobs')
      .set({ ...columns, review: JSON.stringify(review), state: 'planned' })
      .where('id', '=', id)
      .execute();
  });
}
