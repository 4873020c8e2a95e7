import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { api } from '@/lib/client/api';
import type { Job, JobRequest } from '@/lib/model/schemas/job';
import { jobPath } from './queries';

/** Requests a plan and opens the page where it is reviewed. */
export function usePlan(request: () => JobRequest): UseMutationResult<Job, Error, void> {
  const router = useRouter();
  const queryClient = useQueryClient();
  return useMutation({
    mutationFn: () => api('POST /jobs', { body: request() }),
    onSuccess: (job) => {
      void queryClient.invalidateQueries({ queryKey: ['jobs'] });
      router.push(jobPath(job));
    },
  });
}
