import pLimit from 'p-limit';
import { z } from 'zod';
import { csvOf } from '@/lib/model/csv';
import { allPages, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { protectionStatus } from '@/lib/model/objects/lock';
import { isProblem } from '@/lib/model/problem';
import { keySchema, type Page, versionIdSchema } from '@/lib/model/schemas/common';
import type { ProtectionRow } from '@/lib/model/schemas/protection';
import { isUnreadable } from '@/lib/model/unreadable';
import type { Bucket } from '../connection/connection';
import { onConsoleClock, storageClock } from '../connection/storage-clock';
import { type ListedVersion, listVersionPage } from '../read/listings/version-listing';
import { readProtection } from './protection';

interface Scope {
  prefix: string;
  allVersions: boolean;
}

/** Each version costs two requests, since no listing tells of locks. */
const longestPage = 200;

async function rowsFor(bucket: Bucket, version: ListedVersion): Promise<ProtectionRow[]> {
  const { key, versionId, latest, lastModified, size = 0 } = version;
  try {
    const { states, retention, eventHold, legalHold } = await readProtection(bucket, version);
    const locks = { retention, eventHold, legalHold };
    const status = protectionStatus(locks, !Object.values(states).some(isUnreadable), new Date());
    return [{ key, versionId, latest, lastModified, size, ...locks, status }];
  } catch (error) {
    if (isProblem(error, 'not-found')) return [];
    throw error;
  }
}

export async function protectionPage(
  bucket: Bucket,
  { prefix, allVersions, cursor, limit = longestPage }: Scope & { cursor?: string; limit?: number },
): Promise<Page<ProtectionRow>> {
  const after = decodeCursor(cursor, z.object({ key: keySchema, versionId: versionIdSchema.optional() }));
  const { versions, next } = await listVersionPage(bucket, {
    prefix,
    after,
    limit: Math.min(limit, longestPage),
  });
  const wanted = versions.filter(({ kind, latest }) => kind === 'version' && (allVersions || latest));
  const clock = await storageClock(bucket);
  const rows = await pLimit(12).map(wanted, (version) => rowsFor(bucket, onConsoleClock(clock, version)));
  return { entries: rows.flat(), cursor: next ? encodeCursor(next) : null };
}

export function protectionCsv(bucket: Bucket, scope: Scope): AsyncGenerator<string> {
  return csvOf(
    ['key', 'versionId', 'current', 'size', 'lastModified', 'status', 'legalHold', 'mode', 'until'],
    allPages((cursor) => protectionPage(bucket, { ...scope, cursor })),
    ({ entries }) =>
      entries.map(
        ({ key, versionId, latest, size, lastModified, status, legalHold, retention, eventHold }) => [
          key,
          versionId,
          latest,
          size,
          lastModified,
          status,
          legalHold ?? 'unknown',
          eventHold ? 'EVENT_HOLD' : retention?.mode,
          retention?.until,
        ],
      ),
  );
}
