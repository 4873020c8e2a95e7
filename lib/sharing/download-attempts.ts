import type { Database } from '@/lib/db/database';
import type { DownloadAttempt } from '@/lib/model/schemas/share';
import { dayMs } from '@/lib/model/time';

export async function saveAttempt(
  db: Database,
  shareId: string,
  id: string,
  { state, reason }: DownloadAttempt,
): Promise<void> {
  const result = { state, reason: reason ?? null, updated_at: Date.now() };
  await db
    .insertInto('share_download_attempts')
    .values({ share_id: shareId, id, ...result })
    .onConflict((clash) => clash.columns(['share_id', 'id']).doUpdateSet(result))
    .execute();
}

export async function findAttempt(
  db: Database,
  shareId: string,
  id: string,
): Promise<DownloadAttempt | undefined> {
  const row = await db
    .selectFrom('share_download_attempts')
    .select(['state', 'reason'])
    .where((row) => row.and({ share_id: shareId, id }))
    .executeTakeFirst();
  return row && { state: row.state, reason: row.reason ?? undefined };
}

export async function deleteOldAttempts(db: Database): Promise<void> {
  await db
    .deleteFrom('share_download_attempts')
    .where('updated_at', '<', Date.now() - dayMs)
    .execute();
}
