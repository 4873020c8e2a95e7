import { refuseIf } from '@/lib/model/problem';
import type { JobRequest } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { whyNoJob } from '../plan/job-kinds';
import type { TaskKind } from '../plan/planner-types';
import { whileClaimed } from '../records/claims';
import { openBuckets } from '../records/job-buckets';
import { type JobRecord, ownerOf } from '../records/job-records';

/** Runs a job without rows. It holds the same claim as planning does, so its state is `planning` until it is done. */
export async function runTask(
  services: Services,
  kind: TaskKind<JobRequest>,
  record: JobRecord,
  holder: string,
  signal: AbortSignal,
): Promise<void> {
  const { id, request } = record.job;
  const owner = await ownerOf(services, record);
  refuseIf('forbidden', whyNoJob(owner.access, request));
  const startedAt = new Date().toISOString();
  await kind.run(request, {
    services,
    buckets: await openBuckets(services, request),
    attemptId: holder,
    signal,
    commit: (progress, change, result) => {
      const end = result && {
        state: 'done',
        bytes: result.bytes,
        bytes_settled: result.bytes,
        finished_at: new Date().toISOString(),
      };
      const columns = { planned: progress, done: progress, started_at: startedAt, ...end };
      return whileClaimed(services.db, { id, holder }, columns, change);
    },
  });
}
