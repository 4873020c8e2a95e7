import type { Database } from '@/lib/db/database';
import { csvLine, csvStart } from '@/lib/model/csv';
import { auditEntrySchema, type AuditFilters } from '@/lib/model/schemas/audit';
import { auditRows, entryOf } from './audit-search';

const columns = [...auditEntrySchema.keyof().options, 'hash' as const];

export async function* exportAudit(
  db: Database,
  filters: AuditFilters,
  format: 'csv' | 'jsonl',
): AsyncGenerator<string> {
  if (format === 'csv') yield csvStart(columns);
  for await (const rows of auditRows(db, filters)) {
    const entries = rows.map((row) => ({ ...entryOf(row), hash: row.hash }));
    yield entries
      .map((entry) =>
        format === 'csv' ? csvLine(columns.map((column) => entry[column])) : `${JSON.stringify(entry)}\n`,
      )
      .join('');
  }
}
