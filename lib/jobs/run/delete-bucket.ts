import { forgetIndex, placeOf } from '@/lib/indexing/bucket-index';
import { isProblem } from '@/lib/model/problem';
import { deleteBucket } from '@/lib/storage/bucket/buckets';
import type { Bucket } from '@/lib/storage/connection/connection';
import { revokeShares } from '@/lib/sharing/shares';
import type { Team } from '@/lib/team/team';

/** Deletes an empty bucket. A later one of the same name must inherit neither its links nor its index. */
export async function dropBucket(team: Team, bucket: Bucket): Promise<void> {
  const forget = async (): Promise<void> => {
    await revokeShares(team, placeOf(bucket));
    await forgetIndex(team.db, placeOf(bucket));
  };
  await deleteBucket(bucket).catch(async (error: unknown) => {
    // An earlier try may have lost its reply.
    if (isProblem(error, 'not-found')) await forget();
    throw error;
  });
  await forget();
}
