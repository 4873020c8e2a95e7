import { keyLabel } from '@/components/context/key-label';
import { type ChangeResult, conditionFor } from '@/components/context/use-object-change';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { changeFrom } from '@/lib/model/objects/merge-values';
import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { AttributeChange } from '@/lib/model/schemas/upload';

export async function changeAttributes(
  params: BucketRef,
  original: ObjectDetails,
  change: AttributeChange,
  versioned = false,
): Promise<ChangeResult> {
  const { key } = original;
  const now = await api('PATCH /connections/{connection}/buckets/{bucket}/object', {
    params,
    query: { key },
    body: change,
    condition: conditionFor(original),
    headers: requireUndoHeaders(versioned),
  });
  const back = {
    headers: changeFrom(now.headers, original.headers),
    metadata: changeFrom(now.metadata, original.metadata),
    tags: changeFrom(now.tags ?? {}, original.tags ?? {}),
    storageClass: change.storageClass && original.storageClass,
    exactHeaders: true,
  };
  return {
    done: `Changed the details of ${keyLabel(key)}`,
    undo: () => changeAttributes(params, now, back, versioned),
  };
}
