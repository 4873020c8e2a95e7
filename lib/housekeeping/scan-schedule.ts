import { callerById } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import { createJob } from '@/lib/jobs/control/create-job';
import { whyNoJob } from '@/lib/jobs/plan/job-kinds';
import { isProblem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import { hourMs } from '@/lib/model/time';
import type { Services } from '@/lib/services';

type Place = { connection: string; bucket: string };

export const scanRequest = ({ connection, bucket }: Place): RequestOf<'scan'> => ({
  kind: 'scan',
  connection,
  bucket,
  wholeBucket: true,
});

/** `stopped` is true if the user who set the schedule no longer has permission to scan. */
export async function readSchedule(
  services: Services,
  place: Place,
): Promise<{ everyHours: number; nextAt: string; stopped: boolean } | null> {
  const row = await services.db
    .selectFrom('scan_schedules')
    .selectAll()
    .where((one) => one.and(place))
    .executeTakeFirst();
  if (!row) return null;
  const owner = await callerById(services, row.owner_id);
  const stopped = !owner || whyNoJob(owner.access, scanRequest(place)) !== undefined;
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
    if (!owner || whyNoJob(owner.access, scanRequest(due))) continue;
    await createJob(services, owner, scanRequest(due)).catch((error: unknown) => {
      if (!isProblem(error, 'conflict')) throw error;
    });
  }
}
