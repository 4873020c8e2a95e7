import { z } from 'zod';
import { allPages, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { type Page, versionIdSchema } from '@/lib/model/schemas/common';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { whyKeyNotKept } from '../connection/unkept-keys';
import { listEntryPage } from './listings/entry-listing';
import { listVersionPage } from './listings/version-listing';

export async function historyPage(
  bucket: Bucket,
  { key, cursor, limit }: { key: string; cursor?: string; limit: number },
  list = listVersionPage,
): Promise<Page<HistoryEntry>> {
  if (whyKeyNotKept(bucket.connection.provider, key)) return { entries: [], cursor: null };
  const versionId = decodeCursor(cursor, z.object({ versionId: versionIdSchema }))?.versionId;
  let after = versionId === undefined ? undefined : { key, versionId };
  for (;;) {
    const page = await list(bucket, { prefix: key, after, limit });
    // The prefix also matches longer keys, and those all come after this one.
    const entries = page.versions.flatMap(({ key: listed, ...entry }) => (listed === key ? [entry] : []));
    if (page.next?.key !== key || page.next.versionId === undefined) return { entries, cursor: null };
    after = { key, versionId: page.next.versionId };
    if (entries.length > 0) return { entries, cursor: encodeCursor({ versionId: after.versionId }) };
  }
}

/** A key's versions and markers, newest first, or those beneath one. The first page is small because most callers stop early. */
export async function* historyOf(
  bucket: Bucket,
  key: string,
  beneath?: string,
): AsyncGenerator<HistoryEntry> {
  const start = beneath === undefined ? undefined : encodeCursor({ versionId: beneath });
  const read = (cursor?: string): Promise<Page<HistoryEntry>> =>
    historyPage(bucket, { key, cursor: cursor ?? start, limit: cursor ? 1000 : 8 }, listEntryPage);
  for await (const { entries } of allPages(read)) yield* entries;
}
