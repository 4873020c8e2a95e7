import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Selectable } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import type { Bucket, Connection } from '@/lib/storage/connection/connection';

export type BucketIndex = Selectable<Schema['bucket_indexes']>;

export const placeOf = ({
  connection,
  name,
}: Pick<Bucket, 'connection' | 'name'>): { connection: string; bucket: string } => ({
  connection: connection.id,
  bucket: name,
});

/**
 * An index that was built while the connection pointed at another server is ignored. The connection `local` is always
 * the store in the data folder, whichever port it has.
 */
export function findIndex(
  { id, endpoint, db }: Connection,
  bucket: string,
): Promise<BucketIndex | undefined> {
  return db
    .selectFrom('bucket_indexes')
    .selectAll()
    .where((row) => row.and({ connection: id, bucket, ...(id !== 'local' && { endpoint }) }))
    .executeTakeFirst();
}

/** Changes to one bucket's index take turns, on every replica. */
export function holdIndex<T>(bucket: Bucket, work: () => Promise<T>): Promise<T> {
  return bucket.connection.leases.hold(['index', bucket.connection.id, bucket.name], work);
}

export async function auditHead(db: Database): Promise<number> {
  return (await db.selectFrom('audit_head').select('seq').executeTakeFirstOrThrow()).seq;
}

const graceMs = 60_000;

/** Removes the rows of scans that were replaced or given up, once no reader can still be in them. */
export async function deleteReplacedScans(db: Database): Promise<void> {
  await db
    .updateTable('index_scans')
    .set({ retired_at: Date.now() })
    .where('retired_at', 'is', null)
    .where('id', 'not in', db.selectFrom('bucket_indexes').select('scan_id'))
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('jobs')
            .select('jobs.id')
            .whereRef('holder', '=', 'index_scans.id')
            .where('state', '=', 'planning'),
        ),
      ),
    )
    .execute();
  for (const { id } of await db
    .selectFrom('index_scans')
    .select('id')
    .where('retired_at', '<', Date.now() - graceMs)
    .execute()) {
    const some = db.selectFrom('index_chunks').select('last_hex').where('scan_id', '=', id).limit(20);
    while (
      (
        await db
          .deleteFrom('index_chunks')
          .where('scan_id', '=', id)
          .where('last_hex', 'in', some)
          .executeTakeFirst()
      ).numDeletedRows > 0n
    )
      await yieldToEventLoop();
    for (const table of ['index_folders', 'index_uploads'] as const)
      await db.deleteFrom(table).where('scan_id', '=', id).execute();
    await db.deleteFrom('index_scans').where('id', '=', id).execute();
  }
}
