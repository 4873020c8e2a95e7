import { stampOf } from '@/lib/model/history/version-stamp';
import { selectionOf } from '@/lib/model/job-scope';
import type { RequestOf } from '@/lib/model/schemas/job';
import { selectedObjects } from '@/lib/storage/read/current-objects';
import type { PlannedKind } from '../planner-types';
import { missingRow, type Planning } from '../planning';

async function planDelete(request: RequestOf<'delete'>, { buckets, add }: Planning): Promise<void> {
  for await (const object of selectedObjects(buckets.source, selectionOf(request))) {
    const { key } = object;
    if ('missing' in object) await add([missingRow(key, 'delete')]);
    else
      await add([
        {
          key,
          versionId: object.versionId,
          action: 'delete',
          size: object.size,
          lastModified: object.lastModified,
          steps: [{ do: 'delete', in: 'source', key, expects: stampOf(object) }],
        },
      ]);
  }
}

export const deleteKind: PlannedKind<RequestOf<'delete'>> = {
  needs: () => ['object:delete'],
  plan: planDelete,
};
