import { scanBucket } from '@/lib/indexing/scan-bucket';
import { whyNoJob } from '@/lib/model/job-scope';
import { refuseIf } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import { whileClaimed } from '@/lib/jobs/records/claims';
import { openBuckets } from '@/lib/jobs/records/job-buckets';
import { type JobRecord, ownerOf } from '@/lib/jobs/records/job-records';

/** A scan changes nothing in storage, so it has no plan to review: it runs under the claim to plan, and is then done. */
export async function runScan(
  services: Services,
  record: JobRecord,
  holder: string,
  signal: AbortSignal,
): Promise<void> {
  const { db } = services;
  const { job } = record;
  const owner = await ownerOf(services, record);
  refuseIf('forbidden', whyNoJob(owner.access, job.request));
  const startedAt = new Date().toISOString();
  await scanBucket(db, (await openBuckets(services, job.request)).source, {
    id: holder,
    signal,
    commit: (entries, change, stored) => {
      const end = stored && {
        state: 'done',
        bytes: stored.bytes,
        bytes_settled: stored.bytes,
        finished_at: new Date().toISOString(),
      };
      const progress = { planned: entries, done: entries, started_at: startedAt, ...end };
      return whileClaimed(db, { id: job.id, holder }, progress, change);
    },
  });
}
