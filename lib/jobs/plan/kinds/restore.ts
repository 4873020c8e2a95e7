import pLimit from 'p-limit';
import { indexedRecords } from '@/lib/indexing/chunks';
import { count } from '@/lib/model/count';
import { entriesAt, now } from '@/lib/model/history/history';
import { stampOf } from '@/lib/model/history/version-stamp';
import { hadLostVersion } from '@/lib/model/indexing/key-record';
import { Problem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import { noteOnClass, whyArchived } from '@/lib/storage/object/archive-restore';
import { areEquivalent } from '@/lib/storage/object/equivalent-versions';
import { originsOf } from '@/lib/storage/read/restored-versions';
import { inGroups } from '../in-groups';
import type { PlannedKind } from '../planner-types';
import type { Planning, PlanRow } from '../planning';
import { selectedHistories } from '../selected-histories';
import { checkDestination, planCopies } from './copy-and-move';

/** A key's entry at the time, and its newest. Either can be a marker. */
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

function lostRow({ key, newest }: Difference): PlanRow {
  const reason =
    'This file cannot be restored. It existed at that time, but that version has been permanently deleted.';
  return {
    key,
    versionId: null,
    action: versionIn(newest) ? 'revert' : 'bring-back',
    size: 0,
    steps: [],
    reason,
  };
}

function removeRow(key: string, current: HistoryEntry): PlanRow {
  const step = { do: 'delete', in: 'source', key, expects: stampOf(current) } as const;
  return { ...rowAbout(key, current), action: 'remove', steps: [step] };
}

async function bringBackRow(
  bucket: Bucket,
  key: string,
  then: HistoryEntry,
  current?: HistoryEntry,
): Promise<PlanRow> {
  const row = { ...rowAbout(key, then), action: current ? 'revert' : 'bring-back' } as const;
  const archived = await whyArchived(bucket, { key, ...then });
  if (archived) return { ...row, steps: [], reason: archived };
  const from = { in: 'source', key, version: stampOf(then) } as const;
  const expects = current ? stampOf(current) : null;
  return {
    ...row,
    reason: noteOnClass(then.storageClass),
    steps: [{ do: 'copy', in: 'source', key, from, expects, acl: 'replaced' }],
  };
}

async function rowsInPlace(
  group: Difference[],
  { keepNewer }: RequestOf<'restore'>,
  { db, buckets: { source: bucket } }: Planning,
): Promise<PlanRow[]> {
  const originOf = await originsOf(
    db,
    bucket,
    group.map(({ key }) => key),
  );
  const rows = await pLimit(16).map(group, async (difference): Promise<PlanRow[]> => {
    const { key } = difference;
    const [then, current] = [versionIn(difference.then), versionIn(difference.newest)];
    if (!then) return current && !keepNewer ? [removeRow(key, current)] : [];
    if (current && (await areEquivalent(bucket, key, [then, current], originOf))) return [];
    return [await bringBackRow(bucket, key, then, current)];
  });
  // The rows that most need a look come first.
  const copies = ({ steps: [step] }: PlanRow): number => Number(step?.do === 'copy');
  return rows.flat().sort((a, b) => copies(a) - copies(b));
}

async function planRestore(request: RequestOf<'restore'>, planning: Planning): Promise<void> {
  const { buckets, clock, add, note } = planning;
  note('Versions that lifecycle rules or people have permanently deleted cannot be restored.');
  note(
    'Tags that were edited in place have no history, so they cannot be rewound. Retention and legal holds are not restored.',
  );
  const time = Date.parse(clock.toStorage(request.at));
  const copies = request.to && (await planCopies({ ...request, to: request.to }, planning));

  let lostFiles = 0;
  const found = inGroups<Difference>(500, async (group) => {
    const indexed = await indexedRecords(
      buckets.source,
      group.map(({ key }) => key),
    );
    const lost = new Set(
      group.filter(
        ({ key, then, newest }) => then !== newest && hadLostVersion(indexed.get(key), time, then),
      ),
    );
    lostFiles += lost.size;
    await add([...lost].map(lostRow));
    const others = group.filter((one) => !lost.has(one));
    if (!copies) return add(await rowsInPlace(others, request, planning));
    for (const { key, then } of others)
      if (then?.kind === 'version')
        await copies.add({ key, ...stampOf(then), storageClass: then.storageClass });
  });
  await selectedHistories(buckets.source, request, async ({ key, history }) => {
    const [then, newest] = await entriesAt(history, [time, now]);
    if (newest && (copies || then !== newest)) await found.add({ key, then, newest });
  });
  await found.finish();
  await copies?.finish();
  if (lostFiles > 0)
    note(
      `This plan skips ${count(lostFiles, 'file')} whose version from that time has been permanently deleted.`,
    );
}

async function checkRestore(request: RequestOf<'restore'>, buckets: Planning['buckets']): Promise<void> {
  if (request.to) return void (await checkDestination({ ...request, to: request.to }, buckets));
  const versioning = await readVersioning(buckets.source);
  if (versioning === 'enabled') return;
  if (versioning === 'unsupported')
    throw new Problem(
      'conflict',
      'This server has no versioning that Strata can use, so there is no earlier state to restore.',
    );
  const state = versioning === 'denied' ? 'not readable with these keys' : versioning;
  throw new Problem(
    'conflict',
    `Versioning is ${state} in this bucket, so a restore in place could destroy what it replaces. Turn versioning on, or restore to another place.`,
  );
}

export const restoreKind: PlannedKind<RequestOf<'restore'>> = {
  needs: ({ to }) => (to ? ['object:read'] : ['object:write', 'object:delete']),
  check: checkRestore,
  plan: planRestore,
  // Without versioning, even a version that is only brought back could take the place of a null version.
  needsVersioning: ({ to }) => !to,
};
