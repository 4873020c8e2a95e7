import pLimit from 'p-limit';
import type { JobRequest } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { isVersioned } from '@/lib/storage/connection/bucket-versioning';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { isUnversionedMarker } from '@/lib/storage/connection/unkept-keys';
import { PossiblyHiddenFolders } from '@/lib/storage/read/listings/hidden-listings';
import { whileClaimed } from '../records/claims';
import { openBuckets } from '../records/job-buckets';
import { type JobRecord, recount } from '../records/job-records';
import { displaces, type Side, stepKinds, type StoredReview } from '../records/steps';
import { LockedVersions } from './locked-versions';
import { PlanSpool } from './plan-spool';
import { PlanWriter } from './plan-writer';
import type { PlannedKind } from './planner-types';
import type { Planning, PlanRow } from './planning';
import { planUndo } from './undo/plan-undo';

/**
 * Writes a job's rows and batches while holding its claim. It always starts from an empty plan, so a crash costs only
 * time.
 */
export async function planJob(
  services: Services,
  kind: PlannedKind<JobRequest>,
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
  const displacedIn = new Set<Side>(kind.needsVersioning?.(request) ? ['source'] : []);
  let [destroys, removesMarkers] = [false, false];
  const { provider } = buckets.source.connection;
  const hiddenFolders = new PossiblyHiddenFolders(buckets.source);
  const locked = new LockedVersions(buckets.source);
  const named = new Set(request.keys);
  const clock = await storageClock(buckets.source);
  const write = (rows: PlanRow[]): Promise<void> => {
    signal.throwIfAborted();
    for (const row of rows) {
      for (const step of row.steps.filter(displaces)) displacedIn.add(step.in);
      destroys ||= row.steps.some((step) => stepKinds[step.do].destroys === 'always');
      if (!job.undoOf && !named.has(row.key)) hiddenFolders.note(row.key);
      if (!job.undoOf) locked.note(row);
      removesMarkers ||= row.steps.some(
        (step) => step.do === 'delete' && isUnversionedMarker(provider, step.key),
      );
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
  await (job.undoOf ? planUndo(job.undoOf, request, planning) : kind.plan(request, planning));
  await writer.finish();
  const warnings: string[] = [];
  if (removesMarkers && versioned.source)
    warnings.push(
      `${provider.label} keeps no versions of folder markers, so an undo may not bring back empty folders.`,
    );
  if (hiddenFolders.warning) warnings.push(hiddenFolders.warning);

  const caution = (await locked.caution()) ?? null;
  if (caution) notes.unshift(caution);

  const unversioned = [...displacedIn].find((side) => !versioned[side]);
  const irreversible =
    kind.whyIrreversible?.(request) ??
    (destroys ? 'It removes data permanently.' : undefined) ??
    (unversioned
      ? `Versioning is not on in ${buckets[unversioned].connection.id} / ${buckets[unversioned].name}, so deletes and overwrites there are permanent.`
      : null);
  await whileClaimed(db, { id, holder }, { holder: null }, async (transaction) => {
    const { columns, ...counted } = await recount(transaction, id);
    const review: StoredReview = {
      ...counted,
      ...planning.review,
      clockOffsetSeconds: Math.round(clock.offsetMs / 1000),
      notes: [...notes, ...warnings],
      warnings,
      caution,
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
