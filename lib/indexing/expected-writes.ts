import type { Database, Queries } from '@/lib/db/database';
import { timeId } from '@/lib/db/time-id';
import type { Bucket } from '@/lib/storage/connection/connection';
import { placeOf } from './bucket-index';

interface ExpectedWrite {
  id: string;
  key: string;
  since: string;
  until: string;
}

/** Tells the index that a key may be written directly in storage, by a presigned PUT, until this time. */
export async function expectWrite(bucket: Bucket, key: string, until: string): Promise<void> {
  await bucket.connection.db
    .insertInto('expected_writes')
    .values({ id: timeId(), ...placeOf(bucket), object_key: key, since: new Date().toISOString(), until })
    .execute();
}

/** The oldest of those that the index has not taken up yet. */
export function expectedWrites(
  db: Database,
  { connection, bucket }: { connection: string; bucket: string },
  limit: number,
): Promise<ExpectedWrite[]> {
  return db
    .selectFrom('expected_writes')
    .select(['id', 'object_key as key', 'since', 'until'])
    .where((row) => row.and({ connection, bucket }))
    .orderBy('id')
    .limit(limit)
    .execute();
}

export async function forgetExpectedWrites(db: Queries, writes: ExpectedWrite[]): Promise<void> {
  const ids = writes.map(({ id }) => id);
  if (ids.length > 0) await db.deleteFrom('expected_writes').where('id', 'in', ids).execute();
}

/** In a bucket without an index, nothing takes them up. */
export async function deleteExpiredExpectedWrites(db: Database): Promise<void> {
  await db
    .deleteFrom('expected_writes')
    .where('until', '<', new Date().toISOString())
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('bucket_indexes')
            .select('scan_id')
            .whereRef('bucket_indexes.connection', '=', 'expected_writes.connection')
            .whereRef('bucket_indexes.bucket', '=', 'expected_writes.bucket'),
        ),
      ),
    )
    .execute();
}
