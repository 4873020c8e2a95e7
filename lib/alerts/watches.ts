import type { Selectable } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { timeId } from '@/lib/db/time-id';
import { Problem } from '@/lib/model/problem';
import type { Watch } from '@/lib/model/schemas/watch';

const mostPerBucket = 200;

const watchOf = ({ created_at: createdAt, ...rest }: Selectable<Schema['watches']>): Watch => ({
  ...rest,
  createdAt,
});

export async function listWatches(
  db: Database,
  place: { connection: string; bucket: string },
): Promise<Watch[]> {
  return (
    await db
      .selectFrom('watches')
      .selectAll()
      .where((row) => row.and(place))
      .orderBy('id')
      .execute()
  ).map(watchOf);
}

export async function addWatch(
  db: Database,
  { connection, bucket, prefix, owner }: Omit<Watch, 'id' | 'createdAt'>,
): Promise<Watch> {
  if ((await listWatches(db, { connection, bucket })).length >= mostPerBucket)
    throw new Problem(
      'too-large',
      `A bucket can have at most ${mostPerBucket} watches. Watch a parent folder instead.`,
    );
  const row = await db
    .insertInto('watches')
    .values({ id: timeId(), connection, bucket, prefix, owner, created_at: new Date().toISOString() })
    .onConflict((clash) => clash.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (!row) throw new Problem('conflict', 'This folder is already being watched.');
  return watchOf(row);
}

export async function readWatch(db: Database, id: string): Promise<Watch> {
  const row = await db.selectFrom('watches').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw new Problem('not-found', 'There is no such watch.');
  return watchOf(row);
}

export async function removeWatch(db: Database, id: string): Promise<void> {
  await db.deleteFrom('watches').where('id', '=', id).execute();
}
