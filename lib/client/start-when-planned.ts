import type { Job } from '@/lib/model/schemas/job';
import { api } from './api';

/** For an undo, which is one button. One that cannot itself be undone stays planned, for its confirmation. */
export async function startWhenPlanned(job: Job): Promise<Job> {
  const params = { id: job.id };
  let current = job;
  while (current.state === 'planning') {
    await new Promise((resume) => setTimeout(resume, 300));
    current = await api('GET /jobs/{id}', { params });
  }
  return current.state === 'planned' && !current.irreversible
    ? api('POST /jobs/{id}/start', { params, body: {} })
    : current;
}
