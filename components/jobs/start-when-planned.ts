import { api } from '@/lib/client/api';
import type { Job } from '@/lib/model/schemas/job';

export async function whenPast(state: Job['state'], job: Job): Promise<Job> {
  let current = job;
  for (let pause = 100; current.state === state || current.stopping; pause = Math.min(2 * pause, 1000)) {
    await new Promise((resume) => setTimeout(resume, pause));
    current = await api('GET /jobs/{id}', { params: { id: job.id } });
  }
  return current;
}

/** What cannot be undone, or takes protection away, is never started before its plan has been seen. */
const needsReview = ({ irreversible, totals }: Job): boolean =>
  irreversible !== null || totals.some(({ action }) => action === 'lift' || action === 'shorten');

/** For an undo, which is one button. One that needs a review, or that can do nothing, stays planned. */
export async function startWhenPlanned(job: Job): Promise<Job> {
  const current = await whenPast('planning', job);
  return current.state === 'planned' && current.totals.length > 0 && !needsReview(current)
    ? api('POST /jobs/{id}/start', { params: { id: job.id }, body: {} })
    : current;
}
