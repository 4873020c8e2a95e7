import { purgeable } from '@/lib/model/history';
import { rootOf, selectionOf } from '@/lib/model/job-scope';
import { isProblem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import { seenOf } from '@/lib/model/seen';
import { selects } from '@/lib/model/selection';
import { allIncomplete } from '@/lib/storage/incomplete-uploads';
import type { Planning, PlanRow } from '../plan';
import { selectedHistories } from './selected-histories';

async function planAborts(request: RequestOf<'purge'>, { buckets, add }: Planning): Promise<void> {
  const isSelected = selects(selectionOf(request));
  const cutoff = request.olderThan ? Date.parse(request.olderThan) : Infinity;
  for await (const page of allIncomplete(buckets.source, rootOf(request))) {
    for (const { key, uploadId, bytes, startedAt } of page.entries) {
      if (!isSelected(key) || Date.parse(startedAt) >= cutoff) continue;
      await add([
        {
          key,
          versionId: null,
          action: 'abort',
          size: bytes ?? 0,
          reason: `Begun ${startedAt}.`,
          steps: [{ do: 'abort', in: 'source', key, uploadId }],
        },
      ]);
    }
  }
}

export async function planPurge(request: RequestOf<'purge'>, planning: Planning): Promise<void> {
  const { what } = request;
  if (what !== 'uploads') {
    planning.note('Versions under retention or legal hold stay, and the report names them.');
    await selectedHistories(planning.buckets.source, request, async ({ key, history }) => {
      const rows = (await purgeable(history, request)).map((entry): PlanRow => ({
        key,
        versionId: entry.versionId,
        action: 'purge',
        size: entry.size ?? 0,
        reason:
          entry.kind === 'marker' ? 'A delete marker.' : entry.latest ? 'The current version.' : undefined,
        steps: [{ do: 'purge', in: 'source', key, version: seenOf(entry) }],
      }));
      await planning.add(rows);
    });
  }
  if (what === 'uploads' || what === 'all') {
    await planAborts(request, planning).catch((error: unknown) => {
      if (what === 'uploads' || !isProblem(error, 'unsupported', 'storage-denied')) throw error;
      planning.note(`Incomplete uploads could not be listed, and stay. ${error.message}`);
    });
  }
  if (request.deleteBucket)
    planning.note('Afterwards the bucket itself is deleted, if nothing is left in it.');
}
