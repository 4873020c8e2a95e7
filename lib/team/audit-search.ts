import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import type { Page } from '@/lib/model/schemas/common';
import type { AuditEntry } from '@/lib/model/schemas/team';

interface AuditQuery extends Partial<
  Pick<AuditEntry, 'actor' | 'action' | 'connection' | 'bucket' | 'key' | 'outcome'>
> {
  cursor?: string;
  limit: number;
}

function entryOf(row: Schema['audit']): AuditEntry {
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

/** Newest first. */
export async function searchAudit(db: Database, query: AuditQuery): Promise<Page<AuditEntry>> {
  const { actor, action, connection, bucket, key, outcome, limit } = query;
  const before = decodeCursor(query.cursor, z.int()) ?? Number.MAX_SAFE_INTEGER;
  const rows = await db
    .selectFrom('audit')
    .selectAll()
    .where('seq', '<', before)
    .where((row) => row.and({ actor, action, connection, bucket, object_key: key, outcome }))
    .where(({ eb, not, exists, selectFrom }) =>
      eb('outcome', '!=', 'started').or(
        not(
          exists(
            selectFrom('audit as later')
              .select('later.seq')
              .whereRef('later.request_id', '=', 'audit.request_id')
              .whereRef('later.seq', '>', 'audit.seq'),
          ),
        ),
      ),
    )
    .orderBy('seq', 'desc')
    .limit(limit + 1)
    .execute();
  const entries = rows.slice(0, limit).map(entryOf);
  return { entries, cursor: rows.length > limit ? encodeCursor(entries.at(-1)?.seq) : null };
}
