import pLimit from 'p-limit';
import { indexedRecords } from '@/lib/indexing/chunks';
import { entriesAt, now, versionsAt } from '@/lib/model/history';
import { hadLostVersion } from '@/lib/model/indexing/key-record';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { seenOf } from '@/lib/model/seen';
import type { Bucket } from '@/lib/storage/connection';
import { areEquivalent } from '@/lib/storage/equivalent-versions';
import { originsOf } from '@/lib/storage/restored-versions';
import { noteOnClass } from '@/lib/storage/thaw';
import { inGroups } from '../in-groups';
import type { Planning, PlanRow } from '../plan';
import { planCopies, whyArchived } from './copies';
import { selectedHistories } from './selected-histories';

/** A key whose entry at the time is not its newest. Either can be a marker. */
interface Difference {
  key: string;
  then?: HistoryEntry;
  newest: HistoryEntry;
}

const versionIn = (entry?: HistoryEntry): HistoryEntry | undefined =>
  entry?.kind === 'version' ? entry : undefined;

const rowAbout = (
  key: string,
  { versionId, size = 0, lastModified }: HistoryEntry,
): Omit<PlanRow, 'action' | 'steps'> => ({
  key,
  versionId,
  size,
  lastModified,
});

function lostRow(key: string, current: HistoryEntry | undefined): PlanRow {
  const reason =
    'The index shows that this file existed at that time, but that version is lost: it has been permanently deleted. The file is left as it is.';
  return { key, versionId: null, action: current ? 'revert' : 'bring-back', size: 0, steps: [], reason };
}

function removeRow(key: string, current: HistoryEntry): PlanRow {
  const step = { do: 'delete', in: 'source', key, expects: seenOf(current) } as const;
  return { ...rowAbout(key, current), action: 'remove', steps: [step] };
}

async function copyRow(
  bucket: Bucket,
  key: string,
  then: HistoryEntry,
  current?: HistoryEntry,
): Promise<PlanRow> {
  const row = { ...rowAbout(key, then), action: current ? 'revert' : 'bring-back' } as const;
  const archived = await whyArchived(bucket, { key, ...then });
  if (archived) return { ...row, steps: [], reason: archived };
  const from = { in: 'source', key, version: seenOf(then) } as const;
  const expects = current ? seenOf(current) : null;
  return {
    ...row,
    reason: noteOnClass(then.storageClass),
    steps: [{ do: 'copy', in: 'source', key, from, expects, acl: 'replaced' }],
  };
}

async function planInPlace(
  request: RequestOf<'restore'>,
  time: number,
  { db, buckets: { source: bucket }, add }: Planning,
): Promise<void> {
  const limit = pLimit(16);
  const differing = inGroups<Difference>(500, async (group) => {
    const keys = group.map(({ key }) => key);
    const [originOf, indexed] = [await originsOf(db, bucket, keys), await indexedRecords(bucket, keys)];
    const rows = await limit.map(group, async (difference): Promise<PlanRow[]> => {
      const { key } = difference;
      const [then, current] = [versionIn(difference.then), versionIn(difference.newest)];
      if (hadLostVersion(indexed.get(key), time, difference.then)) return [lostRow(key, current)];
      if (!then) return current && !request.keepNewer ? [removeRow(key, current)] : [];
      if (current && (await areEquivalent(bucket, key, [then, current], originOf))) return [];
      return [await copyRow(bucket, key, then, current)];
    });
    // The rows that most need a look come first.
    const copies = ({ steps: [step] }: PlanRow): number => Number(step?.do === 'copy');
    await add(rows.flat().sort((a, b) => copies(a) - copies(b)));
  });

  await selectedHistories(bucket, request, async ({ key, history }) => {
    const [then, newest] = await entriesAt(history, [time, now]);
    if (newest && then !== newest) await differing.add({ key, then, newest });
  });
  await differing.finish();
}

export async function planRestore(request: RequestOf<'restore'>, planning: Planning): Promise<void> {
  planning.note('Versions that lifecycle rules or people have removed for good cannot return.');
  planning.note(
    'Tags that were edited in place have no history, so they cannot be rewound. Locks do not come back.',
  );
  const { to } = request;
  const time = Date.parse(planning.clock.toStorage(request.at));
  if (!to) return planInPlace(request, time, planning);

  const copies = await planCopies({ ...request, to }, planning);
  await selectedHistories(planning.buckets.source, request, async ({ key, history }) => {
    const [then] = await versionsAt(history, [time]);
    if (then) await copies.add({ key, ...seenOf(then), storageClass: then.storageClass });
  });
  await copies.finish();
}
