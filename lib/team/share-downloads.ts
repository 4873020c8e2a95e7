import { randomBytes } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { Problem } from '@/lib/model/problem';
import { hourMs } from '@/lib/model/time';

export type Ticket = Selectable<Schema['share_tickets']>;

const ticketLifeMs = 6 * hourMs;

export const usedUp = (): Problem => new Problem('gone', 'This link has been used up.');

/** One statement, so that any number of replicas give out no more than the limit. */
export async function countDownload(db: Database, id: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable('shares')
    .set({ downloads: sql`downloads + 1` })
    .where('id', '=', id)
    .where((row) => row('max_downloads', 'is', null).or('downloads', '<', row.ref('max_downloads')))
    .executeTakeFirst();
  if (numUpdatedRows === 0n) throw usedUp();
}

export function issueTicket(
  db: Database,
  subject: Omit<Ticket, 'id' | 'fetched' | 'expires_at'>,
): Promise<Ticket> {
  return db
    .insertInto('share_tickets')
    .values({ ...subject, id: randomBytes(18).toString('hex'), expires_at: Date.now() + ticketLifeMs })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findTicket(
  db: Database,
  shareId: string,
  by: Pick<Ticket, 'id'> | Pick<Ticket, 'object_key' | 'address'>,
): Promise<Ticket | undefined> {
  return db
    .selectFrom('share_tickets')
    .selectAll()
    .where((row) => row.and({ share_id: shareId, ...by }))
    .where('expires_at', '>', Date.now())
    .orderBy('expires_at', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** True only the first time. */
export async function markFetched(db: Database, { id }: Ticket): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('share_tickets')
    .set({ fetched: 1 })
    .where((row) => row.and({ id, fetched: 0 }))
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export async function dropOldTickets(db: Database): Promise<void> {
  await db.deleteFrom('share_tickets').where('expires_at', '<', Date.now()).execute();
}
