import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { readAdminSettings } from '@/lib/auth/admin-settings';
import type { Database } from '@/lib/db/database';
import { startsWith } from '@/lib/db/text-match';
import { type Access, listablePrefixes, whyForbidden } from '@/lib/model/access';
import { type Facts, findingsOf, monthlyCost } from '@/lib/model/indexing/findings';
import {
  emptyTally,
  FolderTallies,
  folderTowards,
  mergeInto,
  none,
  storedIn,
} from '@/lib/model/indexing/tally';
import type { Amount, BucketSummary, Tally, Usage } from '@/lib/model/schemas/usage';
import { dayMs } from '@/lib/model/time';
import type { BucketIndex } from './bucket-index';
import { recordsIn } from './chunks';

const pointsOfTrend = 400;

async function tallyOf(db: Database, scanId: string, prefix: string): Promise<Tally> {
  const kept = await db
    .selectFrom('index_folders')
    .select('tally')
    .where((row) => row.and({ scan_id: scanId, prefix }))
    .executeTakeFirst();
  if (kept) return JSON.parse(kept.tally) as Tally;
  const tallies = new FolderTallies(prefix);
  for await (const { records } of recordsIn(db, scanId, { prefix }))
    for (const record of records) tallies.add(record);
  return tallies.finish();
}

/** The totals of the parts of a prefix that the caller may list. */
async function visibleTally(db: Database, scanId: string, prefix: string, parts: string[]): Promise<Tally> {
  if (parts[0] === prefix) return tallyOf(db, scanId, prefix);
  const tally = emptyTally();
  for (const part of parts) mergeInto(tally, await tallyOf(db, scanId, part), folderTowards(prefix, part));
  return tally;
}

async function uploadsIn(db: Database, scanId: string, parts: string[], before?: Date): Promise<Amount> {
  if (parts.length === 0) return none();
  return db
    .selectFrom('index_uploads')
    .select(({ fn, cast, lit }) => [
      fn.countAll<number>().as('count'),
      cast<number>(fn.coalesce(fn.sum('bytes'), lit(0)), 'bigint').as('bytes'),
    ])
    .where('scan_id', '=', scanId)
    .where((row) => row.or(parts.map((part) => startsWith('object_key', part))))
    .$if(before !== undefined, (query) => query.where('started_at', '<', before?.toISOString() ?? ''))
    .executeTakeFirstOrThrow();
}

/** The last scan of each of the latest days, and every scan of the newest one. */
async function trendOf(db: Database, { connection, bucket }: BucketIndex): Promise<Usage['trend']> {
  const rows = await db
    .selectFrom('usage_history')
    .select(['time', 'current_bytes as current', 'noncurrent_bytes as noncurrent'])
    .where((row) => row.and({ connection, bucket }))
    .orderBy('time', 'desc')
    .limit(24 * pointsOfTrend)
    .execute();
  const dayOf = (index: number): string | undefined => rows[index]?.time.slice(0, 10);
  return rows
    .filter((_, index) => dayOf(index) === dayOf(0) || dayOf(index) !== dayOf(index - 1))
    .slice(0, pointsOfTrend)
    .reverse();
}

async function figuresOf(
  db: Database,
  index: BucketIndex & { behind: boolean },
  access: Access,
  prefix: string,
): Promise<Omit<Usage, 'trend'>> {
  const { connection, bucket, scan_id: scanId } = index;
  const place = { connection, bucket, path: prefix };
  const parts = listablePrefixes(access, place);
  const facts = JSON.parse(index.facts) as Facts;
  const [tally, incompleteUploads, abandoned, { prices, currency }] = await Promise.all([
    visibleTally(db, scanId, prefix, parts),
    uploadsIn(db, scanId, parts),
    uploadsIn(db, scanId, parts, new Date(Date.now() - dayMs)),
    readAdminSettings(db),
  ]);
  const viewer = {
    mayPurge: !whyForbidden(access, 'upload:manage', place),
    seesSettings: !whyForbidden(access, 'bucket:read-settings', { connection, bucket }),
  };
  return {
    ...tally,
    incompleteUploads,
    uploadsListed: facts.uploadsListed,
    scannedAt: index.scanned_at,
    behind: index.behind,
    partial: parts[0] !== prefix,
    monthlyCost: monthlyCost(prices, connection, tally, incompleteUploads),
    currency,
    findings: findingsOf(prefix, tally, abandoned, facts, viewer),
  };
}

export async function usageOf(
  db: Database,
  index: BucketIndex & { behind: boolean },
  access: Access,
  prefix: string,
): Promise<Usage> {
  const figures = await figuresOf(db, index, access, prefix);
  return { ...figures, trend: prefix === '' && !figures.partial ? await trendOf(db, index) : [] };
}

/** The change since the first scan of the last 30 days, or else since the latest scan. It reads at most two rows. */
async function growthOf(db: Database, index: BucketIndex, stored: number): Promise<BucketSummary['growth']> {
  const monthAgo = new Date(Date.now() - 30 * dayMs).toISOString();
  const [start, next] = await db
    .selectFrom('usage_history')
    .select(['time', 'current_bytes as current', 'noncurrent_bytes as noncurrent'])
    .where((row) => row.and({ connection: index.connection, bucket: index.bucket }))
    .where('time', '>=', monthAgo < index.scanned_at ? monthAgo : index.scanned_at)
    .orderBy('time')
    .limit(2)
    .execute();
  if (!start) return null;
  const bytes = stored - start.current - start.noncurrent;
  return bytes !== 0 || next ? { bytes, since: start.time } : null;
}

export async function summaryOf(
  db: Database,
  index: BucketIndex & { behind: boolean },
  access: Access,
): Promise<BucketSummary> {
  const {
    scannedAt,
    findings,
    partial,
    monthlyCost: cost,
    currency,
    ...usage
  } = await figuresOf(db, index, access, '');
  const stored = storedIn(usage);
  const growth = partial ? null : await growthOf(db, index, stored.bytes);
  return {
    connection: index.connection,
    bucket: index.bucket,
    scannedAt,
    findings,
    partial,
    monthlyCost: cost,
    currency,
    stored,
    growth,
  };
}

/** The current objects in each of some folders, as far as someone may list them. */
export async function folderSizes(
  db: Database,
  { connection, bucket, scan_id: scanId }: BucketIndex,
  access: Access,
  folders: string[],
): Promise<(Amount & { key: string })[]> {
  const sizes = [];
  for (const key of folders) {
    const { current } = await visibleTally(
      db,
      scanId,
      key,
      listablePrefixes(access, { connection, bucket, path: key }),
    );
    sizes.push({ key, ...current });
    await yieldToEventLoop();
  }
  return sizes;
}
