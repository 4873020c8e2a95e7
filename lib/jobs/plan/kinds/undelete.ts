import { hiddenVersion } from '@/lib/model/history/history';
import { stampOf } from '@/lib/model/history/version-stamp';
import type { RequestOf } from '@/lib/model/schemas/job';
import type { PlannedKind } from '../planner-types';
import { type Planning, refuseIfMfaDelete } from '../planning';
import { selectedHistories } from '../selected-histories';

async function planUndelete(
  request: RequestOf<'undelete'>,
  { buckets, clock, add, note }: Planning,
): Promise<void> {
  note(
    'This removes the delete markers and copies no data, so Rewind will no longer show that the files were deleted. Edits are not reverted.',
  );
  const since = request.since ? Date.parse(clock.toStorage(request.since)) : -Infinity;
  await selectedHistories(buckets.source, request, async ({ key, history }) => {
    const { markers, version } = await hiddenVersion(history);
    // The lowest marker is the one that deleted it.
    const [top, lowest] = [markers[0], markers.at(-1)];
    if (!version || !top || !lowest || Date.parse(lowest.lastModified) < since) return;
    const reveals = stampOf(version);
    await add([
      {
        key,
        versionId: version.versionId,
        action: 'undelete',
        size: reveals.size,
        lastModified: reveals.lastModified,
        steps: [{ do: 'unmark', in: 'source', key, markerId: top.versionId, reveals }],
      },
    ]);
  });
}

export const undeleteKind: PlannedKind<RequestOf<'undelete'>> = {
  needs: () => ['object:write'],
  check: (_, { source }) => refuseIfMfaDelete(source),
  plan: planUndelete,
};
