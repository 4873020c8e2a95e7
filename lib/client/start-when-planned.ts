import type { Job } from '@/lib/model/schemas/job';
import { api } from './api';

export async function whenPast(state: Job['state'], job: Job): Promise<Job> {
  let current = job;
  for (let pause = 100; current.state === state; pause = Math.min(2 * pause, 1000)) {
    await new Promise((resume) => setTimeout(resume, pause));
    current = await api('GET /jobs/{id}', { params: { id: job.id } });
  }
  return current;
}

/** For an undo, which is one button. One that cannot itself be undone stays planned, for its confirmation. */
export async function startWhenPlanned(job: Job): Promise<Job> {
  const current = await whenPast('planning', job);
  return current.state === 'planned' && !current.irreversible
    ? api('POST /jobs/{id}/start', { params: { id: job.id }, body: {} })
    : current;
}
