import pLimit from 'p-limit';
import type { Lease } from '@/lib/db/leases';
import { compareKeys } from '@/lib/model/keys';
import { caught, isProblem, Problem } from '@/lib/model/problem';
import { notAsPlanned, type Seen, seenOf, whyNotAsPlanned } from '@/lib/model/history/version-stamp';
import { commitOnce } from './commit';
import type { Bucket } from '../connection/connection';
import { objectAt } from '../read/current-objects';
import { holdKey, type Write, type Written } from './guarded-write';
import { historyOf } from '../read/history';
import { listedHistories } from '../read/listed-histories';
import { whyKeyRefused } from '../connection/providers';
import { lookUnderneath } from './detect-race';

/** A write that was planned from a listing. It expects that version, or with null no object. */
export interface PlannedWrite extends Omit<Write, 'condition'> {
  expects: Seen | null;
}

export async function seenNow(bucket: Bucket, key: string): Promise<Seen | null> {
  const object = await objectAt(bucket, key);
  return object ? seenOf(object) : null;
}

/** What is current under each key, mostly from listings. */
export async function seenAmong(
  bucket: Bucket,
  keys: string[],
  depth?: number,
): Promise<Map<string, Seen | null>> {
  const histories = await listedHistories(bucket, keys, depth);
  const pairs = await pLimit(16).map(keys, async (key) => {
    const [top] = histories.get(key) ?? [];
    return [
      key,
      histories.has(key) ? (top?.kind === 'version' ? seenOf(top) : null) : await seenNow(bucket, key),
    ] as const;
  });
  return new Map(pairs);
}

/**
 * Gives `work` the leases of `keys`, and holds those of `others` meanwhile. All are taken in one order, so that two
 * holders of many keys cannot wait for each other.
 */
export function holdKeys<T>(
  bucket: Bucket,
  keys: string[],
  work: (leases: Map<string, Lease>) => Promise<T>,
  others: [Bucket, string][] = [],
): Promise<T> {
  const nameOf = ({ connection, name }: Bucket, key: string): string =>
    `${connection.endpoint} ${name} ${key}`;
  const places = [...others, ...keys.map((key): [Bucket, string] => [bucket, key])];
  const sorted = [...new Map(places.map((place) => [nameOf(...place), place]))].sort(([a], [b]) =>
    compareKeys(a, b),
  );
  const leases = new Map<string, Lease>();
  const next = (index: number): Promise<T> => {
    const [, place] = sorted[index] ?? [];
    if (!place) return work(leases);
    return holdKey(...place, (lease) => {
      if (place[0] === bucket) leases.set(place[1], lease);
      return next(index + 1);
    });
  };
  return next(0);
}

/**
 * The guarded write for some dozens of different keys at once, with the looks before and after taken from listings.
 * It does not notice tags that were edited in place. Gives each write's outcome; only a failure of the first look throws.
 */
export function guardedWrites<W extends PlannedWrite>(
  bucket: Bucket,
  writes: W[],
  { findEntries = false, alsoHold }: { findEntries?: boolean; alsoHold?: [Bucket, string][] } = {},
): Promise<Map<W, Written | Problem>> {
  return holdKeys(
    bucket,
    writes.map(({ key }) => key),
    async (leases) => {
      const enforced = ({ expects, operation }: W): boolean =>
        !expects && bucket.traits.enforces.some((kind) => kind === `${operation}-create`);
      // New names mostly have no history yet, and those that are replaced a few entries each.
      const depth = writes.some(({ expects }) => expects) ? 3 : 1;
      const current = await seenAmong(
        bucket,
        writes.filter((write) => !enforced(write)).map(({ key }) => key),
        depth,
      );
      const guardOf = (write: W): Write => ({
        ...write,
        condition: write.expects ? { expect: 'revision', revision: '' } : { expect: 'absent' },
      });

      const outcomes = new Map<W, Written | Problem>();
      const limit = bucket.pace ?? pLimit(16);
      await limit.map(writes, async (write) => {
        const { key, expects } = write;
        const reason = whyNotAsPlanned(expects, current.get(key) ?? null);
        const unfit = !expects && whyKeyRefused(bucket.connection.provider, key);
        if (unfit) return outcomes.set(write, new Problem('invalid', unfit));
        const lease = leases.get(key);
        if (reason || !lease) return outcomes.set(write, new Problem('stale', reason ?? ''));
        const made = await commitOnce(
          bucket,
          guardOf(write),
          expects ? { seen: expects } : undefined,
          lease,
        ).catch(caught);
        // Storage's own 412 gets the same words as a change that the listing showed.
        if (isProblem(made, 'stale') && made.storage)
          return outcomes.set(write, new Problem('stale', notAsPlanned(expects)));
        return outcomes.set(write, typeof made === 'object' ? made : { versionId: made });
      });

      const unchecked = [...outcomes].filter((pair): pair is [W, Written] => {
        const [write, outcome] = pair;
        return !isProblem(outcome) && (findEntries || (outcome.versionId !== undefined && !enforced(write)));
      });
      // If the listing fails, each key is looked at by itself, which reports its own failure.
      const histories = await listedHistories(
        bucket,
        unchecked.map(([{ key }]) => key),
        depth + 1,
      ).catch(() => undefined);
      await limit.map(unchecked, async ([write, { versionId }]) => {
        const history = histories?.get(write.key) ?? historyOf(bucket, write.key);
        outcomes.set(
          write,
          await lookUnderneath(history, guardOf(write), write.expects ?? undefined, versionId),
        );
      });
      return outcomes;
    },
    alsoHold,
  );
}
