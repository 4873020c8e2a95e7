import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { csvOf } from '@/lib/model/csv';
import { type AuditEntry, auditEntrySchema, type AuditFilters } from '@/lib/model/schemas/audit';
import { auditRows, entryOf } from './audit-search';

const columns = [...auditEntrySchema.keyof().options, 'hash' as const];

export async function* exportAudit(
  db: Database,
  filters: AuditFilters,
  format: 'csv' | 'jsonl',
): AsyncGenerator<string> {
  const hashed = (row: Schema['audit']): AuditEntry & { hash: string } => ({
    ...entryOf(row),
    hash: row.hash,
  });
  if (format === 'csv')
    return yield* csvOf(columns, auditRows(db, filters), (rows) =>
      rows.map(hashed).map((entry) => columns.map((column) => entry[column])),
    );
  for await (const rows of auditRows(db, filters))
    yield rows.map((row) => `${JSON.stringify(hashed(row))}\n`).join('');
}
