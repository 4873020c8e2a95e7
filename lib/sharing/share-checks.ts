import { setTimeout as pause } from 'node:timers/promises';
import pLimit from 'p-limit';
import { isProblem } from '@/lib/model/problem';
import type { Services } from '@/lib/services';
import type { Bucket } from '@/lib/storage/connection/connection';
import { findHead } from '@/lib/storage/read/object-state';
import { dropRevokedShareVersions, SharedHistory } from './shared-history';
import { readShare, readShareChecks, type ShareRecord } from './shares';

/** How long a reply waits for checks. A longer one goes on, and a later reply has its result. */
const timeoutMs = 2000;

/** A larger folder rests for many times as long as its check took, so that visitors cannot keep storage busy. */
const maxFilesCheckedEachTime = 1000;
const restFactor = 50;

/** This process's running checks, by the id of their share. */
const running = new Map<string, Promise<void>>();

function needsCheck({ share, nextCheckAt }: ShareRecord): boolean {
  const pinned = share.versionId !== null || share.at !== null;
  return pinned && ['open', 'early', 'used-up'].includes(share.state) && nextCheckAt <= Date.now();
}

async function countMissing(
  bucket: Bucket,
  { share, etag }: ShareRecord,
  history: SharedHistory | undefined,
): Promise<number> {
  if (!history) {
    const head = await findHead(bucket, { key: share.path, versionId: share.versionId ?? undefined });
    return head && head.etag === (etag ?? head.etag) ? 0 : 1;
  }
  if (!history.isRecorded) {
    await history.record();
    return 0;
  }
  return history.countMissing();
}

async function check(
  { db, connections }: Pick<Services, 'db' | 'connections'>,
  record: ShareRecord,
): Promise<void> {
  const began = Date.now();
  const bucket = await connections.bucket(record.share);
  const history = await SharedHistory.open(bucket, record.share);
  const missing = await countMissing(bucket, record, history);
  const tookMs = Date.now() - began;
  const files = (await history?.countRecorded(record.share.path)) ?? 1;
  const result = {
    missing_files: missing,
    next_check_at: files > maxFilesCheckedEachTime ? Date.now() + tookMs * restFactor : 0,
  };
  // Most checks change nothing, and need no write.
  const unchanged = missing === record.share.missingFiles && result.next_check_at === record.nextCheckAt;
  if (unchanged && history?.isRecorded !== false) return;
  await db
    .insertInto('share_checks')
    .values({ share_id: record.share.id, storage_time: history?.at ?? null, ...result })
    .onConflict((clash) => clash.column('share_id').doUpdateSet(result))
    .execute();
}

function checkOnce(services: Services, record: ShareRecord): Promise<void> {
  const { id } = record.share;
  const started =
    running.get(id) ??
    check(services, record)
      .catch((error: unknown) => {
        // Storage that fails says nothing about the versions, so the last result stands.
        if (!isProblem(error)) services.log.error({ err: error }, 'share not checked');
      })
      .finally(() => running.delete(id));
  running.set(id, started);
  return started;
}

/** The same shares, after a look in storage for the versions that they pin. */
export async function checkShares(services: Services, records: ShareRecord[]): Promise<ShareRecord[]> {
  const due = records.filter(needsCheck);
  if (due.length === 0) return records;
  const checks = pLimit(8).map(due, (record) => checkOnce(services, record));
  await Promise.race([checks, pause(timeoutMs, undefined, { ref: false })]);
  const results = await readShareChecks(
    services.db,
    due.map(({ share }) => share.id),
  );
  return records.map((record) => {
    const missingFiles = results.get(record.share.id)?.missing_files ?? record.share.missingFiles;
    return { ...record, share: { ...record.share, missingFiles } };
  });
}

export async function checkOneShare(services: Services, record: ShareRecord): Promise<ShareRecord> {
  return (await checkShares(services, [record]))[0] ?? record;
}

/** Records the folder shares that an earlier release made or a restart interrupted, and forgets the revoked ones. */
export async function maintainShareVersions(services: Services): Promise<void> {
  const { db } = services;
  await dropRevokedShareVersions(db);
  const unrecorded = await db
    .selectFrom('shares')
    .select('id')
    .where('as_of', 'is not', null)
    .where('revoked_at', 'is', null)
    .where('id', 'not in', db.selectFrom('share_checks').select('share_id'))
    .execute();
  for (const { id } of unrecorded) {
    const record = await readShare(services, { id });
    if (needsCheck(record)) await checkOnce(services, record);
  }
}
