import { placeOf } from '@/lib/indexing/bucket-index';
import { forgetBuckets } from '@/lib/indexing/deleted-buckets';
import { isProblem } from '@/lib/model/problem';
import type { AuthServices } from '@/lib/services';
import { revokeShares } from '@/lib/sharing/shares';
import { deleteBucket } from '@/lib/storage/bucket/buckets';
import type { Bucket } from '@/lib/storage/connection/connection';

/** Deletes an empty bucket. A later one of the same name must not inherit its shares, index or favourites. */
export async function deleteBucketAndRecords(services: AuthServices, bucket: Bucket): Promise<void> {
  const forget = async (): Promise<void> => {
    await revokeShares(services, placeOf(bucket));
    await forgetBuckets(services.db, placeOf(bucket));
  };
  await deleteBucket(bucket).catch(async (error: unknown) => {
    // An earlier try may have lost its reply.
    if (isProblem(error, 'not-found')) await forget();
    throw error;
  });
  await forget();
}
