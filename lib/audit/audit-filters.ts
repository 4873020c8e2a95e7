import type { SelectQueryBuilder } from 'kysely';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { containsInAnyCase, startsWith } from '@/lib/db/text-match';
import { actionsIn } from '@/lib/model/audit-actions';
import type { AuditFilters } from '@/lib/model/schemas/audit';
import { startsAJob } from './job-entries';

export type Filters = AuditFilters & { exactActor?: string };

/** A filter can match almost nothing of a long log, so no statement looks at more entries than this. */
export const entriesPerStatement = 25_000;

/** The entries that pass the filters, with no column selected yet. */
export function matching(db: Database, filters: Filters): SelectQueryBuilder<Schema, 'audit', object> {
  const {
    actor,
    exactActor,
    action,
    category,
    q,
    jobId,
    connection,
    bucket,
    key,
    prefix,
    outcome,
    from,
    to,
  } = filters;
  let query = db
    .selectFrom('audit')
    .where((row) =>
      row.and({ connection, bucket, object_key: key, outcome, actor: exactActor, job_id: jobId }),
    );
  for (const [column, start] of Object.entries({ actor, action, object_key: prefix })) {
    if (start !== undefined) query = query.where(startsWith(column, start));
  }
  if (category)
    query = query.where((row) => {
      const listed = row('action', 'in', actionsIn(category));
      // A purge that also deletes its bucket says so only in its last entry.
      const deletesBucket = row('action', '=', 'job.finish').and(
        'detail',
        'like',
        '% The bucket was deleted.',
      );
      return category === 'deletes' ? listed.or(deletesBucket) : listed;
    });
  for (const word of q?.match(/\S+/g) ?? []) {
    const has = (column: string): ReturnType<typeof containsInAnyCase> =>
      containsInAnyCase(db.kind, column, word);
    const startedByMatch = db.selectFrom('audit').select('job_id').where(startsAJob).where(has('actor'));
    query = query.where((row) =>
      row.or([has('object_key'), has('actor'), has('detail'), row('job_id', 'in', startedByMatch)]),
    );
  }
  if (from) query = query.where('time', '>=', new Date(from).toISOString());
  if (to) query = query.where('time', '<', new Date(to).toISOString());
  return query;
}
