import { isDeepStrictEqual } from 'node:util';
import type { Database } from '@/lib/db/database';
import { Problem } from '@/lib/model/problem';
import type { Favourite } from '@/lib/model/schemas/browsing';

const mostFavourites = 200;

export function listFavourites(db: Database, userId: string): Promise<Favourite[]> {
  return db
    .selectFrom('favourites')
    .select(['connection', 'bucket', 'prefix'])
    .where('user_id', '=', userId)
    .orderBy('connection')
    .orderBy('bucket')
    .orderBy('prefix')
    .execute();
}

export async function addFavourite(db: Database, userId: string, place: Favourite): Promise<void> {
  const kept = await listFavourites(db, userId);
  if (kept.length >= mostFavourites && !kept.some((one) => isDeepStrictEqual({ ...one }, place)))
    throw new Problem(
      'conflict',
      `You have ${mostFavourites} favourites, which is the maximum. Remove one first.`,
    );
  await db
    .insertInto('favourites')
    .values({ ...place, user_id: userId })
    .onConflict((clash) => clash.doNothing())
    .execute();
}

export async function removeFavourite(db: Database, userId: string, place: Favourite): Promise<void> {
  await db
    .deleteFrom('favourites')
    .where((row) => row.and({ ...place, user_id: userId }))
    .execute();
}
