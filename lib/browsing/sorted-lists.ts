import { createHash } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Caller } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { timeId } from '@/lib/db/time-id';
import { cutPage, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { Problem } from '@/lib/model/problem';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { Sorting } from '@/lib/model/schemas/sorting';
import { hourMs } from '@/lib/model/time';

interface Sortable {
  kind?: string;
  size?: number;
  lastModified?: string;
}

interface SortRequest<Entry> {
  caller: Pick<Caller, 'id' | 'access'>;
  /** The request's own parameters, which say what is listed. */
  query: PageRequest & Sorting;
  signal: AbortSignal;
  /** Reads one page of the list in the order of its names. */
  read: (page: PageRequest) => Promise<Page<Entry>>;
}

type Row = Schema['sorted_entries'];

const readingSchema = z.object({ id: idSchema, read: z.int().min(0), source: z.string() });
const servingSchema = z.object({ id: idSchema, value: z.int(), number: z.int() });
const positionSchema = z.union([readingSchema, servingSchema]);

const listsPerOwner = 10;
const rowsPerDelete = 2000;
/** This is below every size and every time, whether they are negated or not. */
const beforeAllObjects = -(2 ** 52);

function sortValue(entry: Sortable, number: number, { sort = 'name', order }: Sorting): number {
  const sign = order === 'desc' ? -1 : 1;
  if (entry.kind === 'folder') return beforeAllObjects + (sort === 'name' ? sign * number : 0);
  if (sort === 'name') return sign * number;
  return sign * (sort === 'size' ? (entry.size ?? 0) : Date.parse(entry.lastModified ?? '') || 0);
}

/** Deletes in batches, because one statement over a million rows would block every request on SQLite. */
async function deleteLists(db: Database, lists: { id: string }[]): Promise<void> {
  for (const { id } of lists) {
    // No cursor matches an empty fingerprint, so nobody is served a list that is half deleted.
    await db.updateTable('sorted_lists').set({ fingerprint: '' }).where('id', '=', id).execute();
    const some = db.selectFrom('sorted_entries').select('number').where('list_id', '=', id);
    const piece = db
      .deleteFrom('sorted_entries')
      .where('list_id', '=', id)
      .where('number', 'in', some.limit(rowsPerDelete));
    while ((await piece.executeTakeFirst()).numDeletedRows > 0n) await yieldToEventLoop();
    await db.deleteFrom('sorted_lists').where('id', '=', id).execute();
  }
}

export async function deleteOldSortedLists(db: Database): Promise<void> {
  const old = db.selectFrom('sorted_lists').select('id');
  await deleteLists(db, await old.where('created_at', '<', Date.now() - hourMs).execute());
}

async function createList(db: Database, list: Omit<Schema['sorted_lists'], 'created_at'>): Promise<void> {
  const own = db.selectFrom('sorted_lists').select('id').where('owner_id', '=', list.owner_id);
  await deleteLists(db, (await own.orderBy('id', 'desc').execute()).slice(listsPerOwner - 1));
  await db
    .insertInto('sorted_lists')
    .values({ ...list, created_at: Date.now() })
    .execute();
}

async function requireList(db: Database, list: { id: string; fingerprint: string }): Promise<void> {
  const found = db.selectFrom('sorted_lists').select('id');
  if (await found.where((row) => row.and(list)).executeTakeFirst()) return;
  throw new Problem('gone', 'This sorted list has expired. Load it again from the start.');
}

async function storedPage<Entry>(
  db: Database,
  list: { id: string; fingerprint: string },
  after: z.infer<typeof servingSchema> | undefined,
  limit: number,
): Promise<Page<Entry>> {
  const rows = await db
    .selectFrom('sorted_entries')
    .selectAll()
    .where('list_id', '=', list.id)
    .$if(after !== undefined, (query) =>
      query.where(sql<boolean>`(sort_value, number) > (${after?.value}, ${after?.number})`),
    )
    .orderBy('sort_value')
    .orderBy('number')
    .limit(limit + 1)
    .execute();
  // This is checked after the read, so that a list which is deleted meanwhile does not look complete.
  await requireList(db, list);
  const page = cutPage(rows, limit, ({ sort_value: value, number }) => ({ id: list.id, value, number }));
  return { ...page, entries: page.entries.map(({ entry }) => JSON.parse(entry) as Entry) };
}

/**
 * One page of a list that is sorted as a whole, with folders first. Storage lists only by name, so the list is first
 * read into the database, one page at a time. If that takes longer than `wait`, the reply has no entries, says how
 * many were read, and its cursor continues the reading.
 */
export async function sortedPage<Entry extends Sortable>(
  db: Database,
  { caller, query, signal, read }: SortRequest<Entry>,
): Promise<Page<Entry> & { sorting?: { read: number } }> {
  const { cursor, limit, wait, ...subject } = query;
  const position = decodeCursor(cursor, positionSchema);
  const hashed = JSON.stringify([caller.id, caller.access.admin, caller.access.grants, subject]);
  const list = {
    id: position?.id ?? timeId(),
    fingerprint: createHash('sha256').update(hashed).digest('hex'),
  };
  if (position && 'value' in position) return storedPage(db, list, position, limit);

  const deadline = performance.now() + wait * 1000;
  let { read: count = 0, source } = position ?? {};
  if (position) {
    await requireList(db, list);
    // An earlier try with the same cursor may have stored some rows before it failed.
    await db
      .deleteFrom('sorted_entries')
      .where('list_id', '=', list.id)
      .where('number', '>', count)
      .execute();
  }
  for (let isStored = position !== undefined; ; isStored = true) {
    const page = await read({ cursor: source, limit: 1000 });
    const rows = page.entries.map((entry): Row => {
      const number = ++count;
      const value = sortValue(entry, number, query);
      return { list_id: list.id, number, sort_value: value, entry: JSON.stringify(entry) };
    });
    if (!isStored && !page.cursor && rows.length <= limit) {
      rows.sort((a, b) => a.sort_value - b.sort_value);
      return { entries: rows.flatMap(({ number }) => page.entries[number - 1] ?? []), cursor: null };
    }
    signal.throwIfAborted();
    await (isStored ? requireList(db, list) : createList(db, { ...list, owner_id: caller.id }));
    if (rows.length > 0)
      await db
        .insertInto('sorted_entries')
        .values(rows)
        .onConflict((clash) => clash.doNothing())
        .execute();
    if (!page.cursor) return storedPage(db, list, undefined, limit);
    source = page.cursor;
    if (performance.now() >= deadline)
      return {
        entries: [],
        cursor: encodeCursor({ id: list.id, read: count, source }),
        sorting: { read: count },
      };
  }
}
