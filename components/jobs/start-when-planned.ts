import { api } from '@/lib/client/api';
import type { Job } from '@/lib/model/schemas/job';

export async function waitWhile(state: Job['state'], job: Job): Promise<Job> {
  let current = job;
  for (let pause = 100; current.state === state || current.stopping; pause = Math.min(2 * pause, 1000)) {
    await new Promise((resume) => setTimeout(resume, pause));
    current = await api('GET /jobs/{id}', { params: { id: job.id } });
  }
  return current;
}

/** A job that cannot be undone, or that removes protection, never starts without a review of its plan. */
const needsReview = ({ irreversible, totals }: Job): boolean =>
  irreversible !== null || totals.some(({ action }) => action === 'lift' || action === 'shorten');

/**
 * Starts a job as soon as it is planned, as a one-click undo needs. A job that needs a review or has no rows stays
 * planned.
 */
export async function startWhenPlanned(job: Job): Promise<Job> {
  const current = await waitWhile('planning', job);
  return current.state === 'planned' && current.totals.length > 0 && !needsReview(current)
    ? api('POST /jobs/{id}/start', { params: { id: job.id }, body: {} })
    : current;
}
