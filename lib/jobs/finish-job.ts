import { whyForbidden } from '@/lib/model/access';
import { caught, isProblem, refuseIf } from '@/lib/model/problem';
import { hasBatch } from './claims';
import { dropBucket } from './drop-bucket';
import { openBuckets, type Workplace } from './job-buckets';
import { type JobRecord, ownerOf, readJob } from './job-records';

async function dropEmptied(workplace: Workplace, record: JobRecord): Promise<void> {
  const { job } = record;
  const owner = await ownerOf(workplace, record);
  refuseIf(
    'forbidden',
    whyForbidden(owner.access, 'bucket:manage', { connection: job.connection, bucket: job.bucket }),
  );
  await dropBucket(workplace, (await openBuckets(workplace, job.request)).source).catch((error: unknown) => {
    if (!isProblem(error, 'not-found')) throw error;
  });
}

/** Ends a running job that has no batch left. It is done whatever its rows came to. */
export async function finishIfThrough(workplace: Workplace, id: string): Promise<void> {
  const { db, leases, audit } = workplace;
  if (await hasBatch(db, id, 'waiting', 'claimed')) return;
  await leases.hold(['job', id], async () => {
    const record = await readJob(db, id);
    const { request, state, counts, owner, connection, bucket } = record.job;
    if (state !== 'running' || (await hasBatch(db, id, 'waiting', 'claimed'))) return;
    const drops = request.kind === 'purge' && request.deleteBucket;
    const failure = drops ? await dropEmptied(workplace, record).catch(caught) : undefined;
    const error = failure ? `The bucket was not deleted. ${failure.message}` : null;
    const detail = `Job ${id}: ${counts.done} done, ${counts.skipped} skipped, ${counts.failed} failed. ${error ?? (drops ? 'The bucket was deleted.' : '')}`;
    await audit.record({
      requestId: id,
      actor: owner,
      action: 'job.finish',
      connection,
      bucket,
      outcome: 'ok',
      detail: detail.trim(),
    });
    await db
      .updateTable('jobs')
      .set({ state: 'done', error, finished_at: new Date().toISOString() })
      .where('id', '=', id)
      .execute();
  });
}
