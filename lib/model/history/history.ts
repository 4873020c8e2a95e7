import type { HistoryEntry } from '../schemas/object';

/** One key's versions and markers, newest first in the listing's own order. It can be read only once. */
export type History<Entry = HistoryEntry> = Iterable<Entry> | AsyncIterable<Entry>;

/**
 * Reads a history until `take` returns true. A history in memory is read synchronously, because awaiting each entry
 * costs more than parsing it.
 */
export async function readUntil<Entry>(
  history: History<Entry>,
  take: (entry: Entry) => boolean | void,
): Promise<void> {
  if (Symbol.iterator in history) {
    for (const entry of history) if (take(entry)) return;
  } else for await (const entry of history) if (take(entry)) return;
}

export const now = Infinity;

/** A key's entry at each of some times: its first one, in listing order, that is not later than the time. */
export async function entriesAt<Entry extends HistoryEntry>(
  history: History<Entry>,
  times: number[],
): Promise<(Entry | undefined)[]> {
  const found = new Map<number, Entry>();
  await readUntil(history, (entry) => {
    const written = Date.parse(entry.lastModified);
    for (const time of times) if (written <= time && !found.has(time)) found.set(time, entry);
    return times.every((time) => found.has(time));
  });
  return times.map((time) => found.get(time));
}

/** The same, but undefined where the entry is a marker. The rewind view, the comparison and the restore plan all use this. */
export async function versionsAt<Entry extends HistoryEntry>(
  history: History<Entry>,
  times: number[],
): Promise<(Entry | undefined)[]> {
  return (await entriesAt(history, times)).map((entry) => (entry?.kind === 'version' ? entry : undefined));
}

export type Change = 'added' | 'changed' | 'deleted';

export function changeBetween(
  earlier: HistoryEntry | undefined,
  later: HistoryEntry | undefined,
): Change | undefined {
  if (earlier?.versionId === later?.versionId) return undefined;
  return !earlier ? 'added' : later ? 'changed' : 'deleted';
}

/** For a deleted key: the markers on top, newest first, and the version that they hide. */
export async function hiddenVersion<Entry extends HistoryEntry>(
  history: History<Entry>,
): Promise<{ markers: Entry[]; version?: Entry }> {
  const markers: Entry[] = [];
  for await (const entry of history) {
    if (entry.kind === 'version') return { markers, version: entry };
    markers.push(entry);
  }
  return { markers };
}
