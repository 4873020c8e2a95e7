import { useQueryClient } from '@tanstack/react-query';
import { whyPermanent } from './labels';
import { useOpenBucket } from './open-bucket';
import { bucketQuery } from './queries';

/**
 * Returns a function that reads the bucket's settings again. It resolves to true if the page showed changes as
 * undoable but versioning is no longer enabled.
 */
export function useBecamePermanent(): () => Promise<boolean> {
  const queryClient = useQueryClient();
  const { bucket, details } = useOpenBucket();
  return async () => {
    if (whyPermanent(details)) return false;
    const now = await queryClient.fetchQuery({ ...bucketQuery(bucket), staleTime: 0 }).catch(() => details);
    return whyPermanent(now) !== undefined;
  };
}
