import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { csvOf } from '@/lib/model/csv';
import { type AuditEntry, auditEntrySchema, type AuditFilters } from '@/lib/model/schemas/audit';
import { auditRows, entryOf } from './audit-search';

const columns = [...auditEntrySchema.keyof().options, 'hash' as const];

const hashed = (row: Schema['audit']): AuditEntry & { hash: string } => ({ ...entryOf(row), hash: row.hash });

async function* jsonLines(pages: ReturnType<typeof auditRows>): AsyncGenerator<string> {
  for await (const rows of pages) yield rows.map((row) => `${JSON.stringify(hashed(row))}\n`).join('');
}

export function exportAudit(
  db: Database,
  filters: AuditFilters,
  format: 'csv' | 'jsonl',
): AsyncGenerator<string> {
  const pages = auditRows(db, filters);
  if (format === 'jsonl') return jsonLines(pages);
  return csvOf(columns, pages, (rows) =>
    rows.map(hashed).map((entry) => columns.map((column) => entry[column])),
  );
}
