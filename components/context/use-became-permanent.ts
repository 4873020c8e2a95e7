import { useQueryClient } from '@tanstack/react-query';
import { whyPermanent } from './labels';
import { useOpenBucket } from './open-bucket';
import { bucketQuery } from './queries';

/** Gives a check that reads the bucket again, and tells whether a change that the page showed as undoable no longer is. */
export function useBecamePermanent(): () => Promise<boolean> {
  const queryClient = useQueryClient();
  const { bucket, details } = useOpenBucket();
  return async () => {
    if (whyPermanent(details)) return false;
    const now = await queryClient.fetchQuery({ ...bucketQuery(bucket), staleTime: 0 }).catch(() => details);
    return whyPermanent(now) !== undefined;
  };
}
