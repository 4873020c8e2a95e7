import type { Lease } from '@/lib/db/leases';
import { whyForbidden } from '@/lib/model/access';
import { caught, isProblem, refuseIf } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { fencedBucket } from '@/lib/storage/connection/fenced-bucket';
import { ClaimLost, instantNow, msSince } from '../records/batch-claim';
import { hasBatch } from '../records/claims';
import { openBuckets } from '../records/job-buckets';
import { type JobRecord, ownerOf, readJob } from '../records/job-records';
import { deleteBucketAndRecords } from './delete-bucket';

/** Shorter than a lease, so a replica that was frozen meanwhile does not delete a bucket that was made again. */
const sendWithinMs = 10_000;

async function deleteEmptiedBucket(services: Services, record: JobRecord, lease: Lease): Promise<void> {
  const { job } = record;
  const owner = await ownerOf(services, record);
  refuseIf(
    'forbidden',
    whyForbidden(owner.access, 'bucket:manage', { connection: job.connection, bucket: job.bucket }),
  );
  const { source } = await openBuckets(services, job.request);
  const askedAt = instantNow();
  await lease.confirm();
  const bucket = fencedBucket(source, () => {
    if (msSince(askedAt) > sendWithinMs) throw new ClaimLost();
  });
  await deleteBucketAndRecords(services, bucket).catch((error: unknown) => {
    if (!isProblem(error, 'not-found')) throw error;
  });
}

/** Marks a running job as done when it has no batch left, whatever the outcomes of its rows. */
export async function finishIfComplete(services: Services, id: string): Promise<void> {
  const { db, leases, audit } = services;
  if (await hasBatch(db, id, 'waiting', 'claimed')) return;
  await leases.hold(['job', id], async (lease) => {
    const record = await readJob(db, id);
    const { request, state, counts, owner, connection, bucket } = record.job;
    if (state !== 'running' || (await hasBatch(db, id, 'waiting', 'claimed'))) return;
    const drops = request.kind === 'purge' && request.deleteBucket;
    const failure = drops ? await deleteEmptiedBucket(services, record, lease).catch(caught) : undefined;
    const error = failure ? `The bucket was not deleted. ${failure.message}` : null;
    const detail = `Job ${id}: ${counts.done} done, ${counts.skipped} skipped, ${counts.failed} failed. ${error ?? (drops ? 'The bucket was deleted.' : '')}`;
    await db.transaction().execute(async (transaction) => {
      // A replica that was frozen here must not end a job that has been retried or cancelled since.
      const { numUpdatedRows } = await transaction
        .updateTable('jobs')
        .set({ state: 'done', error, finished_at: new Date().toISOString() })
        .where((row) => row.and({ id, state: 'running', ...counts }))
        .executeTakeFirst();
      if (numUpdatedRows === 0n) return;
      const event = { requestId: id, actor: owner, action: 'job.finish', connection, bucket } as const;
      await audit.recordIn(transaction, [{ ...event, outcome: 'ok', detail: detail.trim() }]);
    });
  });
}
