import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import { numberedKey } from '@/lib/model/objects/numbered-key';
import { isProblem, Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { Share, UnfinishedUpload } from '@/lib/model/schemas/share';
import { keyInside, whyUploadRefused } from '@/lib/model/sharing/share-terms';
import { dayMs } from '@/lib/model/time';
import type { Services } from '@/lib/services';
import type { Bucket } from '@/lib/storage/connection/connection';
import { findHead } from '@/lib/storage/read/object-state';
import { encodeMetadata } from '@/lib/storage/read/wire-text';
import {
  beginUpload,
  cancelUpload,
  completeUpload,
  noSuchUpload,
  readUpload,
  uploadsOfKeys,
} from '@/lib/storage/transfer/uploads';
import { readShare, visitorOf } from './shares';

const abandonedAfterMs = dayMs;

interface IncomingFile {
  path: string;
  size: number;
  contentType: string;
  sender?: string;
  /** Asks for a reply that can be retried while other uploads hold the room that this file needs. */
  wait?: boolean;
}

const mostUnfinished = 200;

/** An upload's parts can wait behind those of other files, so it gets longer while the link is in use. */
const idleMs = { whenLinkIsQuiet: 30_000, whenLinkIsBusy: 10 * 60_000 };
const heartbeatMs = 10_000;

/** Refuses a file that does not fit. If only idle uploads are in its way, it cancels as many of them as it must. */
async function makeRoom(services: Services, bucket: Bucket, id: string, file: IncomingFile): Promise<Share> {
  const { db } = services;
  for (const cancelled = new Set<string>(); ;) {
    // In this order, a file that completes in between counts twice, and never not at all.
    const open = await db
      .selectFrom('share_uploads')
      .selectAll()
      .where('share_id', '=', id)
      .orderBy('touched_at')
      .execute();
    const { share } = await readShare(services, { id });
    const limits = share.upload ?? {};
    const finalRefusal = whyUploadRefused(limits, share.received, file);
    if (finalRefusal) throw finalRefusal;
    const held = {
      files: share.received.files + open.length,
      bytes: open.reduce((sum, { size }) => sum + size, share.received.bytes),
    };
    const isCrowded = open.length >= mostUnfinished;
    if (!isCrowded && !whyUploadRefused(limits, held, file)) return share;
    const bytesLeft = whyUploadRefused({ maxTotalBytes: limits.maxTotalBytes }, held, file)?.message ?? '';

    const isQuiet = open.every(({ touched_at: at }) => at < Date.now() - idleMs.whenLinkIsQuiet);
    const idle = open.find(
      ({ upload_id: uploadId, touched_at: at }) =>
        !cancelled.has(uploadId) && (isQuiet || at < Date.now() - idleMs.whenLinkIsBusy),
    );
    if (!idle && isCrowded)
      throw new Problem(
        'rate-limited',
        'Too many files are being uploaded through this link. Try again shortly.',
      );
    if (!idle)
      throw new Problem(
        file.wait ? 'unavailable' : 'too-large',
        `${bytesLeft} Other uploads through this link are not finished. This file can be sent if they fail or stop for 30 seconds.`.trim(),
      );
    cancelled.add(idle.upload_id);
    await cancelReceivedFile(db, bucket, idle.upload_id);
  }
}

/**
 * Reserves the file's size and count in the upload request's limits, and finds a free name that the sender is never
 * told.
 */
export function beginReceivedFile(
  services: Services,
  bucket: Bucket,
  id: string,
  file: IncomingFile,
): Promise<{ id: string; partSize: number }> {
  const { db } = services;
  const { size, sender = null } = file;
  return services.leases.hold(['share', id], async () => {
    const share = await makeRoom(services, bucket, id, file);
    // Both names are checked with the same requests, so that no answer reveals whether a file exists.
    const wanted = keyInside(share.path, file.path);
    const other = keyInside(share.path, numberedKey(file.path, randomBytes(4).toString('hex')));
    const [stored, coming] = await Promise.all([
      findHead(bucket, { key: wanted }),
      uploadsOfKeys(db, bucket, [wanted]),
    ]);
    const begun = await beginUpload(db, bucket, {
      ownerId: visitorOf(share),
      key: stored || coming.length > 0 ? other : wanted,
      size,
      condition: { expect: 'absent' },
      attributes: {
        headers: { contentType: file.contentType },
        metadata: sender ? encodeMetadata({ sender }) : undefined,
      },
    });
    await db
      .insertInto('share_uploads')
      .values({ upload_id: begun.id, share_id: id, size, sender, touched_at: Date.now() })
      .execute();
    return begun;
  });
}

/** Marks an upload as active for as long as some work on it runs. */
export async function whileReceiving<Result>(
  db: Database,
  uploadId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const touch = (): Promise<unknown> =>
    db
      .updateTable('share_uploads')
      .set({ touched_at: Date.now() })
      .where('upload_id', '=', uploadId)
      .execute();
  await touch();
  const heartbeat = setInterval(() => void touch().catch(() => undefined), heartbeatMs).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
  }
}

