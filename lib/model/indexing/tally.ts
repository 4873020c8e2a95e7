import type { Amount, Tally } from '../schemas/usage';
import { fileTypeOf } from './file-type';
import { type KeyRecord, versionCount } from './key-record';

/**
 * More entries are kept than are shown, so that the list stays full until the next scan when its top entries are
 * deleted.
 */
const listLength = 40;
const childrenKept = 200;

export const none = (): Amount => ({ count: 0, bytes: 0 });

export function emptyTally(): Tally {
  return {
    current: none(),
    noncurrent: none(),
    markers: none(),
    loneMarkers: none(),
    byClass: {},
    byType: {},
    byMonth: {},
    largest: [],
    mostVersions: [],
    folders: [],
  };
}

export function storedIn({ current, noncurrent }: Pick<Tally, 'current' | 'noncurrent'>): Amount {
  return { count: current.count + noncurrent.count, bytes: current.bytes + noncurrent.bytes };
}

function bump(amount: Amount, count: number, bytes: number): void {
  amount.count += count;
  amount.bytes += bytes;
}

function bumpIn(amounts: Record<string, Amount>, name: string, count: number, bytes: number): void {
  const amount = Object.hasOwn(amounts, name) ? amounts[name] : undefined;
  if (!amount)
    return void Object.defineProperty(amounts, name, {
      value: { count, bytes },
      enumerable: true,
      configurable: true,
      writable: true,
    });
  bump(amount, count, bytes);
  if (amount.count === 0) delete amounts[name];
}

type Ranked = Tally['largest'][number];

function rank(list: Ranked[], by: keyof Amount, entry: Ranked, length = listLength): void {
  if (list.length >= length && entry[by] <= (list.at(-1)?.[by] ?? 0)) return;
  const before = list.findLastIndex((other) => other[by] >= entry[by]);
  list.splice(before + 1, 0, entry);
  if (list.length > length) list.pop();
}

/** Adds a key to the totals, or with -1 subtracts it. Returns the change in stored versions. */
export function tallyKey(tally: Tally, record: KeyRecord, sign: 1 | -1 = 1): Amount {
  const { key, newest, deleted, old, markers } = record;
  const total = none();
  const add = (part: Amount, storageClass: string, month: string, count: number, bytes: number): void => {
    for (const amount of [part, total]) bump(amount, sign * count, sign * bytes);
    bumpIn(tally.byClass, storageClass, sign * count, sign * bytes);
    bumpIn(tally.byMonth, month, sign * count, sign * bytes);
  };
  const live = deleted ? undefined : newest;
  if (live) add(tally.current, live.storageClass, live.time.slice(0, 7), 1, live.size);
  for (const group of old) add(tally.noncurrent, ...group);
  if (newest) bumpIn(tally.byType, fileTypeOf(key), total.count, total.bytes);
  else tally.loneMarkers.count += sign * markers;
  tally.markers.count += sign * markers;
  if (sign < 0) {
    tally.largest = tally.largest.filter((entry) => entry.key !== key);
    tally.mostVersions = tally.mostVersions.filter((entry) => entry.key !== key);
  } else {
    if (live && live.size > 0) rank(tally.largest, 'bytes', { key, count: 1, bytes: live.size });
    if (versionCount(record) > 1) rank(tally.mostVersions, 'count', { key, ...total });
  }
  return total;
}

/** Changes the size of one of a tally's subfolders. One that was too small to be listed stays out. */
export function growFolder(tally: Tally, key: string, { count, bytes }: Amount): void {
  const known = tally.folders.find((folder) => folder.key === key);
  const grown = { key, count: count + (known?.count ?? 0), bytes: bytes + (known?.bytes ?? 0) };
  if (known) tally.folders.splice(tally.folders.indexOf(known), 1);
  if (grown.count > 0) rank(tally.folders, 'bytes', grown, childrenKept);
}

/** The folder directly inside `prefix` that holds this path. Undefined for a key that lies in `prefix` itself. */
export function folderTowards(prefix: string, path: string): string | undefined {
  const slash = path.indexOf('/', prefix.length);
  return slash === -1 ? undefined : path.slice(0, slash + 1);
}

export function mergeInto(tally: Tally, part: Tally, folder: string | undefined): void {
  for (const name of ['current', 'noncurrent', 'markers', 'loneMarkers'] as const)
    bump(tally[name], part[name].count, part[name].bytes);
  for (const name of ['byClass', 'byType', 'byMonth'] as const)
    for (const [group, { count, bytes }] of Object.entries(part[name]))
      bumpIn(tally[name], group, count, bytes);
  for (const entry of part.largest) rank(tally.largest, 'bytes', entry);
  for (const entry of part.mostVersions) rank(tally.mostVersions, 'count', entry);
  if (folder !== undefined) growFolder(tally, folder, storedIn(part));
}

interface Open {
  prefix: string;
  tally: Tally;
  keys: number;
}

/** Tallies every folder under a prefix from keys in storage's order, holding only the folders above the key at hand. */
export class FolderTallies {
  private readonly above: Open[] = [];
  private open: Open;

  constructor(
    prefix: string,
    private readonly onFolder?: (folder: Open) => void,
  ) {
    this.open = { prefix, tally: emptyTally(), keys: 0 };
  }

  add(record: KeyRecord): void {
    while (!record.key.startsWith(this.open.prefix) && this.close());
    for (let prefix; (prefix = folderTowards(this.open.prefix, record.key));) {
      this.above.push(this.open);
      this.open = { prefix, tally: emptyTally(), keys: 0 };
    }
    tallyKey(this.open.tally, record);
    this.open.keys++;
  }

  /** Returns the totals of the prefix itself. */
  finish(): Tally {
    while (this.close());
    return this.open.tally;
  }

  private close(): boolean {
    const [closed, parent] = [this.open, this.above.pop()];
    if (!parent) return false;
    mergeInto(parent.tally, closed.tally, closed.prefix);
    parent.keys += closed.keys;
    this.open = parent;
    this.onFolder?.(closed);
    return true;
  }
}
