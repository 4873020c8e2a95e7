import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { SelectQueryBuilder } from 'kysely';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { startsWith } from '@/lib/db/text-match';
import { actionsWith } from '@/lib/model/audit-actions';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import type { AuditEntry, AuditFilters } from '@/lib/model/schemas/audit';
import type { Page, PageRequest } from '@/lib/model/schemas/common';

type Row = Schema['audit'];

export function entryOf(row: Row): AuditEntry {
  return {
    seq: row.seq,
    time: row.time,
    requestId: row.request_id,
    actor: row.actor,
    address: row.address ?? undefined,
    action: row.action,
    connection: row.connection ?? undefined,
    bucket: row.bucket ?? undefined,
    key: row.object_key ?? undefined,
    versionId: row.version_id ?? undefined,
    outcome: row.outcome as AuditEntry['outcome'],
    detail: row.detail ?? undefined,
  };
}

function matching(db: Database, filters: AuditFilters): SelectQueryBuilder<Schema, 'audit', Row> {
  const { actor, action, connection, bucket, key, prefix, outcome, from, to } = filters;
  let query = db
    .selectFrom('audit')
    .selectAll()
    .where((row) => row.and({ connection, bucket, object_key: key, outcome }));
  for (const [column, start] of Object.entries({ actor, action, object_key: prefix })) {
    if (start !== undefined) query = query.where(startsWith(column, start));
  }
  if (from) query = query.where('time', '>=', new Date(from).toISOString());
  if (to) query = query.where('time', '<', new Date(to).toISOString());
  return query;
}

/** Searches the audit log, newest first, with one entry for each request. */
export async function searchAudit(
  db: Database,
  { cursor, limit, exactActor, ...filters }: AuditFilters & PageRequest & { exactActor?: string },
): Promise<Page<AuditEntry>> {
  const rows = await matching(db, filters)
    .where((row) => row.and({ actor: exactActor }))
    .where('seq', '<', decodeCursor(cursor, z.int()) ?? Number.MAX_SAFE_INTEGER)
    .where(({ eb, not, exists, selectFrom }) => {
      const outcome = selectFrom('audit as later')
        .select('later.seq')
        .whereRef('later.request_id', '=', 'audit.request_id')
        .whereRef('later.seq', '>', 'audit.seq');
      return eb('outcome', '!=', 'started').or(not(exists(outcome)));
    })
    .orderBy('seq', 'desc')
    .limit(limit + 1)
    .execute();
  return cutPage(rows.map(entryOf), limit, ({ seq }) => seq);
}

/** Reads the audit log in batches, oldest first, including intent entries. */
export async function* auditRows(db: Database, filters: AuditFilters = {}): AsyncGenerator<Row[]> {
  for (let after = Number.MIN_SAFE_INTEGER; ;) {
    const rows = await matching(db, filters).where('seq', '>', after).orderBy('seq').limit(1000).execute();
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    after = last.seq;
    // SQLite answers without ever yielding, and a long log must not hold up every other request.
    await yieldToEventLoop();
  }
}

const recentEntries = 20_000;

/** The latest changes to storage and shares that `shows` lets through. */
export async function recentChanges(
  db: Database,
  limit: number,
  shows: (entry: AuditEntry) => boolean,
): Promise<AuditEntry[]> {
  const rows = await db
    .selectFrom('audit')
    .selectAll()
    .where(
      'seq',
      '>',
      db.selectFrom('audit_head').select((row) => row('seq', '-', recentEntries).as('start')),
    )
    .where('outcome', '=', 'ok')
    .where('action', 'in', actionsWith('onDashboard'))
    .orderBy('seq', 'desc')
    .limit(500)
    .execute();
  return rows.map(entryOf).filter(shows).slice(0, limit);
}
