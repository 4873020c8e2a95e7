import { keyLabel } from '@/components/context/key-label';
import { type ChangeResult, conditionFor } from '@/components/context/use-object-change';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import type { ObjectDetails } from '@/lib/model/schemas/object';

export async function undeleteObject(
  params: BucketRef,
  key: string,
  markerId?: string,
): Promise<ChangeResult> {
  await api('POST /connections/{connection}/buckets/{bucket}/undelete', { params, body: { key, markerId } });
  return { done: `Undeleted ${keyLabel(key)}` };
}

export async function deleteObject(
  params: BucketRef,
  original: { key: string; revision: string },
  versioned: boolean,
): Promise<ChangeResult> {
  const { key } = original;
  await api('DELETE /connections/{connection}/buckets/{bucket}/object', {
    params,
    query: { key },
    condition: conditionFor(original),
    headers: requireUndoHeaders(versioned),
  });
  const done = `Deleted ${keyLabel(key)}`;
  if (!versioned) return { done };
  // Undo names this delete marker, so that it cannot undo a later delete by someone else.
  const top = await api('GET /connections/{connection}/buckets/{bucket}/versions', {
    params,
    query: { key, limit: 1 },
  }).then(
    ({ entries }) => entries[0],
    () => undefined,
  );
  return {
    done,
    undo: top?.kind === 'marker' ? () => undeleteObject(params, key, top.versionId) : undefined,
  };
}

export async function restoreVersion(
  params: BucketRef,
  { key, versionId }: { key: string; versionId: string },
  current: Pick<ObjectDetails, 'revision' | 'versionId'> | null,
  versioned: boolean,
): Promise<ChangeResult> {
  const restored = await api('POST /connections/{connection}/buckets/{bucket}/restore', {
    params,
    body: { key, versionId },
    condition: conditionFor(current),
    headers: requireUndoHeaders(versioned),
  });
  const undo = (): Promise<ChangeResult> =>
    current
      ? restoreVersion(params, { key, versionId: current.versionId ?? 'null' }, restored, versioned)
      : deleteObject(params, { key, revision: restored.revision }, versioned);
  return { done: `Restored ${keyLabel(key)}`, undo: versioned ? undo : undefined };
}
