import pLimit from 'p-limit';
import { z } from 'zod';
import { type Access, grantsInside, listablePrefixes, whyForbidden } from '@/lib/model/access';
import { csvOf } from '@/lib/model/csv';
import { allPages, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { type KeyRecord, readHistory } from '@/lib/model/indexing/key-record';
import { fold, type NameMatch, nameMatch } from '@/lib/model/indexing/name-match';
import { compareKeys } from '@/lib/model/keys';
import { caught, refuseIf } from '@/lib/model/problem';
import { idSchema, type PageRequest, prefixSchema } from '@/lib/model/schemas/common';
import type { SearchFilters, SearchHit, SearchPage } from '@/lib/model/schemas/search';
import { listBuckets } from '@/lib/storage/bucket/buckets';
import { type Connection, reachablePrefixes } from '@/lib/storage/connection/connection';
import type { Connections } from '@/lib/storage/connection/registry';
import { bestKnownClock, type StorageClock } from '@/lib/storage/connection/storage-clock';
import { anyHistories } from '@/lib/storage/read/current-objects';
import { findState } from '@/lib/storage/read/object-state';
import { decodeMetadata } from '@/lib/storage/read/wire-text';
import { findIndex } from './bucket-index';
import { currentIndex } from './catch-up';
import { recordsIn } from './chunks';

/** A page ends after this long, so that its caller can show progress and stop. */
const pageMs = 1000;

export type Search = SearchFilters & { connection?: string; bucket?: string };

/** A search of several buckets makes two passes, so that hits from an index never wait for a live listing. */
const passSchema = z.object({
  over: z.enum(['indexed', 'others']),
  startedAt: z.int(),
  /** The connections whose buckets could not be listed. That has been reported, so they are not tried again. */
  failed: z.array(idSchema),
});
const positionSchema = z.strictObject({
  at: z.object({ connection: idSchema, bucket: prefixSchema, after: prefixSchema }).optional(),
  pass: passSchema.optional(),
});
type Position = z.infer<typeof positionSchema>;

function fits({ newest, deleted }: KeyRecord, filters: SearchFilters, clock: StorageClock): boolean {
  const { minSize = 0, maxSize = Infinity, after, before, storageClass } = filters;
  if (!newest || filters.deleted === (deleted ? 'false' : 'only')) return false;
  return (
    newest.size >= minSize &&
    newest.size <= maxSize &&
    (!after || Date.parse(newest.time) >= Date.parse(clock.toStorage(after))) &&
    (!before || Date.parse(newest.time) < Date.parse(clock.toStorage(before))) &&
    (!storageClass || newest.storageClass === storageClass.toUpperCase())
  );
}

function hasPair(pairs: Record<string, string> | undefined, wanted: string | undefined): boolean {
  return (
    !wanted ||
    Object.entries(pairs ?? {}).some(([name, value]) =>
      [name, `${name}=${value}`].map(fold).includes(fold(wanted)),
    )
  );
}

type Step = { hits: SearchHit[]; through: string };

/** One bucket's hits in key order, in steps that each say how far the search has come. */
async function* searchBucket(
  connection: Connection,
  name: string,
  access: Access,
  search: Search,
  after: string,
  page: SearchPage,
  clock: StorageClock,
): AsyncGenerator<Step> {
  const { prefix, tag, metadata } = search;
  const match: NameMatch = nameMatch(search.q, prefix);
  const index = search.live ? undefined : await currentIndex(connection, name);
  if (index && index.scanned_at < (page.scannedAt ?? '9')) page.scannedAt = index.scanned_at;
  const bucket = !index || tag || metadata ? await connection.bucket(name) : undefined;

  async function* candidates(part: string): ReturnType<typeof recordsIn> {
    if (index || !bucket)
      return yield* recordsIn(connection.db, index?.scan_id ?? '', {
        prefix: part,
        after,
        needle: match.needle,
      });
    for (const start of reachablePrefixes(bucket, part)) {
      for await (const { key, history } of anyHistories(
        bucket,
        start,
        compareKeys(after, start) < 0 ? undefined : after || undefined,
      )) {
        page.listed++;
        yield { records: match.test(key) ? [(await readHistory(key, history)).record] : [], through: key };
      }
    }
  }
  const passes = async ({ key, versionId, deleted }: SearchHit): Promise<boolean> => {
    if (
      !bucket ||
      whyForbidden(access, 'object:read', { connection: connection.id, bucket: name, path: key })
    )
      return false;
    const state = await findState(bucket, { key, versionId: deleted ? versionId : undefined });
    refuseIf(
      'storage-denied',
      tag && state?.tags.state === 'denied' ? 'Storage denies reading tags.' : undefined,
    );
    // A search that passed over unreadable tags would report a wrong result.
    if (tag && state?.tags.failure) throw state.tags.failure;
    return (
      state !== undefined &&
      hasPair(state.tags.value, tag) &&
      hasPair(decodeMetadata(state.metadata), metadata)
    );
  };

  for (const part of listablePrefixes(access, { connection: connection.id, bucket: name, path: prefix })) {
    for await (const { records, through } of candidates(part)) {
      const hits = records.flatMap((record): SearchHit[] => {
        const { key, newest, deleted } = record;
        if (!newest || !fits(record, search, clock) || !match.test(key)) return [];
        const { size, time, storageClass, id: versionId } = newest;
        return [
          {
            connection: connection.id,
            bucket: name,
            key,
            size,
            lastModified: clock.fromStorage(time),
            storageClass,
            versionId,
            deleted,
          },
        ];
      });
      while ((tag ?? metadata) && hits.length > 0) {
        const some = hits.splice(0, 32);
        const verdicts = await pLimit(16).map(some, passes);
        yield { hits: some.filter((_, at) => verdicts[at]), through: some.at(-1)?.key ?? '' };
      }
      // A chunk can end in keys that this caller may not see, and a cursor must not name one.
      if (through.startsWith(part)) yield { hits, through };
      else if (hits.length > 0) yield { hits, through: hits.at(-1)?.key ?? '' };
    }
  }
}

async function bucketsOf(
  connection: Connection,
  access: Access,
  only: string | undefined,
): Promise<string[]> {
  if (only) return [only];
  const place = { connection: connection.id };
  if (whyForbidden(access, 'object:list', place))
    return [...new Set(grantsInside(access, place).flatMap(({ bucket }) => bucket ?? []))].sort();
  const names: string[] = [];
  for await (const { entries } of allPages((cursor) => listBuckets(connection, { cursor, limit: 1000 })))
    names.push(...entries.map(({ name }) => name));
  return names.sort();
}

/** One page of one pass. In a search of several buckets, a bucket that fails is reported and skipped. */
async function passPage(
  connections: Connections,
  access: Access,
  search: Search,
  { at: from, pass }: Position,
  limit: number,
): Promise<SearchPage> {
  const page: SearchPage = { entries: [], cursor: null, listed: 0, scannedAt: null, skipped: [] };
  const deadline = Date.now() + pageMs;
  const endAt = (at: Position['at']): SearchPage => ({ ...page, cursor: encodeCursor({ at, pass }) });
  const isInPass = async (connection: Connection, bucket: string): Promise<boolean> => {
    if (!pass) return true;
    const index = await findIndex(connection, bucket);
    return (index !== undefined && index.created_at <= pass.startedAt) === (pass.over === 'indexed');
  };
  const skip =
    (what: string) =>
    (error: unknown): [] => {
      if (search.bucket) throw error;
      page.skipped.push(`${what}: ${caught(error).message}`);
      return [];
    };
  const all = search.connection
    ? [await connections.get(search.connection)]
    : (await connections.all()).toSorted((a, b) => compareKeys(a.id, b.id));
  for (const connection of all.filter(({ id }) => !from || id >= from.connection)) {
    if (pass?.failed.includes(connection.id)) continue;
    const resumed = from?.connection === connection.id ? from : undefined;
    // Only a search of a single connection waits for it without a time limit.
    const inTime = <T>(work: Promise<T>): Promise<T> =>
      all.length > 1 ? connection.transport.stallDetector.unlessStalled(work) : work;
    let clock: StorageClock | undefined;
    const buckets = await inTime(bucketsOf(connection, access, search.bucket)).catch((error: unknown) => {
      pass?.failed.push(connection.id);
      return skip(connection.id)(error);
    });
    for (const bucket of buckets) {
      if ((resumed && bucket < resumed.bucket) || !(await isInPass(connection, bucket))) continue;
      const place = { connection: connection.id, bucket };
      if (Date.now() > deadline && bucket !== resumed?.bucket) return endAt({ ...place, after: '' });
      try {
        const after = bucket === resumed?.bucket ? resumed.after : '';
        clock ??= await bestKnownClock(connections, { connection: connection.id, bucket });
        const steps = searchBucket(connection, bucket, access, search, after, page, clock);
        for (let step = await inTime(steps.next()); !step.done; step = await inTime(steps.next())) {
          const { hits, through } = step.value;
          page.entries.push(...hits.slice(0, limit - page.entries.length));
          if (page.entries.length === limit)
            return endAt({ ...place, after: page.entries.at(-1)?.key ?? '' });
          if (Date.now() > deadline) return endAt({ ...place, after: through });
        }
      } catch (error) {
        skip(`${connection.id}/${bucket}`)(error);
      }
    }
  }
  return page;
}

export async function searchPage(
  connections: Connections,
  access: Access,
  search: Search,
  { cursor, limit }: PageRequest,
): Promise<SearchPage> {
  const inPasses = search.indexed || !(search.bucket ?? search.live);
  const position = decodeCursor(cursor, positionSchema) ?? {
    pass: inPasses ? { over: 'indexed', startedAt: Date.now(), failed: [] } : undefined,
  };
  const page = await passPage(connections, access, search, position, limit);
  if (page.cursor || position.pass?.over !== 'indexed' || search.indexed) return page;
  const next: Position = { pass: { ...position.pass, over: 'others' } };
  if (page.entries.length > 0) return { ...page, cursor: encodeCursor(next) };
  return withEarlier(page, await passPage(connections, access, search, next, limit));
}

/** Adds what an earlier page said about the search, when only the later page's hits are sent. */
export function withEarlier(earlier: SearchPage, later: SearchPage): SearchPage {
  return {
    ...later,
    listed: earlier.listed + later.listed,
    scannedAt: [earlier.scannedAt, later.scannedAt].filter(Boolean).sort()[0] ?? null,
    skipped: [...earlier.skipped, ...later.skipped],
  };
}

const csvColumns = [
  'connection',
  'bucket',
  'key',
  'size',
  'lastModified',
  'storageClass',
  'versionId',
  'deleted',
] as const;

export function searchCsv(connections: Connections, access: Access, search: Search): AsyncGenerator<string> {
  return csvOf(
    csvColumns,
    allPages((cursor) => searchPage(connections, access, search, { cursor, limit: 1000 })),
    ({ entries, skipped }) => [
      ...entries.map((hit) => csvColumns.map((column) => hit[column])),
      ...skipped.map((reason) => [`Not searched: ${reason}`]),
    ],
  );
}
