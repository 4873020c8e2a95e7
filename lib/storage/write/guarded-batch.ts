import pLimit from 'p-limit';
import { notAsPlanned, type VersionStamp, whyNotAsPlanned } from '@/lib/model/history/version-stamp';
import { caught, isProblem, Problem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { whyKeyRefused } from '../connection/presets/providers';
import { withKeyLeases } from '../object/key-leases';
import { currentStamps } from '../read/current-stamps';
import { historyOf } from '../read/history';
import { listedHistories } from '../read/listings/listed-histories';
import { commitOnce } from './commit';
import { detectRace } from './detect-race';
import { whyNamesClash } from './name-clashes';
import type { Write, Written } from './write';

/** A write that was planned from a listing. It expects that version, or with null no object. */
export interface PlannedWrite extends Omit<Write, 'condition'> {
  expects: VersionStamp | null;
}

/**
 * The guarded write for a few dozen different keys at once, with the checks before and after taken from listings. It
 * does not notice tags that were edited in place. Returns each write's outcome, and throws only if the first check
 * fails.
 */
export function guardedBatch<W extends PlannedWrite>(
  bucket: Bucket,
  writes: W[],
  { findEntries = false, extraLeases }: { findEntries?: boolean; extraLeases?: [Bucket, string][] } = {},
): Promise<Map<W, Written | Problem>> {
  return withKeyLeases(
    bucket,
    writes.map(({ key }) => key),
    async (leases) => {
      const enforced = ({ expects, operation }: W): boolean =>
        !expects && bucket.traits.enforces.some((kind) => kind === `${operation}-create`);
      // New names mostly have no history yet, and those that are replaced a few entries each.
      const depth = writes.some(({ expects }) => expects) ? 3 : 1;
      const current = await currentStamps(
        bucket,
        writes.filter((write) => !enforced(write)).map(({ key }) => key),
        depth,
      );
      const clashes = await whyNamesClash(
        bucket,
        writes.flatMap(({ key, expects }) => (expects ? [] : [key])),
      );
      const guardOf = (write: W): Write => ({
        ...write,
        condition: write.expects ? { expect: 'revision', revision: '' } : { expect: 'absent' },
      });

      const outcomes = new Map<W, Written | Problem>();
      const limit = bucket.concurrency ?? pLimit(16);
      await limit.map(writes, async (write) => {
        const { key, expects } = write;
        const reason = whyNotAsPlanned(expects, current.get(key) ?? null);
        const unfit = !expects && whyKeyRefused(bucket.connection.provider, key);
        if (unfit) return outcomes.set(write, new Problem('invalid', unfit));
        const clash = clashes.get(key);
        if (clash && !reason) return outcomes.set(write, new Problem('conflict', clash));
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
        outcomes.set(write, await detectRace(history, guardOf(write), write.expects ?? undefined, versionId));
      });
      return outcomes;
    },
    extraLeases,
  );
}
