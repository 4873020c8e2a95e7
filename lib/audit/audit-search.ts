import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import type { AuditEntry } from '@/lib/model/schemas/audit';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import { entryOf, withLinkNames, withStarters } from './audit-entries';
import { entriesPerStatement, type Filters, matching } from './audit-filters';
import { foldJob } from './fold-job';

type Row = Schema['audit'];

async function newestSeq(db: Database): Promise<number> {
  const row = await db.selectFrom('audit').select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
  return row?.seq ?? 0;
}

/** Yields one entry for each request, newest first. The caller can add to `skippedJobs` as it reads. */
async function* newestFirst(
  db: Database,
  filters: Filters,
  { before, batch, skippedJobs }: { before: number; batch: number; skippedJobs: Set<string> },
): AsyncGenerator<AuditEntry> {
  for (let upTo = Math.min(before - 1, await newestSeq(db)); upTo > 0;) {
    const rows = await matching(db, filters)
      .selectAll()
      .where('seq', '<=', upTo)
      .where('seq', '>', upTo - entriesPerStatement)
      .where(({ eb, not, exists, selectFrom }) => {
        const outcome = selectFrom('audit as later')
          .select('later.seq')
          .whereRef('later.request_id', '=', 'audit.request_id')
          .whereRef('later.seq', '>', 'audit.seq');
        return eb('outcome', '!=', 'started').or(not(exists(outcome)));
      })
      .$if(skippedJobs.size > 0, (query) =>
        query.where((row) => row('job_id', 'is', null).or('job_id', 'not in', [...skippedJobs])),
      )
      .orderBy('seq', 'desc')
      .limit(batch)
      .execute();
    for (const row of rows) if (!skippedJobs.has(row.job_id ?? '')) yield entryOf(row);
    upTo = rows.length === batch ? (rows.at(-1)?.seq ?? 0) - 1 : upTo - entriesPerStatement;
    // SQLite answers without ever yielding, and a long log must not hold up every other request.
    await yieldToEventLoop();
  }
}

/** Searches the audit log, newest first, with one entry for each request. With `fold`, each job has only one. */
export async function searchAudit(
  db: Database,
  { cursor, limit, fold, ...filters }: Filters & PageRequest & { fold?: boolean },
): Promise<Page<AuditEntry>> {
  const before = decodeCursor(cursor, z.int()) ?? Number.MAX_SAFE_INTEGER;
  const skippedJobs = new Set<string>();
  const lines: { position: number; entry: AuditEntry }[] = [];
  for await (const found of newestFirst(db, filters, { before, batch: limit + 1, skippedJobs })) {
    const jobId = fold ? found.jobId : undefined;
    if (jobId) skippedJobs.add(jobId);
    const entry = jobId ? await foldJob(db, filters, found, before) : found;
    if (entry) lines.push({ position: found.seq, entry });
    if (lines.length > limit) break;
  }
  const page = cutPage(lines, limit, ({ position }) => position);
  const entries = page.entries.map(({ entry }) => entry);
  return { entries: await withLinkNames(db, await withStarters(db, entries)), cursor: page.cursor };
}

/** Reads the audit log in batches, oldest first, including intent entries. */
export async function* auditRows(db: Database, filters: Filters = {}): AsyncGenerator<Row[]> {
  const batch = 1000;
  for (let after = Number.MIN_SAFE_INTEGER; ;) {
    const next = await db
      .selectFrom('audit')
      .select('seq')
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(1)
      .executeTakeFirst();
    if (!next) return;
    // Never past the newest entry, or those that arrive meanwhile would be skipped.
    const upTo = Math.min(next.seq + entriesPerStatement, await newestSeq(db));
    const rows = await matching(db, filters)
      .selectAll()
      .where('seq', '>=', next.seq)
      .where('seq', '<=', upTo)
      .orderBy('seq')
      .limit(batch)
      .execute();
    if (rows.length > 0) yield rows;
    after = rows.length === batch ? (rows.at(-1)?.seq ?? upTo) : upTo;
    await yieldToEventLoop();
  }
}
