import type { Selectable } from 'kysely';
import { z } from 'zod';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { timeId } from '@/lib/db/time-id';
import { type Access, whyForbidden } from '@/lib/model/access';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { continuesBurst, joined } from '@/lib/model/indexing/burst';
import { Problem } from '@/lib/model/problem';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { Alert, Burst } from '@/lib/model/schemas/watch';
import type { StorageClock } from '@/lib/storage/connection/storage-clock';

export function alertOf({
  id,
  connection,
  bucket,
  prefix,
  burst,
  raised_at: raisedAt,
  failure,
}: Selectable<Schema['alerts']>): Alert {
  return {
    id,
    connection,
    bucket,
    prefix,
    ...(JSON.parse(burst) as Burst),
    raisedAt,
    webhookFailure: failure,
  };
}

/** An alert's times are stored as storage stamped them. Where history gave none, they are those of a scan, and stay. */
export async function alertOnConsoleClock(db: Database, alert: Alert, clock: StorageClock): Promise<Alert> {
  if (clock.offsetMs === 0) return alert;
  const { connection, bucket, rewindTo, lastAt } = alert;
  const scans = await db
    .selectFrom('usage_history')
    .select('time')
    .where((row) => row.and({ connection, bucket }))
    .where('time', 'in', [rewindTo, lastAt])
    .execute();
  const shown = (time: string): string =>
    scans.some((scan) => scan.time === time) ? time : clock.fromStorage(time);
  return { ...alert, rewindTo: shown(rewindTo), lastAt: shown(lastAt) };
}

/** Raises one alert for each watched prefix, unless its burst of losses continues an alert that is still open. */
export async function raiseAlerts(
  db: Queries,
  bucket: { connection: string; bucket: string },
  bursts: Map<string, Burst>,
): Promise<void> {
  for (const [prefix, burst] of bursts) {
    const open = await db
      .selectFrom('alerts')
      .selectAll()
      .where((row) => row.and({ ...bucket, prefix, dismissed_at: null }))
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst();
    if (open && continuesBurst(alertOf(open), burst)) {
      await db
        .updateTable('alerts')
        .set({ burst: JSON.stringify(joined(alertOf(open), burst)) })
        .where('id', '=', open.id)
        .execute();
    } else {
      const times = { raised_at: new Date().toISOString(), deliver_at: Date.now() };
      await db
        .insertInto('alerts')
        .values({ id: timeId(), ...bucket, prefix, burst: JSON.stringify(burst), ...times })
        .execute();
    }
  }
}

/** The alerts that nobody has dismissed, newest first. */
export async function openAlerts(
  db: Database,
  access: Access,
  { cursor, limit }: PageRequest,
): Promise<Page<Alert>> {
  const entries: Alert[] = [];
  for (let before = decodeCursor(cursor, z.object({ id: idSchema }))?.id ?? 'g'; ;) {
    const rows = await db
      .selectFrom('alerts')
      .selectAll()
      .where('dismissed_at', 'is', null)
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(500)
      .execute();
    for (const row of rows) {
      before = row.id;
      if (whyForbidden(access, 'folder:watch', { ...row, path: row.prefix })) continue;
      if (entries.length === limit) return { entries, cursor: encodeCursor({ id: entries.at(-1)?.id }) };
      entries.push(alertOf({ ...row, failure: access.admin ? row.failure : null }));
    }
    if (rows.length === 0) return { entries, cursor: null };
  }
}

export async function readAlert(db: Database, id: string): Promise<Alert> {
  const row = await db.selectFrom('alerts').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw new Problem('not-found', 'There is no such alert.');
  return alertOf(row);
}

export async function dismissAlert(db: Database, id: string): Promise<void> {
  await db
    .updateTable('alerts')
    .set({ dismissed_at: new Date().toISOString() })
    .where('id', '=', id)
    .execute();
}
