import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { SettingChange } from '@/lib/model/schemas/setting';
import type { SettingName } from '@/lib/model/settings/names';
import type { Bucket } from '../connection';

/** Each entry holds two whole documents. */
const mostPerPage = 20;

export async function recordSettingChange(
  { connection, name: bucket }: Bucket,
  name: SettingName,
  change: Omit<SettingChange, 'id' | 'time'>,
): Promise<void> {
  const id = Date.now().toString(16).padStart(12, '0') + randomBytes(4).toString('hex');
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
  const entries = rows.slice(0, size).map(({ entry }) => JSON.parse(entry) as SettingChange);
  return { entries, cursor: rows.length > size ? encodeCursor({ id: entries.at(-1)?.id }) : null };
}
