import type { Database } from '@/lib/db/database';
import { csvOf } from '@/lib/model/csv';
import type { Job } from '@/lib/model/schemas/job';
import { itemsOf } from '../records/job-items';

const reportColumns = ['key', 'versionId', 'action', 'to', 'size', 'state', 'reason'] as const;

export function jobReport(db: Database, { id }: Job): AsyncGenerator<string> {
  return csvOf(reportColumns, itemsOf(db, id), (items) =>
    items.map((item) => reportColumns.map((column) => item[column])),
  );
}