export async function unfinishedUploads(db: Database, shareId: string): Promise<UnfinishedUpload[]> {
  const rows = await db
    .selectFrom('share_uploads')
    .innerJoin('uploads', 'uploads.id', 'upload_id')
    .select(['uploads.id', 'object_key as key', 'size', 'sender', 'touched_at'])
    .where('share_id', '=', shareId)
    .orderBy('touched_at', 'desc')
    .execute();
  return rows.map(({ touched_at: at, ...upload }) => ({ ...upload, activeAt: new Date(at).toISOString() }));
}

/** Releases a file's reservation, or makes it final. A second call changes nothing. */
function settle(db: Database, uploadId: string, arrived: boolean): Promise<void> {
  return db.transaction().execute(async (transaction) => {
    const place = await transaction
      .deleteFrom('share_uploads')
      .where('upload_id', '=', uploadId)
      .returningAll()
      .executeTakeFirst();
    if (!place || !arrived) return;
    await transaction
      .updateTable('shares')
      .set({ files: sql`files + 1`, bytes: sql`bytes + ${place.size}` })
      .where('id', '=', place.share_id)
      .execute();
  });
}

export async function cancelReceivedFile(db: Database, bucket: Bucket, uploadId: string): Promise<void> {
  try {
    await cancelUpload(db, bucket, uploadId);
    await settle(db, uploadId, false);
  } catch (error) {
    if (!isProblem(error, 'not-found', 'conflict')) throw error;
    await settle(
      db,
      uploadId,
      error.code === 'conflict' && (await readUpload(db, uploadId)).result !== undefined,
    );
  }
}

export async function completeReceivedFile(
  db: Database,
  bucket: Bucket,
  uploadId: string,
): Promise<WriteResult> {
  const result = await completeUpload(db, bucket, uploadId).catch(async (error: unknown) => {
    if (!isProblem(error, 'stale')) throw error;
    // The name was taken meanwhile. The sender is told only that the upload is gone, and starts again under a free
    // name.
    await cancelReceivedFile(db, bucket, uploadId);
    throw noSuchUpload();
  });
  await settle(db, uploadId, true);
  return result;
}

/**
 * Aborts uploads that have been idle for a day or whose request has ended, and releases the reservations of aborted
 * uploads.
 */
export async function abortStaleReceivedFiles(
  { db, connections, log }: Pick<Services, 'db' | 'connections' | 'log'>,
  shareId?: string,
): Promise<void> {
  const abandoned = await db
    .selectFrom('share_uploads')
    .innerJoin('shares', 'shares.id', 'share_id')
    .select(['upload_id', 'connection', 'bucket'])
    .where((row) => row.and({ share_id: shareId }))
    .where((row) =>
      row.or([
        row('touched_at', '<', Date.now() - abandonedAfterMs),
        row('upload_id', 'not in', db.selectFrom('uploads').select('uploads.id')),
        row('revoked_at', 'is not', null),
        row('expires_at', '<', new Date().toISOString()),
      ]),
    )
    .execute();
  for (const { upload_id: uploadId, ...place } of abandoned) {
    try {
      await cancelReceivedFile(db, await connections.bucket(place), uploadId);
    } catch (error) {
      if (isProblem(error, 'not-found')) await settle(db, uploadId, false);
      else log.warn({ err: error, uploadId }, 'abandoned upload not freed');
    }
  }
}
