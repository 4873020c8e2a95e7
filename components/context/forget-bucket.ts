import type { QueryClient } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import { bucketQuery, contentsKey } from './queries';
import { forgetRecents } from './recents';

/** Removes what this browser remembers of a deleted bucket, so that a new one of the same name starts clean. */
export function forgetBucket(queryClient: QueryClient, bucket: BucketRef): void {
  forgetRecents(bucket);
  for (const queryKey of [bucketQuery(bucket).queryKey, contentsKey(bucket)])
    queryClient.removeQueries({ queryKey, type: 'inactive' });
  for (const queryKey of [['favourites'], ['dashboard'], ['buckets', bucket.connection]])
    void queryClient.invalidateQueries({ queryKey });
}
