import pLimit from 'p-limit';
import { now, versionsAt } from '@/lib/model/history';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { HistoryEntry } from '@/lib/model/schemas/object';
import { seenOf } from '@/lib/model/seen';
import type { Bucket } from '@/lib/storage/connection';
import { attributeDifferences, visibleAttributes } from '@/lib/storage/edit-attributes';
import { findState } from '@/lib/storage/object-state';
import { originsOf } from '@/lib/storage/restored-versions';
import { inGroups } from '../in-groups';
import type { Planning, PlanRow } from '../plan';
import { planCopies, whyArchived } from './copies';
import { selectedHistories } from './selected-histories';

interface Difference {
  key: string;
  then: HistoryEntry;
  current?: HistoryEntry;
}

/** Equal bytes are not enough: a change to metadata alone is a change. */
async function looksTheSame(bucket: Bucket, { key, then, current }: Difference): Promise<boolean> {
  if (!current || then.etag !== current.etag || then.size !== current.size) return false;
  const [a, b] = await Promise.all(
    [then, current].map(({ versionId }) => findState(bucket, { key, versionId })),
  );
  if (!a || !b) return false;
  const { rewritten, tags } = attributeDifferences(visibleAttributes(a), visibleAttributes(b));
  return rewritten.length + tags.length === 0;
}

async function planInPlace(
  request: RequestOf<'restore'>,
  { db, buckets: { source: bucket }, add }: Planning,
): Promise<void> {
  const limit = pLimit(16);
  const differing = inGroups<Difference>(500, async (group) => {
    const originOf = await originsOf(
      db,
      bucket,
      group.flatMap(({ key, current }) => (current ? [key] : [])),
    );
    const rows = await limit.map(group, async (difference): Promise<PlanRow[]> => {
      const { key, then, current } = difference;
      if (
        current &&
        (originOf(key, then) === originOf(key, current) ||
          (await looksTheSame(bucket, difference).catch(() => false)))
      )
        return [];
      const row = {
        key,
        versionId: then.versionId,
        action: current ? 'revert' : 'bring-back',
        size: then.size ?? 0,
      } as const;
      const reason = await whyArchived(bucket, { key, ...then });
      const from = { in: 'source', key, version: seenOf(then) } as const;
      return [
        {
          ...row,
          reason,
          steps: reason
            ? []
            : [{ do: 'copy', in: 'source', key, from, expects: current ? seenOf(current) : null }],
        },
      ];
    });
    await add(rows.flat());
  });

  await selectedHistories(bucket, request, async ({ key, history }) => {
    const [then, current] = await versionsAt(history, [Date.parse(request.at), now]);
    if (then?.versionId === current?.versionId) return;
    if (then) await differing.add({ key, then, current });
    else if (current && !request.keepNewer) {
      const expects = seenOf(current);
      await add([
        {
          key,
          versionId: expects.versionId,
          action: 'remove',
          size: expects.size,
          steps: [{ do: 'delete', in: 'source', key, expects }],
        },
      ]);
    }
  });
  await differing.finish();
}

export async function planRestore(request: RequestOf<'restore'>, planning: Planning): Promise<void> {
  planning.note('Versions that lifecycle rules or people have removed for good cannot return.');
  planning.note(
    'Tags that were edited in place have no history, so they cannot be rewound. Locks and ACLs do not come back.',
  );
  const { to } = request;
  if (!to) return planInPlace(request, planning);

  const copies = await planCopies({ ...request, to }, planning);
  await selectedHistories(planning.buckets.source, request, async ({ key, history }) => {
    const [then] = await versionsAt(history, [Date.parse(request.at)]);
    if (then) await copies.add({ key, ...seenOf(then), storageClass: then.storageClass });
  });
  await copies.finish();
}
