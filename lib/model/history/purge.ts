import type { HistoryEntry } from '../schemas/object';
import { type History, readUntil } from './history';

export interface PurgeRule {
  what: 'all' | 'noncurrent' | 'markers' | 'uploads';
  /** How many noncurrent versions stay. */
  keep?: number;
  /** Only what became noncurrent before this time goes. */
  olderThan?: string;
  /** The newest version of a deleted file stays. */
  spareDeleted?: boolean;
}

/** What a live share needs of one key: a version by its id, or whichever was current at a time. */
export interface SharedVersion {
  shareId: string;
  versionId?: string;
  /** Set only for the version id "null", which S3 reuses. */
  etag?: string;
  at?: string;
}

export interface Judgement {
  entry: HistoryEntry;
  /** Whether the rule removes it. */
  covered: boolean;
  /** It is the newest version of a deleted file, which cannot be brought back without it. */
  endsDeletedFile: boolean;
  /** The ids of the shares that give out this version. */
  sharedBy: string[];
  /** How many entries lie above it, and the one directly above. */
  depth: number;
  under?: Pick<HistoryEntry, 'versionId' | 'lastModified'>;
}

/** Returns a function that judges one key's entries. Call it for each entry in turn, newest first. */
export function purgeJudge(
  { what, keep = 0, olderThan, spareDeleted }: PurgeRule,
  shares: SharedVersion[] = [],
): (entry: HistoryEntry) => Judgement {
  const cutoff = olderThan === undefined ? Infinity : Date.parse(olderThan);
  let unmatched = shares;
  let under: Judgement['under'];
  let [depth, versions, noncurrent] = [0, 0, 0];
  return (entry) => {
    const { versionId, lastModified, etag } = entry;
    const isVersion = entry.kind === 'version';
    const matched = unmatched.filter((share) =>
      share.at === undefined
        ? share.versionId === versionId && (share.etag ?? etag) === etag
        : Date.parse(lastModified) <= Date.parse(share.at),
    );
    if (matched.length > 0) unmatched = unmatched.filter((share) => !matched.includes(share));

    const endsDeletedFile = isVersion && versions === 0 && depth > 0;
    const oldEnough = under !== undefined && Date.parse(under.lastModified) < cutoff;
    const covered = {
      all: true,
      noncurrent: oldEnough && noncurrent >= keep && !(spareDeleted && endsDeletedFile),
      markers: !isVersion && versions === 0,
      uploads: false,
    }[what];
    const sharedBy = isVersion ? matched.map(({ shareId }) => shareId) : [];
    const judgement = { entry, covered, endsDeletedFile, sharedBy, depth, under };

    if (isVersion) versions++;
    if (isVersion && depth > 0) noncurrent++;
    depth++;
    under = { versionId, lastModified };
    return judgement;
  };
}

/** Gives back in reverse what was pushed, without having to keep it all in memory. */
export interface Stack<Item> {
  push(items: Item[]): Promise<void>;
  /** Empties the stack: the last pushed items first, each group in the order in which it was pushed. */
  popAll(): AsyncIterable<Item[]>;
}

const entriesInMemory = 1000;

async function* oldestFirst(
  history: History,
  judge: (entry: HistoryEntry) => Judgement,
  stack: Stack<Judgement>,
): AsyncGenerator<Judgement[]> {
  const judged: Judgement[] = [];
  if (Symbol.iterator in history) await readUntil(history, (entry) => void judged.push(judge(entry)));
  else {
    for await (const entry of history)
      if (judged.push(judge(entry)) === entriesInMemory) await stack.push(judged.splice(0));
  }
  yield judged.reverse();
  for await (const group of stack.popAll()) yield group.reverse();
}

/**
 * The entries of a history that a rule covers, oldest first and in groups. A marker is left out while anything stays
 * under it. `spares` says which covered entries stay all the same; they are given too.
 */
export async function* purgeable(
  history: History,
  judge: (entry: HistoryEntry) => Judgement,
  stack: Stack<Judgement>,
  spares: (judgement: Judgement) => boolean = () => false,
): AsyncGenerator<Judgement[]> {
  let somethingStays = false;
  for await (const group of oldestFirst(history, judge, stack)) {
    yield group.filter((judgement) => {
      const goes = judgement.covered && !(judgement.entry.kind === 'marker' && somethingStays);
      somethingStays ||= !goes || spares(judgement);
      return goes;
    });
  }
}
