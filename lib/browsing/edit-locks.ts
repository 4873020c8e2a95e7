import { randomUUID } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import type { Caller } from '@/lib/auth/callers';
import { clockOf } from '@/lib/db/clock';
import type { Database } from '@/lib/db/database';
import { keysetPage } from '@/lib/db/keyset-page';
import type { Schema } from '@/lib/db/schema';
import { startsWith } from '@/lib/db/text-match';
import { Problem } from '@/lib/model/problem';
import type { EditLock } from '@/lib/model/schemas/browsing';
import type { Page, PageRequest } from '@/lib/model/schemas/common';

type Row = Schema['edit_locks'];

/** Longer than the minute to which a browser slows the timers of a hidden tab. */
const lifeMs = 90_000;

const expiry = (db: Database): RawBuilder<number> => sql`${clockOf(db)} + ${lifeMs}`;

const lockOf = ({ id, object_key: key, holder, since }: Row): EditLock => ({ id, key, holder, since });

export async function takeEditLock(
  db: Database,
  caller: Caller,
  { connection, bucket, key }: { connection: string; bucket: string; key: string },
): Promise<EditLock> {
  await db.deleteFrom('edit_locks').where('expires_at', '<', clockOf(db)).execute();
  const row = await db
    .insertInto('edit_locks')
    .values({
      id: randomUUID(),
      connection,
      bucket,
      object_key: key,
      holder_id: caller.id,
      holder: caller.actor,
      since: new Date().toISOString(),
      expires_at: expiry(db),
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  return lockOf(row);
}

export async function findEditLock(db: Database, id: string): Promise<Row> {
  const row = await db
    .selectFrom('edit_locks')
    .selectAll()
    .where('id', '=', id)
    .where('expires_at', '>=', clockOf(db))
    .executeTakeFirst();
  if (!row) throw new Problem('gone', 'This lock has expired or was released.');
  return row;
}

export async function renewEditLock(db: Database, id: string): Promise<void> {
  await db
    .updateTable('edit_locks')
    .set({ expires_at: expiry(db) })
    .where('id', '=', id)
    .execute();
}

export async function releaseEditLock(db: Database, id: string): Promise<void> {
  await db.deleteFrom('edit_locks').where('id', '=', id).execute();
}

/** Lists the edit locks on one key, or on every key under a prefix. */
export async function listEditLocks(
  db: Database,
  { connection, bucket }: { connection: string; bucket: string },
  { key, prefix = '', ...page }: { key?: string; prefix?: string } & PageRequest,
): Promise<Page<EditLock>> {
  const live = db
    .selectFrom('edit_locks')
    .selectAll()
    .where((row) => row.and({ connection, bucket, object_key: key }))
    .where(startsWith('object_key', prefix))
    .where('expires_at', '>=', clockOf(db));
  const { entries, cursor } = await keysetPage(live, 'id', page);
  return { entries: entries.map(lockOf), cursor };
}
