import { z } from 'zod';
import { timeId } from '@/lib/db/time-id';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { SettingChange } from '@/lib/model/schemas/setting';
import type { SettingName } from '@/lib/model/settings/names';
import type { Bucket } from '@/lib/storage/connection/connection';
import { recentChanges, type RecordedChange } from '@/lib/storage/connection/recent-setting-changes';

/** Each entry holds two whole documents. */
const mostPerPage = 20;

export async function updateSettingChange(
  { connection, name: bucket }: Bucket,
  change: RecordedChange,
): Promise<void> {
  await connection.db
    .updateTable('setting_changes')
    .set({ entry: JSON.stringify(change) })
    .where((row) => row.and({ connection: connection.id, bucket, id: change.id }))
    .execute();
}

/** A new bucket must not be shown with the settings of a deleted bucket that had its name. */
export async function stopWaitingForSettings(bucket: Bucket): Promise<void> {
  const { db, id } = bucket.connection;
  for (const { change } of await recentChanges(db, { connection: id, bucket: bucket.name }))
    if (change.settling) await updateSettingChange(bucket, { ...change, settling: undefined });
}

export async function recordSettingChange(
  { connection, name: bucket }: Bucket,
  name: SettingName,
  change: Omit<RecordedChange, 'id' | 'time'>,
): Promise<void> {
  const id = timeId();
  const entry: RecordedChange = { id, time: new Date().toISOString(), ...change };
  await connection.db
    .insertInto('setting_changes')
    .values({ connection: connection.id, bucket, name, id, entry: JSON.stringify(entry) })
    .execute();
}

/** Newest first, since ids begin with their time. */
export async function settingHistory(
  { connection, name: bucket }: Bucket,
  name: SettingName,
  { cursor, limit }: PageRequest,
): Promise<Page<SettingChange>> {
  const size = Math.min(limit, mostPerPage);
  const rows = await connection.db
    .selectFrom('setting_changes')
    .select('entry')
    .where((row) => row.and({ connection: connection.id, bucket, name }))
    .where('id', '<', decodeCursor(cursor, z.object({ id: idSchema }))?.id ?? 'g')
    .orderBy('id', 'desc')
    .limit(size + 1)
    .execute();
  return cutPage(
    rows.map(({ entry }): SettingChange => {
      const { settling, ...change } = JSON.parse(entry) as RecordedChange;
      return change;
    }),
    size,
    ({ id }) => ({ id }),
  );
}
