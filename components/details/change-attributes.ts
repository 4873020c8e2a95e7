import { keyLabel } from '@/components/context/key-label';
import { expecting, type Outcome } from '@/components/context/use-object-change';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { changeFrom } from '@/lib/model/objects/attribute-change';
import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import type { ObjectDetails } from '@/lib/model/schemas/object';
import type { AttributeChange } from '@/lib/model/schemas/upload';

export async function changeAttributes(
  params: BucketRef,
  seen: ObjectDetails,
  change: AttributeChange,
  versioned = false,
): Promise<Outcome> {
  const { key } = seen;
  const now = await api('PATCH /connections/{connection}/buckets/{bucket}/object', {
    params,
    query: { key },
    body: change,
    condition: expecting(seen),
    headers: requireUndoHeaders(versioned),
  });
  const back = {
    headers: changeFrom(now.headers, seen.headers),
    metadata: changeFrom(now.metadata, seen.metadata),
    tags: changeFrom(now.tags ?? {}, seen.tags ?? {}),
    storageClass: change.storageClass && seen.storageClass,
  };
  return {
    done: `Changed the details of ${keyLabel(key)}`,
    undo: () => changeAttributes(params, now, back, versioned),
  };
}
