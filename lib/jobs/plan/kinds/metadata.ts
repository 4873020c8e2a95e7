import mime from 'mime';
import pLimit from 'p-limit';
import { selectionOf } from '@/lib/model/job-scope';
import { isProblem } from '@/lib/model/problem';
import type { RequestOf } from '@/lib/model/schemas/job';
import { expiryTag } from '@/lib/model/settings/expiry-tag';
import type { Bucket } from '@/lib/storage/connection/connection';
import { attributeDifferences, changedAttributes } from '@/lib/storage/object/attribute-changes';
import { keptByEdit } from '@/lib/storage/object/attributes';
import { selectedObjects } from '@/lib/storage/read/current-objects';
import { findState } from '@/lib/storage/read/object-state';
import { inGroups } from '../in-groups';
import type { PlannedKind } from '../planner-types';
import { missingRow, type Planning, type PlanRow } from '../planning';

/** Returns no rows if the object already has the wanted attributes. */
async function rowsFor(request: RequestOf<'metadata'>, bucket: Bucket, key: string): Promise<PlanRow[]> {
  const state = await findState(bucket, { key });
  if (!state) return [missingRow(key, 'edit')];
  const { versionId, size, revision, etag } = state;
  const before = await keptByEdit(bucket, state);
  const byName = request.fixContentTypes && /\.[^./]+$/.test(key) ? mime.getType(key) : null;
  // A content type that is already correct keeps its charset.
  const fixed =
    byName && byName !== before.headers.contentType?.split(';')[0]?.trim() ? { contentType: byName } : {};
  const after = changedAttributes(before, { ...request, headers: { ...request.headers, ...fixed } });
  const { rewritten, tags } = attributeDifferences(before, after);
  if (rewritten.length + tags.length === 0) return [];
  const steps: PlanRow['steps'] = [{ do: 'edit', in: 'source', key, revision, etag, size, before, after }];
  const endsExpiry =
    rewritten.length > 0 && after.tags?.[expiryTag] !== undefined ? ['its expiry date is cancelled'] : [];
  return [
    {
      key,
      versionId,
      action: 'edit',
      size,
      reason: [...rewritten, ...tags, ...endsExpiry].join('; '),
      steps,
    },
  ];
}

async function planMetadata(
  request: RequestOf<'metadata'>,
  { buckets: { source }, add, note }: Planning,
): Promise<void> {
  note(
    'A change to headers, metadata or storage class writes each object again, as a new version where the bucket keeps versions. That cancels a date that was set with “Expire on a date”. Tags change in place.',
  );
  const limit = pLimit(16);
  const keys = inGroups<string>(200, async (group) => {
    const rows = await limit.map(group, (key) =>
      rowsFor(request, source, key).catch((error: unknown): PlanRow[] => {
        if (!isProblem(error)) throw error;
        return [{ ...missingRow(key, 'edit'), reason: error.message }];
      }),
    );
    await add(rows.flat());
  });
  for await (const { key } of selectedObjects(source, selectionOf(request))) await keys.add(key);
  await keys.finish();
}

export const metadataKind: PlannedKind<RequestOf<'metadata'>> = {
  needs: () => ['object:write'],
  plan: planMetadata,
};
