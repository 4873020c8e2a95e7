import type { Burst } from '../schemas/watch';
import type { Loss } from './key-record';

const keysNamed = 10;
const quietMs = 10 * 60_000;

/** Adds one key's loss. If its time is unknown, the previous scan is the last time known to be good. */
export function withLoss(
  burst: Burst | undefined,
  key: string,
  { kind, time, unrecoverable }: Loss,
  scans: { last: string; now: string },
): Burst {
  const before = time ? new Date(Date.parse(time) - 1).toISOString() : scans.last;
  return joined(burst, {
    overwritten: 0,
    deleted: 0,
    vanished: 0,
    unrecoverable: unrecoverable ? 1 : 0,
    [kind]: 1,
    keys: [key],
    rewindTo: before,
    lastAt: time ?? scans.now,
  });
}

export function joined(a: Burst | undefined, b: Burst): Burst {
  if (!a) return b;
  return {
    overwritten: a.overwritten + b.overwritten,
    deleted: a.deleted + b.deleted,
    vanished: a.vanished + b.vanished,
    unrecoverable: (a.unrecoverable ?? 0) + (b.unrecoverable ?? 0),
    keys: a.keys.length < keysNamed ? [...new Set([...a.keys, ...b.keys])].slice(0, keysNamed) : a.keys,
    rewindTo: a.rewindTo < b.rewindTo ? a.rewindTo : b.rewindTo,
    lastAt: a.lastAt > b.lastAt ? a.lastAt : b.lastAt,
  };
}

/** A scan can fall in the middle of a burst. */
export const continuesBurst = (earlier: Burst, later: Burst): boolean =>
  Date.parse(later.rewindTo) - Date.parse(earlier.lastAt) < quietMs;
