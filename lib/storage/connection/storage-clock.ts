import { setTimeout as pause } from 'node:timers/promises';
import { isProblem } from '@/lib/model/problem';
import { latestReading } from './clock-readings';
import type { Bucket, Connection } from './connection';
import { measureOffset, offsetHolds } from './measure-clock';
import type { Connections } from './registry';

/** Converts between the console's clock, in which people give times, and the clock that stamps a bucket's versions. */
export interface StorageClock {
  /** How far storage's clock is ahead. It is zero unless the difference is large enough to be measured. */
  offsetMs: number;
  toStorage(time: string): string;
  fromStorage(time: string): string;
}

function clockWithOffset(offsetMs: number): StorageClock {
  const shift = (time: string, by: number): string =>
    by === 0 ? time : new Date(Date.parse(time) + by).toISOString();
  return {
    offsetMs,
    toStorage: (time) => shift(time, offsetMs),
    fromStorage: (time) => shift(time, -offsetMs),
  };
}

async function storedOffset({ db, endpoint }: Connection): Promise<number> {
  const stored = await db
    .selectFrom('storage_clocks')
    .select('offset_ms')
    .where('endpoint', '=', endpoint)
    .executeTakeFirst();
  return stored?.offset_ms ?? 0;
}

/** Of replicas that measure at the same time, the first to store its result wins, and all use that. */
async function updateOffset(bucket: Bucket, stored: number): Promise<number> {
  const { db, endpoint } = bucket.connection;
  const measured = await measureOffset(bucket, stored);
  if (measured !== stored)
    await db
      .insertInto('storage_clocks')
      .values({ endpoint, offset_ms: measured })
      .onConflict((clash) =>
        clash
          .column('endpoint')
          .doUpdateSet({ offset_ms: measured })
          .where('storage_clocks.offset_ms', '=', stored),
      )
      .execute();
  return storedOffset(bucket.connection);
}

const updates = new WeakMap<Connection, Promise<number>>();

/** Checks the stored offset against storage's latest replies, and measures it again if they contradict it. */
export async function storageClock(bucket: Bucket): Promise<StorageClock> {
  const { connection } = bucket;
  const stored = await storedOffset(connection);
  const holds = await offsetHolds(bucket, stored).catch((error: unknown) => {
    // Storage has answered before, and the caller's own request will report that it does not now.
    if (isProblem(error) && latestReading(connection.transport)) return true;
    throw error;
  });
  if (holds) return clockWithOffset(stored);
  const update =
    updates.get(connection) ?? updateOffset(bucket, stored).finally(() => updates.delete(connection));
  updates.set(connection, update);
  return clockWithOffset(await update);
}

const timeoutMs = 3000;

/** For lists that span connections, which dead storage must not hold up. It falls back on the stored offset. */
export async function bestKnownClock(
  connections: Connections,
  place: { connection: string; bucket: string },
): Promise<StorageClock> {
  const connection = await connections.get(place.connection).catch((error: unknown) => {
    if (isProblem(error)) return undefined;
    throw error;
  });
  if (!connection) return clockWithOffset(0);
  const checked = await Promise.race([
    connection.bucket(place.bucket).then(storageClock),
    pause(timeoutMs, undefined, { ref: false }),
  ]).catch(() => undefined);
  return checked ?? clockWithOffset(await storedOffset(connection));
}

/** Gives each item with its connection's clock, asking for each clock once. */
export function withClocks<Item extends { connection: string; bucket: string }>(
  connections: Connections,
  items: Item[],
): Promise<[Item, StorageClock][]> {
  const clocks = new Map<string, Promise<StorageClock>>();
  return Promise.all(
    items.map(async (item): Promise<[Item, StorageClock]> => {
      const clock = clocks.get(item.connection) ?? bestKnownClock(connections, item);
      clocks.set(item.connection, clock);
      return [item, await clock];
    }),
  );
}

/** A version as people are shown it, so that its time can be typed in to pick that version. */
export function onConsoleClock<Entry extends { lastModified?: string }>(
  clock: StorageClock,
  entry: Entry,
): Entry {
  const { lastModified } = entry;
  return lastModified && clock.offsetMs !== 0
    ? { ...entry, lastModified: clock.fromStorage(lastModified) }
    : entry;
}
