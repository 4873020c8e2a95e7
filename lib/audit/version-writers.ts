import type { Database } from '@/lib/db/database';
import { actionsWith } from '@/lib/model/audit-actions';
import { hasOwnId } from '@/lib/model/history/version-stamp';
import type { HistoryEntry } from '@/lib/model/schemas/object';

/** Adds who made each entry, as far as the audit log knows. The id "null" is reused, so it names nobody. */
export async function withWriters(
  db: Database,
  { connection, bucket, key }: { connection: string; bucket: string; key: string },
  entries: HistoryEntry[],
): Promise<HistoryEntry[]> {
  const ids = entries.filter(hasOwnId).map(({ versionId }) => versionId);
  if (ids.length === 0) return entries;
  const rows = await db
    .selectFrom('audit')
    .select(['version_id', 'actor'])
    .where((row) => row.and({ connection, bucket, object_key: key, outcome: 'ok' }))
    .where('version_id', 'in', ids)
    .where('action', 'in', actionsWith('makesVersion'))
    .execute();
  const writers = new Map(rows.map((row) => [row.version_id, row.actor]));
  for (const entry of entries) entry.writtenBy = writers.get(entry.versionId);
  return entries;
}
