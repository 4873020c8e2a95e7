import { randomUUID } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { AuditEvent, AuditLog } from '@/lib/audit/audit-log';
import type { Database } from '@/lib/db/database';
import { isProblem } from '@/lib/model/problem';
import { dayMs } from '@/lib/model/time';
import type { Services } from '@/lib/services';
import { allowedSkewMinutes } from '@/lib/storage/connection/storage-problem';
import { allIncomplete, type ListedUpload } from '@/lib/storage/transfer/incomplete-uploads';
import { cancelUpload } from '@/lib/storage/transfer/uploads';
import { abortMultipart } from '@/lib/storage/write/multipart';

const daysAgo = (days: number): string => new Date(Date.now() - days * dayMs).toISOString();

const uploadDays = 30;
const alertDays = 30;
const rowsAtOnce = 2000;

/** Deletes in batches, because one statement over a million rows would block every request on SQLite. */
async function deleteJob(db: Database, id: string): Promise<void> {
  const some = db.selectFrom('job_items').select('number').where('job_id', '=', id).limit(rowsAtOnce);
  const piece = db.deleteFrom('job_items').where('job_id', '=', id).where('number', 'in', some);
  while ((await piece.executeTakeFirst()).numDeletedRows > 0n) await yieldToEventLoop();
  await db.deleteFrom('jobs').where('id', '=', id).execute();
}

/** Jobs that ended long ago, and plans that nobody started. One stays while its undo is being planned from its rows. */
export async function deleteOldJobs(
  { db, leases }: Pick<Services, 'db' | 'leases'>,
  keptDays: number,
): Promise<void> {
  const before = daysAgo(keptDays);
  const old = db
    .selectFrom('jobs')
    .select('id')
    .where('state', 'in', ['planned', 'done', 'failed', 'cancelled'])
    .where(({ fn }) => fn.coalesce('finished_at', 'created_at'), '<', before)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('jobs as undo')
            .select('undo.id')
            .whereRef('undo.undo_of', '=', 'jobs.id')
            .where('undo.state', '=', 'planning'),
        ),
      ),
    );
  for (const { id } of await old.execute()) {
    // A failed job cannot be started, retried or undone, so nothing ever works from half of its rows.
    const { numUpdatedRows } = await leases.hold(['job', id], () =>
      db
        .updateTable('jobs')
        .set({ state: 'failed', error: `This job is over ${keptDays} days old, and is being removed.` })
        .where('id', 'in', old.where('id', '=', id))
        .executeTakeFirst(),
    );
    if (numUpdatedRows > 0n) await deleteJob(db, id);
  }
}

function recordAbort(
  audit: AuditLog,
  place: Pick<AuditEvent, 'connection' | 'bucket' | 'key'>,
  detail: string,
): Promise<void> {
  const event = { requestId: randomUUID(), actor: 'housekeeping', action: 'upload.abort', detail } as const;
  return audit.record({ ...event, ...place, outcome: 'ok' });
}

/** Aborts only uploads that were started through Strata. If storage fails, the record stays for the next attempt. */
export async function abortOldUploads({
  db,
  connections,
  audit,
  log,
}: Pick<Services, 'db' | 'connections' | 'audit' | 'log'>): Promise<void> {
  const before = daysAgo(uploadDays);
  await db.deleteFrom('uploads').where('created_at', '<', before).where('result', 'is not', null).execute();
  const unfinished = await db
    .selectFrom('uploads')
    .select(['id', 'connection', 'bucket', 'object_key as key'])
    .where('created_at', '<', before)
    // Uploads that belong to upload requests are aborted earlier, together with their reservation.
    .where('id', 'not in', db.selectFrom('share_uploads').select('upload_id'))
    .execute();
  for (const { id, ...place } of unfinished) {
    try {
      const connection = await connections.get(place.connection);
      if (connection.settings.readOnly) continue;
      await cancelUpload(db, await connection.bucket(place.bucket), id);
      await recordAbort(audit, place, `Unfinished after ${uploadDays} days.`);
    } catch (error) {
      if (isProblem(error, 'not-found')) await db.deleteFrom('uploads').where('id', '=', id).execute();
      else log.warn({ err: error, uploadId: id }, 'abandoned upload not freed');
    }
  }
}

/**
 * An upload counts as lost if it has no record and no parts, and began at about the time at which Strata tried to
 * create one.
 */
function isLost({ ownerId, parts, startedAt }: ListedUpload, askedAt: string): boolean {
  const apartMs = Math.abs(Date.parse(startedAt) - Date.parse(askedAt));
  return ownerId === undefined && parts === 0 && apartMs <= allowedSkewMinutes * 60_000;
}

export async function abortLostUploads({
  db,
  connections,
  audit,
  log,
}: Pick<Services, 'db' | 'connections' | 'audit' | 'log'>): Promise<void> {
  await db.deleteFrom('lost_uploads').where('asked_at', '<', daysAgo(uploadDays)).execute();
  const doubts = await db
    .selectFrom('lost_uploads')
    .select(['id', 'asked_at as askedAt', 'connection', 'bucket', 'object_key as key'])
    .where('due_at', '<', Date.now())
    .execute();
  for (const { id, askedAt, ...place } of doubts) {
    try {
      const bucket = await connections.bucket(place);
      if (bucket.connection.settings.readOnly) continue;
      const lost: ListedUpload[] = [];
      for await (const { entries } of allIncomplete(bucket, place.key))
        lost.push(...entries.filter((upload) => upload.key === place.key && isLost(upload, askedAt)));
      for (const upload of lost) {
        await abortMultipart(bucket, upload);
        await recordAbort(
          audit,
          place,
          'The upload was empty, and the reply to the request that started it was lost.',
        );
      }
    } catch (error) {
      if (!isProblem(error, 'not-found', 'storage-denied', 'unsupported')) {
        log.warn({ err: error }, 'abandoned upload not freed');
        continue;
      }
    }
    await db.deleteFrom('lost_uploads').where('id', '=', id).execute();
  }
}

/**
 * Deletes expired sessions, and sign-ins that never received their code or never returned from the identity provider.
 */
export async function deleteEndedSignIns(db: Database): Promise<void> {
  for (const table of ['session', 'verification'] as const)
    await db.deleteFrom(table).where('expiresAt', '<', new Date()).execute();
}

export async function deleteDismissedAlerts(db: Database): Promise<void> {
  await db.deleteFrom('alerts').where('dismissed_at', '<', daysAgo(alertDays)).execute();
}
