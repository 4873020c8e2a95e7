import type { PurgeStep } from '@/lib/jobs/records/steps';
import { count } from '@/lib/model/count';
import { type Judgement, purgeable, purgeJudge } from '@/lib/model/history/purge';
import { stampOf } from '@/lib/model/history/version-stamp';
import { rootOf, selectionOf } from '@/lib/model/job-scope';
import { isProblem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import { selects } from '@/lib/model/selection';
import { sharedVersions } from '@/lib/sharing/versions-to-keep';
import { allIncomplete } from '@/lib/storage/transfer/incomplete-uploads';
import type { PlannedKind } from '../planner-types';
import { type Planning, type PlanRow, refuseIfMfaDelete } from '../planning';
import { selectedHistories } from '../selected-histories';

async function planAborts(
  request: RequestOf<'purge'>,
  { buckets, clock, add, note }: Planning,
): Promise<void> {
  const { label, listsUploadsByExactKey } = buckets.source.connection.provider;
  if (listsUploadsByExactKey)
    note(
      `${label} lists only the incomplete uploads that its answering node has seen since it started. It removes the others itself when they expire.`,
    );
  const isSelected = selects(selectionOf(request));
  const cutoff = request.olderThan ? Date.parse(clock.toStorage(request.olderThan)) : Infinity;
  for await (const page of allIncomplete(buckets.source, rootOf(request))) {
    for (const { key, uploadId, bytes, startedAt } of page.entries) {
      if (!isSelected(key) || Date.parse(startedAt) >= cutoff) continue;
      await add([
        {
          key,
          versionId: null,
          action: 'abort',
          size: bytes ?? 0,
          lastModified: startedAt,
          reason: `Begun ${clock.fromStorage(startedAt)}.`,
          steps: [{ do: 'abort', in: 'source', key, uploadId }],
        },
      ]);
    }
  }
}

/** Down to here a history is cheap to read from its top each time that a batch runs. */
const shallowEntries = 1000;

function reasonOf({ entry, endsDeletedFile, sharedBy }: Judgement, spared: boolean): string | undefined {
  if (spared)
    return `This version is kept, because ${count(sharedBy.length, 'active share')} would break without it.`;
  if (entry.kind === 'marker') return 'A delete marker.';
  const facts = [
    entry.latest && 'The current version.',
    endsDeletedFile && 'The last version of a deleted file.',
    sharedBy.length > 0 && `This breaks ${count(sharedBy.length, 'active share')}.`,
  ];
  return facts.filter(Boolean).join(' ') || undefined;
}

function rowOf(key: string, judgement: Judgement, spared: boolean): PlanRow {
  const { entry, endsDeletedFile, depth, under } = judgement;
  const step: PurgeStep = {
    do: 'purge',
    in: 'source',
    key,
    version: stampOf(entry),
    ...(endsDeletedFile && { endsDeletedFile }),
    ...(depth > shallowEntries && { under }),
  };
  const { versionId, size = 0, lastModified } = entry;
  const reason = reasonOf(judgement, spared);
  return { key, versionId, action: 'purge', size, lastModified, reason, steps: spared ? [] : [step] };
}

async function planVersions(request: RequestOf<'purge'>, planning: Planning): Promise<void> {
  const { db, buckets, clock, review } = planning;
  planning.note('Versions under retention or legal hold are kept, and the report lists them.');
  if (buckets.source.connection.provider.keepsGenerations)
    planning.note(
      'This removes only current objects. If the bucket has versioning or soft delete, Google keeps them as older generations.',
    );
  const rule = { ...request, olderThan: request.olderThan && clock.toStorage(request.olderThan) };
  const shared = await sharedVersions(db, buckets.source, clock);
  // Deleting a bucket revokes its shares anyway.
  review.breaksShares = Boolean(request.breakShares || request.deleteBucket);
  const spares = ({ sharedBy }: Judgement): boolean => sharedBy.length > 0 && !review.breaksShares;
  const affected = new Set<string>();

  await selectedHistories(buckets.source, request, async ({ key, history }) => {
    const groups = purgeable(history, purgeJudge(rule, shared.of(key)), planning.stack(), spares);
    // The first group comes once the whole history is read, which other keys need not wait for.
    const first = await groups.next();
    async function* rows(): AsyncGenerator<PlanRow[]> {
      for (let next = first; !next.done; next = await groups.next()) {
        for (const { sharedBy } of next.value) for (const id of sharedBy) affected.add(id);
        yield next.value.map((judgement) => rowOf(key, judgement, spares(judgement)));
      }
    }
    await planning.add(rows());
  });
  review.shares = shared.shares.filter(({ id }) => affected.has(id));
  if (request.what === 'all' && affected.size > 0 && !review.breaksShares)
    planning.note(
      'An old version that is kept for a share becomes the current version when the newer versions are purged.',
    );
}

async function planPurge(request: RequestOf<'purge'>, planning: Planning): Promise<void> {
  const { what } = request;
  if (what !== 'uploads') await planVersions(request, planning);
  if (what === 'uploads' || what === 'all') {
    await planAborts(request, planning).catch((error: unknown) => {
      if (what === 'uploads' || !isProblem(error, 'unsupported', 'storage-denied')) throw error;
      planning.note(`Incomplete uploads could not be listed, so they are kept. ${error.message}`);
    });
  }
  if (request.deleteBucket)
    planning.note('Afterwards the bucket itself is deleted, if nothing is left in it.');
}

export const purgeKind: PlannedKind<RequestOf<'purge'>> = {
  needs: ({ bypassGovernance }) =>
    bypassGovernance ? ['version:delete', 'governance:bypass'] : ['version:delete'],
  check: async ({ what }, { source }) => (what === 'uploads' ? undefined : refuseIfMfaDelete(source)),
  plan: planPurge,
  whyIrreversible: () => 'Purged data is permanently deleted.',
};
