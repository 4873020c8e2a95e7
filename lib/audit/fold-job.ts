import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import { commonPrefix } from '@/lib/model/keys';
import type { AuditEntry, JobSteps } from '@/lib/model/schemas/audit';
import { entryOf } from './audit-entries';
import { entriesPerStatement, type Filters, matching } from './audit-filters';
import { isJobStep } from './job-entries';

/** A job's entries that have the same action and bucket, within one range of the log. */
interface Group {
  action: string;
  connection: string | null;
  bucket: string | null;
  entries: number;
  done: number;
  files: number;
  firstKey: string | null;
  lastKey: string | null;
  newest: number;
}

function groupsBetween(db: Database, filters: Filters, from: number, upTo: number): Promise<Group[]> {
  // The first and last key share the prefix of all keys only in byte order.
  const key = db.kind === 'postgres' ? sql`object_key COLLATE "C"` : sql`object_key`;
  return matching(db, filters)
    .select([
      'action',
      'connection',
      'bucket',
      sql<number>`count(*)`.as('entries'),
      sql<number>`count(CASE WHEN outcome = 'ok' THEN 1 END)`.as('done'),
      sql<number>`count(DISTINCT CASE WHEN outcome = 'ok' THEN object_key END)`.as('files'),
      sql<string | null>`min(${key})`.as('firstKey'),
      sql<string | null>`max(${key})`.as('lastKey'),
      sql<number>`max(seq)`.as('newest'),
    ])
    .where('seq', '>=', from)
    .where('seq', '<=', upTo)
    .groupBy(['action', 'connection', 'bucket'])
    .execute();
}

function stepsOf(groups: Group[]): JobSteps[] {
  const alike = new Map<string, Group[]>();
  for (const group of groups.filter(isJobStep)) {
    const name = JSON.stringify([group.action, group.connection, group.bucket]);
    alike.set(name, [...(alike.get(name) ?? []), group]);
  }
  return [...alike.values()].map((parts) => {
    const sum = (field: 'entries' | 'done' | 'files'): number =>
      parts.reduce((total, part) => total + part[field], 0);
    const keys = [...new Set(parts.flatMap(({ firstKey, lastKey }) => [firstKey ?? '', lastKey ?? '']))];
    const shared = keys.reduce(commonPrefix);
    // The versions of one key can lie in two ranges, and would then count as two files.
    const countable = parts.length === 1 || sum('files') === sum('done');
    return {
      action: parts[0]?.action ?? '',
      connection: parts[0]?.connection ?? '',
      bucket: parts[0]?.bucket ?? '',
      path: keys.length === 1 ? shared : shared.slice(0, shared.lastIndexOf('/') + 1),
      done: sum('done'),
      failed: sum('entries') - sum('done'),
      files: countable ? sum('files') : null,
    };
  });
}

/**
 * One line for all of a job's matching entries, given the newest one before `pageStart`. Returns nothing if an earlier
 * page has shown the job.
 */
export async function foldJob(
  db: Database,
  filters: Filters,
  entry: AuditEntry,
  pageStart: number,
): Promise<AuditEntry | undefined> {
  const ofJob = { ...filters, jobId: entry.jobId };
  const all = matching(db, { jobId: entry.jobId });
  const newer = await matching(db, ofJob)
    .select('seq')
    .where('seq', '>=', pageStart)
    .limit(1)
    .executeTakeFirst();
  if (newer) return undefined;

  const oldest = await all.select('seq').orderBy('seq').limit(1).executeTakeFirstOrThrow();
  const groups: Group[] = [];
  for (let from = oldest.seq; from <= entry.seq; from += entriesPerStatement) {
    groups.push(
      ...(await groupsBetween(db, ofJob, from, Math.min(entry.seq, from + entriesPerStatement - 1))),
    );
    await yieldToEventLoop();
  }
  const entries = groups.reduce((total, group) => total + group.entries, 0);
  if (entries === 1) return entry;

  const steps = stepsOf(groups);
  // The line shows the newest step, and not a request that only ended or paused the job.
  const leadSeq =
    steps.length > 0 ? Math.max(...groups.filter(isJobStep).map(({ newest }) => newest)) : entry.seq;
  const lead = await db.selectFrom('audit').selectAll().where('seq', '=', leadSeq).executeTakeFirstOrThrow();
  const end = await db
    .selectFrom('audit')
    .select('detail')
    .where('request_id', '=', entry.jobId ?? '')
    .where('action', '=', 'job.finish')
    .orderBy('seq', 'desc')
    .executeTakeFirst();
  // The end counts the whole job, so it is left out for a reader who may see only some of its keys.
  const partial = filters.prefix !== undefined || filters.key !== undefined;
  return { ...entryOf(lead), folded: { entries, steps, end: (!partial && end?.detail) || undefined } };
}
