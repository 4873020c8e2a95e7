import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { JobAction, JobItem } from '@/lib/model/schemas/job';
import type { Effect, Step } from './steps';

export interface Item extends JobItem {
  steps: Step[];
  effects: Effect[];
  /** It failed, but its next step may have been made. */
  uncertain: boolean;
}

export const nameTakenReason = 'The destination already exists.';

interface ItemFilter {
  state?: JobItem['state'];
  action?: JobAction;
  after?: number;
  upTo?: number;
}

function itemOf(row: Schema['job_items']): Item {
  const steps = JSON.parse(row.steps) as Step[];
  const [first] = steps;
  const leftOut = row.state === 'left-out';
  const elsewhere =
    first?.do === 'copy' &&
    (first.in !== first.from.in || first.key !== first.from.key) &&
    first.key !== row.object_key;
  return {
    number: row.number,
    key: row.object_key,
    versionId: row.version_id,
    action: row.action as JobAction,
    size: row.size,
    lastModified: row.last_modified ?? undefined,
    to: elsewhere ? first.key : undefined,
    nameTaken: row.reason === nameTakenReason || undefined,
    state: row.state === 'left-out' ? 'skipped' : row.state,
    leftOut,
    reason: leftOut ? 'Left out.' : row.reason,
    steps,
    effects: JSON.parse(row.effects ?? '[]') as Effect[],
    uncertain: row.uncertain === 1,
  };
}

export async function readItems(
  db: Database,
  jobId: string,
  { state, action, after = 0, upTo = Number.MAX_SAFE_INTEGER }: ItemFilter,
  limit: number,
): Promise<Item[]> {
  const query = db
    .selectFrom('job_items')
    .selectAll()
    .where((row) => row.and({ job_id: jobId, action }))
    .where('number', '>', after)
    .where('number', '<=', upTo)
    .orderBy('number')
    .limit(limit);
  const states = state === 'skipped' ? (['skipped', 'left-out'] as const) : state && [state];
  return (await (states ? query.where('state', 'in', states) : query).execute()).map(itemOf);
}

/** Reads a job's rows in the plan's order, a thousand at a time. */
export async function* itemsOf(db: Database, jobId: string, filter: ItemFilter = {}): AsyncGenerator<Item[]> {
  for (let { after } = filter; ;) {
    const items = await readItems(db, jobId, { ...filter, after }, 1000);
    if (items.length > 0) yield items;
    if (items.length < 1000) return;
    after = items.at(-1)?.number;
    await yieldToEventLoop();
  }
}

export async function itemPage(
  db: Database,
  jobId: string,
  { cursor, limit, ...filter }: PageRequest & Pick<ItemFilter, 'state' | 'action'>,
): Promise<Page<JobItem>> {
  const items = await readItems(db, jobId, { ...filter, after: decodeCursor(cursor, z.int()) }, limit + 1);
  return cutPage(
    items.map(({ steps, effects, uncertain, ...item }) => item),
    limit,
    ({ number }) => number,
  );
}
