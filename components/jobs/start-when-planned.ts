import { api } from '@/lib/client/api';
import type { Job } from '@/lib/model/schemas/job';

export async function waitWhile(state: 'planning' | 'running', job: Job): Promise<Job> {
  let current = job;
  while (current.state === state || current.stopping)
    current = await api('GET /jobs/{id}', { params: { id: job.id }, query: { wait: 5 } });
  return current;
}

/** A job that cannot be undone, affects locks or has nothing to do never starts without a review of its plan. */
export const canStartUnseen = ({ state, irreversible, caution, totals }: Job): boolean =>
  state === 'planned' &&
  irreversible === null &&
  caution === null &&
  totals.length > 0 &&
  !totals.some(({ action }) => action === 'lift' || action === 'shorten');

/** Starts a job as soon as it is planned, as a one-click undo needs. A job that needs a review stays planned. */
export async function startWhenPlanned(job: Job): Promise<Job> {
  const current = await waitWhile('planning', job);
  return canStartUnseen(current)
    ? api('POST /jobs/{id}/start', { params: { id: job.id }, body: {} })
    : current;
}
