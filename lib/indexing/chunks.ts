import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database, Queries } from '@/lib/db/database';
import type { Schema } from '@/lib/db/schema';
import { contains } from '@/lib/db/text-match';
import { type KeyRecord, packRecords, unpackRecords } from '@/lib/model/indexing/key-record';
import { fold } from '@/lib/model/indexing/name-match';
import { compareKeys } from '@/lib/model/keys';
import type { Bucket } from '@/lib/storage/connection/connection';
import { findIndex } from './bucket-index';

export const keysPerChunk = 500;

const hexOf = (key: string): string => Buffer.from(key).toString('hex');

export function chunkRow(scanId: string, records: KeyRecord[]): Schema['index_chunks'] {
  return {
    scan_id: scanId,
    last_hex: hexOf(records.at(-1)?.key ?? ''),
    names: fold(records.map(({ key }) => key).join('\n')),
    records: packRecords(records),
  };
}

interface Range {
  prefix?: string;
  after?: string;
  /** The database skips chunks whose normalised keys do not contain this text. */
  needle?: string;
}

/** A scan's records in key order, a chunk at a time. `through` is how far the reading has come. */
export async function* recordsIn(
  db: Database,
  scanId: string,
  { prefix = '', after = '', needle }: Range = {},
): AsyncGenerator<{ records: KeyRecord[]; through: string }, void> {
  const records = needle
    ? sql<string | null>`CASE WHEN ${contains(db.kind, 'names', needle)} THEN records END`
    : sql<string>`records`;
  for (let through = after, size = 1; ; size = Math.min(size * 2, needle ? 16 : 2)) {
    const chunks = await db
      .selectFrom('index_chunks')
      .select(['last_hex', records.as('records')])
      .where('scan_id', '=', scanId)
      .$call((query) =>
        compareKeys(through, prefix) < 0
          ? query.where('last_hex', '>=', hexOf(prefix))
          : query.where('last_hex', '>', hexOf(through)),
      )
      .orderBy('last_hex')
      .limit(size)
      .execute();
    for (const chunk of chunks) {
      const all = chunk.records === null ? [] : unpackRecords(chunk.records);
      const passed = through;
      through = Buffer.from(chunk.last_hex, 'hex').toString();
      yield {
        records: all.filter(({ key }) => key.startsWith(prefix) && compareKeys(key, passed) > 0),
        through,
      };
      if (!through.startsWith(prefix)) return;
    }
    if (chunks.length < size) return;
    // SQLite answers without ever yielding to other requests.
    await yieldToEventLoop();
  }
}

/** What a bucket's index, if it has one, knows of these keys. */
export async function indexedRecords(
  { connection, name }: Bucket,
  keys: string[],
): Promise<Map<string, KeyRecord>> {
  const [found, wanted] = [new Map<string, KeyRecord>(), new Set(keys)];
  const index = await findIndex(connection, name);
  let readThrough = '';
  for (const hex of index ? keys.map(hexOf).sort() : []) {
    if (hex <= readThrough) continue;
    const chunk = await connection.db
      .selectFrom('index_chunks')
      .select(['last_hex', 'records'])
      .where('scan_id', '=', index?.scan_id ?? '')
      .where('last_hex', '>=', hex)
      .orderBy('last_hex')
      .limit(1)
      .executeTakeFirst();
    if (!chunk) break;
    readThrough = chunk.last_hex;
    for (const record of unpackRecords(chunk.records))
      if (wanted.has(record.key)) found.set(record.key, record);
  }
  return found;
}

/** Puts records in their chunks. `adjust` sees each beside the one that it replaces, before it is stored. */
export async function replaceRecords(
  db: Queries,
  scanId: string,
  records: KeyRecord[],
  adjust: (record: KeyRecord, replaced: KeyRecord | undefined) => void,
): Promise<void> {
  const ofScan = db
    .selectFrom('index_chunks')
    .select(['last_hex', 'records'])
    .where('scan_id', '=', scanId)
    .limit(1);
  let pending = records.toSorted((a, b) => compareKeys(a.key, b.key));
  for (let first = pending[0]; first; first = pending[0]) {
    const around = await ofScan
      .where('last_hex', '>=', hexOf(first.key))
      .orderBy('last_hex')
      .executeTakeFirst();
    const chunk = around ?? (await ofScan.orderBy('last_hex', 'desc').executeTakeFirst());
    const mine = around ? pending.filter(({ key }) => hexOf(key) <= around.last_hex) : pending;
    pending = pending.slice(mine.length);
    const byKey = new Map((chunk ? unpackRecords(chunk.records) : []).map((record) => [record.key, record]));
    for (const record of mine) {
      adjust(record, byKey.get(record.key));
      byKey.set(record.key, record);
    }
    if (chunk)
      await db
        .deleteFrom('index_chunks')
        .where((row) => row.and({ scan_id: scanId, last_hex: chunk.last_hex }))
        .execute();
    const all = [...byKey.values()].sort((a, b) => compareKeys(a.key, b.key));
    while (all.length > 0)
      await db
        .insertInto('index_chunks')
        .values(chunkRow(scanId, all.splice(0, all.length < 2 * keysPerChunk ? all.length : keysPerChunk)))
        .execute();
  }
}
