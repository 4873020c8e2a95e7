import { setTimeout as pause } from 'node:timers/promises';
import { HeadBucketCommand } from '@aws-sdk/client-s3';
import { clockOf } from '@/lib/db/clock';
import type { Database } from '@/lib/db/database';
import { Problem } from '@/lib/model/problem';
import { type ClockRange, type ClockReading, latestReading } from './clock-readings';
import type { Bucket } from './connection';

const freshMs = 5000;
const slowReplyMs = 1000;
const answerMs = 10_000;
const samplingMs = 1100;
const sampleEveryMs = 100;
/** The stored offset stays until it is this far from what replies show, so that conversions do not drift. */
const toleranceMs = 2000;
/** Below `toleranceMs`, or an offset between the two would be measured again at every call. */
const negligibleMs = 1500;

const minus = (a: ClockRange, b: ClockRange): ClockRange => ({ low: a.low - b.high, high: a.high - b.low });
const allows = ({ low, high }: ClockRange, offset: number, slack: number): boolean =>
  offset >= low - slack && offset <= high + slack;

/** A refusal carries a date too, so the keys need no permission for this. */
async function takeReading({ name, committer, connection }: Bucket): Promise<ClockReading> {
  const sentAt = performance.now();
  const failure = await committer
    .send(new HeadBucketCommand({ Bucket: name }), { abortSignal: AbortSignal.timeout(answerMs) })
    .catch((error: unknown) => error);
  const reading = latestReading(connection.transport);
  if (reading && reading.takenAt >= sentAt) return reading;
  throw failure instanceof Problem
    ? failure
    : new Problem('storage-failed', 'Storage did not answer in time.', { code: 'TimeoutError' });
}

/** Asks for a little over a second. Seeing the date tick narrows the range from a second to a tenth. */
async function sample(bucket: Bucket): Promise<ClockRange | undefined> {
  const ranges: ClockRange[] = [];
  for (const end = performance.now() + samplingMs; performance.now() < end; await pause(sampleEveryMs)) {
    const { range } = await takeReading(bucket);
    if (range) ranges.push(range);
  }
  if (ranges.length === 0) return undefined;
  // Servers cache the header, so it can be late but never early. Where the bounds cross, the lower one is right.
  const low = Math.max(...ranges.map((range) => range.low));
  return { low, high: Math.max(low, Math.min(...ranges.map((range) => range.high))) };
}

/** The clock that replicas share, and this replica's own. On SQLite they are the same. */
async function consoleClocks(db: Database): Promise<[shared: ClockRange, own: ClockRange]> {
  const wall = Date.now() - performance.now();
  const own = { low: wall, high: wall };
  if (db.kind === 'sqlite') return [own, own];
  const sentAt = performance.now();
  const { now } = await db.selectNoFrom(clockOf(db).as('now')).executeTakeFirstOrThrow();
  return [{ low: now - performance.now(), high: now - sentAt }, own];
}

/** Whether storage's recent replies agree with an offset. It asks storage only if there are none. */
export async function offsetHolds(bucket: Bucket, offset: number): Promise<boolean> {
  const latest = latestReading(bucket.connection.transport);
  const usable = latest && performance.now() - latest.takenAt < freshMs && latest.roundTripMs < slowReplyMs;
  const { range } = usable ? latest : await takeReading(bucket);
  if (!range) return true;
  const clocks = await consoleClocks(bucket.connection.db);
  return clocks.some((clock) => allows(minus(range, clock), offset, toleranceMs));
}

/**
 * Returns whole seconds, or `stored` if that is still close. Agreement with either of the console's clocks counts, so
 * neither a replica nor a database with a wrong clock can shift the times of storage that is right.
 */
export async function measureOffset(bucket: Bucket, stored: number): Promise<number> {
  const range = await sample(bucket);
  if (!range) return stored;
  const [shared, own] = await consoleClocks(bucket.connection.db);
  const agrees = (offset: number): boolean =>
    [shared, own].some((clock) => allows(minus(range, clock), offset, negligibleMs));
  if (agrees(stored)) return stored;
  if (agrees(0)) return 0;
  const { low, high } = minus(range, shared);
  return Math.round((low + high) / 2 / 1000) * 1000;
}
