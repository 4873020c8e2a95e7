import { type History, readUntil } from '../history/history';
import type { HistoryEntry } from '../schemas/object';

interface Newest {
  id: string;
  /** Set only for the version id "null", which S3 reuses. */
  etag: string;
  size: number;
  time: string;
  storageClass: string;
}

/** What a later scan needs to know about a key to tell what has happened to it. */
export interface Baseline extends Pick<Newest, 'id' | 'etag' | 'time'> {
  versions: number;
  deleted: boolean;
}

/** What the index keeps of one key. Its size does not grow with the length of the history. */
export interface KeyRecord {
  key: string;
  /** The newest version, also under a marker. */
  newest?: Newest;
  deleted: boolean;
  /** The noncurrent versions, in groups. */
  old: [storageClass: string, month: string, count: number, bytes: number][];
  markers: number;
  /** Set once Strata's own write has changed the record: the key as the scan saw it, or null if it had no version. */
  scanned?: Baseline | null;
  /** When the oldest version that the index has seen was written, where that is not the newest. It outlasts that version. */
  firstWritten?: string;
  /** When the last version was written that one scan saw as current and the next found erased. */
  erased?: string;
}

const firstWrittenOf = (record: KeyRecord | undefined): string | undefined =>
  record?.firstWritten ?? record?.newest?.time;

/** Hands on how long a key has existed, from the record that is replaced to the new one. */
export function inheritAge(record: KeyRecord, replaced: KeyRecord | undefined): void {
  const [own, earlier] = [firstWrittenOf(record), firstWrittenOf(replaced)];
  record.erased ??= replaced?.erased;
  if (own && earlier && earlier < own) record.firstWritten = earlier;
}

/** Whether the index knows of a version at this time that the history has lost. `then` is the history's entry for that time. */
export function hadLostVersion(record: KeyRecord | undefined, time: number, then?: HistoryEntry): boolean {
  const live = baselineOf(record);
  const known = [
    firstWrittenOf(record),
    record?.erased,
    record?.newest?.time,
    live && !live.deleted ? live.time : undefined,
  ];
  const after = then ? Date.parse(then.lastModified) : -Infinity;
  return known.some(
    (written) => written !== undefined && Date.parse(written) > after && Date.parse(written) <= time,
  );
}

export function versionCount({ newest, deleted, old }: KeyRecord): number {
  return old.reduce((sum, [, , count]) => sum + count, newest && !deleted ? 1 : 0);
}

export function baselineOf(record: KeyRecord | undefined): Baseline | null {
  if (record?.scanned !== undefined) return record.scanned;
  if (!record?.newest) return null;
  const { id, etag, time } = record.newest;
  return { id, etag, time, versions: versionCount(record), deleted: record.deleted };
}

export interface Loss {
  kind: 'overwritten' | 'deleted' | 'vanished';
  /** Set if the history shows when it happened. */
  time?: string;
  /** Set if none of the versions that the last scan saw is left. */
  unrecoverable?: true;
}

const isSame = (entry: HistoryEntry, { id, etag, time }: Baseline): boolean =>
  entry.versionId === id && (id !== 'null' || (entry.etag === etag && entry.lastModified === time));

/** Summarises a history, and reports what the key has lost since a baseline. A new key has lost nothing. */
export async function readHistory(
  key: string,
  history: History,
  since: Baseline | null = null,
): Promise<{ record: KeyRecord; loss?: Loss }> {
  const record: KeyRecord = { key, deleted: true, old: [], markers: 0 };
  /** The first entry that came after the baseline, and the versions from the baseline down. */
  let above: HistoryEntry | undefined;
  let surviving = 0;
  let hasOlder = false;
  let first = true;
  const take = (entry: HistoryEntry): void => {
    const { kind, versionId: id, size = 0, lastModified: time, storageClass = 'STANDARD' } = entry;
    const current = first;
    first = false;
    if (since && surviving === 0 && !(kind === 'version' && isSame(entry, since))) {
      if (time >= since.time) above = entry;
      hasOlder ||= kind === 'version' && time <= since.time;
    } else if (kind === 'version') surviving++;
    if (kind === 'marker') return void record.markers++;
    record.newest ??= { id, etag: id === 'null' ? (entry.etag ?? '') : '', size, time, storageClass };
    if (time < record.newest.time) record.firstWritten = time;
    if (current) return void (record.deleted = false);
    const month = time.slice(0, 7);
    const group = record.old.find(([name, when]) => name === storageClass && when === month);
    if (!group) return void record.old.push([storageClass, month, 1, size]);
    group[2]++;
    group[3] += size;
  };
  await readUntil(history, take);
  if (!since) return { record };
  if (surviving === 0 && !since.deleted && since.id !== 'null') record.erased = since.time;
  const time = above?.lastModified;
  const reused = since.id === 'null' && surviving === 0;
  const replaced = !since.deleted && (above !== undefined || reused);
  if (surviving < since.versions && !(reused && replaced))
    return {
      record,
      loss: {
        kind: 'vanished',
        time: replaced ? time : undefined,
        unrecoverable: (surviving === 0 && !hasOlder) || undefined,
      },
    };
  return {
    record,
    loss: replaced ? { kind: above?.kind === 'version' ? 'overwritten' : 'deleted', time } : undefined,
  };
}

type Packed = [
  key: string,
  deleted: 0 | 1,
  markers: number,
  old: KeyRecord['old'],
  newest: [string, string, number, string, string] | 0,
  scanned?: Baseline | null | 0,
  firstWritten?: string | 0,
  erased?: string,
];

/** The stored form of records. Without field names, a chunk is half the size. */
export function packRecords(records: KeyRecord[]): string {
  return JSON.stringify(
    records.map(({ key, deleted, markers, old, newest: v, scanned, firstWritten, erased }): Packed => {
      const packed: Packed = [
        key,
        deleted ? 1 : 0,
        markers,
        old,
        v ? [v.id, v.etag, v.size, v.time, v.storageClass] : 0,
      ];
      if (scanned !== undefined || firstWritten || erased) packed[5] = scanned === undefined ? 0 : scanned;
      if (firstWritten ?? erased) packed[6] = firstWritten ?? 0;
      if (erased) packed[7] = erased;
      return packed;
    }),
  );
}

export function unpackRecords(text: string): KeyRecord[] {
  return (JSON.parse(text) as Packed[]).map(
    ([key, deleted, markers, old, v, scanned, firstWritten, erased]) => ({
      key,
      deleted: deleted === 1,
      markers,
      old,
      newest: v ? { id: v[0], etag: v[1], size: v[2], time: v[3], storageClass: v[4] } : undefined,
      scanned: scanned === 0 ? undefined : scanned,
      firstWritten: firstWritten || undefined,
      erased,
    }),
  );
}
