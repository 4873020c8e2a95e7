import type { Bucket } from './connection';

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

export async function storageClock({ connection: { db, endpoint } }: Bucket): Promise<StorageClock> {
  const stored = await db
    .selectFrom('storage_clocks')
    .select('offset_ms')
    .where('endpoint', '=', endpoint)
    .executeTakeFirst();
  return clockWithOffset(stored?.offset_ms ?? 0);
}
