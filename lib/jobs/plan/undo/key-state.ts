import pLimit from 'p-limit';
import type { Effect } from '@/lib/jobs/records/steps';
import { type History, readUntil } from '@/lib/model/history/history';
import { hasOwnId, isSameVersion, stampOf, type VersionStamp } from '@/lib/model/history/version-stamp';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '@/lib/storage/connection/connection';
import { haveSameAttributes } from '@/lib/storage/object/equivalent-versions';
import { currentStamp } from '@/lib/storage/read/current-stamps';
import { historyOf } from '@/lib/storage/read/history';
import { originalEtags } from '@/lib/storage/read/known-contents';
import { listedHistories } from '@/lib/storage/read/listings/listed-histories';
import { findState } from '@/lib/storage/read/object-state';
import { type OriginOf, originsOf } from '@/lib/storage/read/restored-versions';
import type { Planning } from '../planning';
import { type KeyNow, type PlacingStep, versionAfter, versionBefore } from './undo-row';

type Listed = Pick<KeyNow, 'current' | 'hidden' | 'foundVersion' | 'leftVersion'>;

/** The id "null" is reused, so such a version is recognised by its content. */
const isVersion = (wanted: VersionStamp | null, listed: VersionStamp): boolean =>
  hasOwnId(listed)
    ? listed.versionId === wanted?.versionId
    : wanted !== null && !hasOwnId(wanted) && haveSameBytes(wanted, listed);

const haveSameBytes = (a: VersionStamp, b: VersionStamp): boolean => a.etag === b.etag && a.size === b.size;

async function readListed(
  history: History,
  found: VersionStamp | null,
  left: VersionStamp | null,
): Promise<Listed> {
  const listed: Listed = { current: null };
  let markerId: string | undefined;
  await readUntil(history, (entry) => {
    if (entry.kind === 'marker') return void (markerId ??= entry.versionId);
    const version = stampOf(entry);
    if (!listed.current && !listed.hidden) {
      if (markerId) listed.hidden = { markerId, reveals: version };
      else listed.current = version;
    }
    if (isVersion(found, version)) listed.foundVersion = version;
    if (isVersion(left, version)) listed.leftVersion = version;
    return (!found || listed.foundVersion !== undefined) && (!left || listed.leftVersion !== undefined);
  });
  return listed;
}

async function lookAtKey(
  step: PlacingStep,
  effect: Effect | undefined,
  history: History,
  buckets: Planning['buckets'],
  originOf: OriginOf,
): Promise<KeyNow> {
  const [bucket, { key }] = [buckets[step.in], step];
  const [found, left] = [versionBefore(step), versionAfter(step, effect)];
  const listed = await readListed(history, found, left).catch(async (error: unknown): Promise<Listed> => {
    if (!isProblem(error, 'unsupported', 'storage-denied')) throw error;
    return {
      current: await currentStamp(bucket, key),
      foundVersion: found && hasOwnId(found) ? found : undefined,
    };
  });
  const { current, hidden } = listed;
  const etags = [current, hidden?.reveals, found, left].flatMap((version) => version?.etag ?? []);
  const originals = await originalEtags(bucket, [...new Set(etags)]);
  const withOriginalEtag = (version: VersionStamp): VersionStamp => ({
    ...version,
    etag: originals.get(version.etag) ?? version.etag,
  });
  const areSame = (a: VersionStamp, b: VersionStamp): boolean =>
    haveSameBytes(withOriginalEtag(a), withOriginalEtag(b));
  const isCopyOf = (a: VersionStamp, b: VersionStamp): boolean => originOf(key, a) === originOf(key, b);
  const hasContentOf = (a: VersionStamp, b: VersionStamp): boolean => isCopyOf(a, b) || areSame(a, b);

  /** A later job and its undo leave another version than this step did, which is no change to anyone who reads it. */
  const isPutBack = async (now: VersionStamp, earlier: VersionStamp): Promise<boolean> => {
    if (hasOwnId(now) && isCopyOf(now, earlier)) return true;
    if (!areSame(now, earlier)) return false;
    const read = (from: Bucket, name: string, version?: VersionStamp): ReturnType<typeof findState> =>
      findState(from, {
        key: name,
        versionId: version && hasOwnId(version) ? (version.versionId ?? undefined) : undefined,
      });
    const source = step.do === 'copy' ? step.from : undefined;
    const model =
      listed.leftVersion && hasOwnId(earlier)
        ? await read(bucket, key, earlier)
        : source && (await read(buckets[source.in], source.key, source.version));
    const state = await read(bucket, key, now);
    return (
      state !== undefined && (!model || !areSame(stampOf(model), now) || haveSameAttributes(model, state))
    );
  };

  return {
    ...listed,
    hidden: hidden && found && hasContentOf(hidden.reveals, found) ? hidden : undefined,
    asFound: current && found ? hasContentOf(current, found) : current === found,
    asLeft:
      current && left ? isSameVersion(left, current) || (await isPutBack(current, left)) : current === left,
  };
}

/** Reads the keys of some steps as they are now. A step that was not made has no effect. */
export async function lookAtKeys(
  { db, buckets }: Planning,
  steps: Map<PlacingStep, Effect | undefined>,
): Promise<Map<PlacingStep, KeyNow>> {
  const states = new Map<PlacingStep, KeyNow>();
  for (const side of ['source', 'target'] as const) {
    const [bucket, here] = [buckets[side], [...steps.keys()].filter((step) => step.in === side)];
    const keys = [...new Set(here.map(({ key }) => key))];
    const [listed, originOf] = [await listedHistories(bucket, keys, 3), await originsOf(db, bucket, keys)];
    await pLimit(16).map(here, async (step) => {
      const history = listed.get(step.key) ?? historyOf(bucket, step.key);
      states.set(step, await lookAtKey(step, steps.get(step), history, buckets, originOf));
    });
  }
  return states;
}
