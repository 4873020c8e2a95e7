import { randomBytes } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { Problem } from '@/lib/model/problem';
import { bytesAllowed } from '@/lib/model/sharing/share-terms';
import { dayMs, hourMs } from '@/lib/model/time';
import type { ShareRecord } from './shares';

export type DownloadPass = Selectable<Schema['share_tickets']>;

const passLifeMs = 6 * hourMs;

export const lapsed = (): Problem => new Problem('gone', 'This download has expired. Open the link again.');

export const usedUp = (): Problem => new Problem('gone', 'This link has been used up.');

/** Uses one statement, so that any number of replicas cannot exceed the download limit. */
export async function countDownload(db: Queries, id: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable('shares')
    .set({ downloads: sql`downloads + 1` })
    .where('id', '=', id)
    .where((row) => row('max_downloads', 'is', null).or('downloads', '<', row.ref('max_downloads')))
    .executeTakeFirst();
  if (numUpdatedRows === 0n) throw usedUp();
}

/** A ZIP that always fails near its end would otherwise deliver its other files any number of times. */
const maxReturnedDownloads = 5;

/** For a download that was counted and then failed through no fault of the visitor. Returns whether it was given back. */
export async function returnDownload(db: Queries, id: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('shares')
    .set({ downloads: sql`downloads - 1`, returned_downloads: sql`returned_downloads + 1` })
    .where('id', '=', id)
    .where((row) => row('max_downloads', 'is', null).or('returned_downloads', '<', maxReturnedDownloads))
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export function issuePass(
  db: Database,
  subject: Omit<DownloadPass, 'id' | 'bytes_sent' | 'expires_at'>,
): Promise<DownloadPass> {
  return db
    .insertInto('share_tickets')
    .values({ ...subject, id: randomBytes(18).toString('hex'), expires_at: Date.now() + passLifeMs })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** A pass ends with the password that it was issued under. */
export function findPass(
  db: Database,
  { share, passwordHash }: ShareRecord,
  by: Pick<DownloadPass, 'id'> | Pick<DownloadPass, 'object_key' | 'address'>,
): Promise<DownloadPass | undefined> {
  return db
    .selectFrom('share_tickets')
    .selectAll()
    .where((row) => row.and({ share_id: share.id, password_hash: passwordHash, ...by }))
    .where('expires_at', '>', Date.now())
    .orderBy('expires_at', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** Whether a pass can still deliver its whole file without another download. */
export const canRestart = ({ size, copies, bytes_sent: sent }: DownloadPass): boolean =>
  size !== null && size > 0 && sent + size <= bytesAllowed(size, copies);

/** Those of the given passes whose download can still be restarted or resumed, newest first. */
export async function unspentPasses(
  db: Database,
  { share, passwordHash }: ShareRecord,
  ids: string[],
): Promise<DownloadPass[]> {
  if (ids.length === 0) return [];
  const passes = await db
    .selectFrom('share_tickets')
    .selectAll()
    .where((row) => row.and({ share_id: share.id, password_hash: passwordHash }))
    .where('id', 'in', ids)
    .where('expires_at', '>', Date.now())
    .orderBy('expires_at', 'desc')
    .execute();
  return passes.filter((pass) => canRestart(pass) || pass.bytes_sent < (pass.size ?? 0));
}

/**
 * Charges `bytes` to a pass for a file of `size`. Where the pass has no room for `needed` more, that takes another of
 * the share's downloads and gives true. The first update locks the pass's row, so replicas take turns.
 */
export function chargeBytes(
  db: Database,
  { id, share_id: shareId }: DownloadPass,
  { size, bytes, needed }: { size: number; bytes: number; needed: number },
): Promise<boolean> {
  return db.transaction().execute(async (transaction) => {
    const update = transaction.updateTable('share_tickets').where('id', '=', id);
    const pass = await update
      .set({ bytes_sent: sql`bytes_sent + ${bytes}` })
      .returning(['bytes_sent', 'copies'])
      .executeTakeFirst();
    if (!pass) throw lapsed();
    if (pass.bytes_sent - bytes + needed <= bytesAllowed(size, pass.copies)) return false;
    await countDownload(transaction, shareId);
    await update.set({ copies: pass.copies + 1 }).execute();
    return true;
  });
}

/** For bytes that were charged and never sent. */
export async function refundBytes(db: Database, { id }: DownloadPass, bytes: number): Promise<void> {
  await db
    .updateTable('share_tickets')
    .set({ bytes_sent: sql`bytes_sent - ${bytes}` })
    .where('id', '=', id)
    .execute();
}

export async function isFirstUse(
  db: Database,
  { id }: DownloadPass,
  address: string,
  outcome: string,
): Promise<boolean> {
  const added = await db
    .insertInto('share_ticket_uses')
    .values({ ticket_id: id, address, outcome })
    .onConflict((clash) => clash.doNothing())
    .returning('ticket_id')
    .executeTakeFirst();
  return added !== undefined;
}

/** A download may run on after its pass has expired, and is charged to it until it ends. */
export async function deleteOldPasses(db: Database): Promise<void> {
  await db
    .deleteFrom('share_tickets')
    .where('expires_at', '<', Date.now() - 7 * dayMs)
    .execute();
}
