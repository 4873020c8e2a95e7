import { isBusy } from '@/lib/model/job-scope';
import type { Job } from '@/lib/model/schemas/job';
import type { Services } from '@/lib/services';
import { withUndoState } from '../records/undo-state';
import { stopJob, waitForJob } from './job-control';

/** Jobs as callers see them, with what their own rows in the database cannot say. */
export async function describeJobs(
  { db, jobs: runner }: Pick<Services, 'db' | 'jobs'>,
  jobs: Job[],
): Promise<Job[]> {
  const waiting = jobs.map((job) => ({
    ...job,
    error: job.error ?? (isBusy(job) ? (runner.waitingFor(job.id) ?? null) : null),
  }));
  return withUndoState(db, waiting);
}

export const describeJob = async (services: Services, job: Job): Promise<Job> =>
  (await describeJobs(services, [job]))[0] ?? job;

export function wakeAndDescribe(services: Services, job: Job): Promise<Job> {
  services.jobs.wake();
  return describeJob(services, job);
}

const settleSeconds = 20;

/** Answers once the rows in flight have ended, or after some time with `stopping` still set. */
export async function stopAndWait(
  services: Services,
  id: string,
  state: 'paused' | 'cancelled',
  { signal }: Request,
): Promise<Job> {
  await stopJob(services, id, state);
  services.jobs.halt(id);
  services.jobs.wake();
  return describeJob(services, await waitForJob(services.db, id, settleSeconds, signal));
}
