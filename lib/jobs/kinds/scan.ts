import { scanBucket } from '@/lib/indexing/scan-bucket';
import { whyNoJob } from '@/lib/model/job-scope';
import { Problem, refuseIf } from '@/lib/model/problem';
import { callerById } from '@/lib/team/callers';
import { ClaimLost } from '../claims';
import { openBuckets, type Workplace } from '../job-buckets';
import type { JobRecord } from '../job-records';

/** A scan changes nothing in storage, so it has no plan to review: it runs under the claim to plan, and is then done. */
export async function runScan(
  workplace: Workplace,
  { job, ownerId }: JobRecord,
  holder: string,
  signal: AbortSignal,
): Promise<void> {
  const { db } = workplace;
  const owner = await callerById(workplace, ownerId);
  if (!owner) throw new Problem('forbidden', 'The job’s owner no longer has access.');
  refuseIf('forbidden', whyNoJob(owner.access, job.request));
  const startedAt = new Date().toISOString();
  await scanBucket(db, (await openBuckets(workplace, job.request)).source, {
    id: holder,
    signal,
    commit: (entries, change, stored) =>
      db.transaction().execute(async (transaction) => {
        const end = stored && {
          state: 'done',
          bytes: stored.bytes,
          bytes_settled: stored.bytes,
          finished_at: new Date().toISOString(),
        };
        const held = await transaction
          .updateTable('jobs')
          .set({ planned: entries, done: entries, started_at: startedAt, ...end })
          .where((row) => row.and({ id: job.id, holder, state: 'planning' }))
          .executeTakeFirst();
        if (held.numUpdatedRows === 0n) throw new ClaimLost();
        await change(transaction);
      }),
  });
}
