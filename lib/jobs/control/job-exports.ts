import type { Database } from '@/lib/db/database';
import { csvOf } from '@/lib/model/csv';
import { destinationOf } from '@/lib/model/job-scope';
import type { Job } from '@/lib/model/schemas/job';
import { itemsOf } from '../records/job-items';

const reportColumns = ['key', 'versionId', 'action', 'to', 'size', 'state', 'reason'] as const;

export function jobReport(db: Database, { id }: Job): AsyncGenerator<string> {
  return csvOf(reportColumns, itemsOf(db, id), (items) =>
    items.map((item) => reportColumns.map((column) => item[column])),
  );
}

/**
 * The sources of the copies that are still to be made, as S3 Batch Operations takes them: bucket, URL-encoded key and
 * version id, with no header. Either every line has a version id or none does.
 */
export async function* batchManifest(
  db: Database,
  { id, request }: Job,
  versioned: boolean,
): AsyncGenerator<string> {
  const names = { source: request.bucket, target: (destinationOf(request) ?? request).bucket };
  for await (const items of itemsOf(db, id, { state: 'planned' })) {
    const sources = items.flatMap(({ steps: [step] }) => (step?.do === 'copy' ? [step.from] : []));
    yield sources
      .map(
        ({ in: side, key, version }) =>
          `${[names[side], encodeURIComponent(key).replaceAll('%2F', '/'), ...(versioned ? [version.versionId ?? 'null'] : [])].join(',')}\n`,
      )
      .join('');
  }
}
