import { type Caller, callerById } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import { queueScan, scanConnection } from '@/lib/jobs/control/scan-connection';
import { whyForbidden } from '@/lib/model/access';
import { isProblem } from '@/lib/model/problem';
import type { ScanSchedule } from '@/lib/model/schemas/usage';
import { hourMs } from '@/lib/model/time';
import type { Services } from '@/lib/services';

type Place = { connection: string; bucket: string };

const retryMs = 5 * 60_000;

/** The schedule of a whole connection is stored with an empty bucket name. */
export const everyBucket = (connection: string): Place => ({ connection, bucket: '' });

const mayScan = ({ access }: Caller, { connection, bucket }: Place): boolean =>
  !whyForbidden(access, 'bucket:scan', { connection, bucket: bucket || undefined });

/** `stopped` is true if the user who set the schedule no longer has permission to scan. */
export async function readSchedule(services: Services, place: Place): Promise<ScanSchedule | null> {
  const row = await services.db
    .selectFrom('scan_schedules')
    .selectAll()
    .where((one) => one.and(place))
    .executeTakeFirst();
  if (!row) return null;
  const owner = await callerById(services, row.owner_id);
  const stopped = !owner || !mayScan(owner, place);
  return { everyHours: row.every_hours, nextAt: new Date(row.next_at).toISOString(), stopped };
}

export async function setSchedule(
  db: Database,
  place: Place,
  ownerId: string,
  everyHours: number | null,
): Promise<void> {
  if (everyHours === null)
    return void (await db
      .deleteFrom('scan_schedules')
      .where((row) => row.and(place))
      .execute());
  const schedule = { every_hours: everyHours, owner_id: ownerId, next_at: Date.now() + everyHours * hourMs };
  await db
    .insertInto('scan_schedules')
    .values({ ...place, ...schedule })
    .onConflict((clash) => clash.columns(['connection', 'bucket']).doUpdateSet(schedule))
    .execute();
}

/** A bucket's own schedule takes precedence. If the buckets cannot be listed, it is tried again in a few minutes. */
async function startConnectionScans(services: Services, owner: Caller, connection: string): Promise<void> {
  const { db, log } = services;
  const own = await db
    .selectFrom('scan_schedules')
    .select('bucket')
    .where('connection', '=', connection)
    .execute();
  try {
    await scanConnection(services, owner, connection, new Set(own.map(({ bucket }) => bucket)));
  } catch (error) {
    if (!isProblem(error)) throw error;
    log.warn({ err: error, connection }, 'scheduled scans not started');
    await db
      .updateTable('scan_schedules')
      .set({ next_at: Date.now() + retryMs })
      .where((row) => row.and(everyBucket(connection)))
      .execute();
  }
}

/** Each scan runs with the current permissions of the user who set its schedule. */
export async function startDueScans(services: Services): Promise<void> {
  const { db } = services;
  for (const due of await db
    .selectFrom('scan_schedules')
    .selectAll()
    .where('next_at', '<=', Date.now())
    .execute()) {
    const claimed = await db
      .updateTable('scan_schedules')
      .set({ next_at: Date.now() + due.every_hours * hourMs })
      .where((row) => row.and(due))
      .executeTakeFirst();
    const owner = claimed.numUpdatedRows > 0n && (await callerById(services, due.owner_id));
    if (!owner || !mayScan(owner, due)) continue;
    await (due.bucket
      ? queueScan(services, owner, due)
      : startConnectionScans(services, owner, due.connection));
  }
}
