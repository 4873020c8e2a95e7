import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useMe } from '@/components/context/current-user';
import { toastError } from '@/components/ui/error-view';
import { folderPath } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { whyForbidden } from '@/lib/model/access';
import type { ConnectionEntry } from '@/lib/model/schemas/connection';

/** Creates a sample bucket on a connection, and opens it. */
export function useSampleBucket({ id: connection, lacks, providerLabel }: ConnectionEntry): {
  blockedBy: string | undefined;
  pending: boolean;
  add: () => void;
} {
  const router = useRouter();
  const queryClient = useQueryClient();
  const sample = useMutation({
    mutationFn: () => api('POST /connections/{connection}/sample-bucket', { params: { connection } }),
    onSuccess: ({ name }) => router.push(folderPath({ connection, bucket: name })),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['buckets', connection] }),
    onError: toastError,
  });
  return {
    blockedBy:
      whyForbidden(useMe().access, 'bucket:create', { connection }) ??
      (lacks.includes('object lock')
        ? `The sample needs object lock, which ${providerLabel} does not have.`
        : undefined),
    pending: sample.isPending,
    add: () => sample.mutate(),
  };
}
