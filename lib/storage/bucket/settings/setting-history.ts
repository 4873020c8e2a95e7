import { z } from 'zod';
import { timeId } from '@/lib/db/time-id';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { SettingChange } from '@/lib/model/schemas/setting';
import type { SettingName } from '@/lib/model/settings/names';
import type { Bucket } from '@/lib/storage/connection/connection';

/** Each entry holds two whole documents. */
const mostPerPage = 20;

export async function recordSettingChange(
  { connection, name: bucket }: Bucket,
  name: SettingName,
  change: Omit<SettingChange, 'id' | 'time'>,
): Promise<void> {
  const id = timeId();
  const entry: SettingChange = { id, time: new Date().toISOString(), ...change };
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
    rows.map(({ entry }) => JSON.parse(entry) as SettingChange),
    size,
    ({ id }) => ({ id }),
  );
}
