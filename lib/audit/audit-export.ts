import type { Database } from '@/lib/db/database';
import { csvOf } from '@/lib/model/csv';
import type { AuditEntry, AuditFilters } from '@/lib/model/schemas/audit';
import { entryOf, withStarters } from './audit-entries';
import { auditRows } from './audit-search';

type Exported = AuditEntry & { hash: string };

/** Scripts may read the columns by position, so new ones go at the end. */
const columns = [
  'seq',
  'time',
  'requestId',
  'actor',
  'address',
  'action',
  'connection',
  'bucket',
  'key',
  'versionId',
  'outcome',
  'detail',
  'hash',
  'jobId',
  'startedBy',
] as const;

async function* batchesOf(db: Database, filters: AuditFilters): AsyncGenerator<Exported[]> {
  for await (const rows of auditRows(db, filters))
    yield withStarters(
      db,
      rows.map((row) => ({ ...entryOf(row), hash: row.hash })),
    );
}

async function* jsonLines(batches: AsyncGenerator<Exported[]>): AsyncGenerator<string> {
  for await (const entries of batches) yield entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

export function exportAudit(
  db: Database,
  filters: AuditFilters,
  format: 'csv' | 'jsonl',
): AsyncGenerator<string> {
  const batches = batchesOf(db, filters);
  if (format === 'jsonl') return jsonLines(batches);
  return csvOf(columns, batches, (entries) =>
    entries.map((entry) =>
      columns.map((column) => (column === 'startedBy' ? entry.startedBy?.join(', ') : entry[column])),
    ),
  );
}
