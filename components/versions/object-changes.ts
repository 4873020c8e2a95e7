import { keyLabel } from '@/components/context/key-label';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { Condition } from '@/lib/model/condition';
import { changeFrom } from '@/lib/model/objects/attribute-change';
import { requireUndoHeaders } from '@/lib/model/objects/require-undo';
import type { AclDocument } from '@/lib/model/schemas/acl';
import type { ObjectDetails, ObjectRef, Retention } from '@/lib/model/schemas/object';
import type { AttributeChange } from '@/lib/model/schemas/upload';

/** What a change did, in words, and how to take it back where that can be done. */
export interface Outcome {
  done: string;
  undo?: () => Promise<unknown>;
}

const expecting = (seen: { revision: string } | null): Condition =>
  seen ? { expect: 'revision', revision: seen.revision } : { expect: 'absent' };

export async function undeleteObject(params: BucketRef, key: string, markerId?: string): Promise<Outcome> {
  await api('POST /connections/{connection}/buckets/{bucket}/undelete', { params, body: { key, markerId } });
  return { done: `Undeleted ${keyLabel(key)}` };
}

export async function deleteObject(
  params: BucketRef,
  seen: { key: string; revision: string },
  versioned: boolean,
): Promise<Outcome> {
  const { key } = seen;
  await api('DELETE /connections/{connection}/buckets/{bucket}/object', {
    params,
    query: { key },
    condition: expecting(seen),
    headers: requireUndoHeaders(versioned),
  });
  const done = `Deleted ${keyLabel(key)}`;
  if (!versioned) return { done };
  // Undo names this marker, so that it cannot take back a later delete by someone else.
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
): Promise<Outcome> {
  const restored = await api('POST /connections/{connection}/buckets/{bucket}/restore', {
    params,
    body: { key, versionId },
    condition: expecting(current),
    headers: requireUndoHeaders(versioned),
  });
  const undo = (): Promise<Outcome> =>
    current
      ? restoreVersion(params, { key, versionId: current.versionId ?? 'null' }, restored, versioned)
      : deleteObject(params, { key, revision: restored.revision }, versioned);
  return { done: `Restored ${keyLabel(key)}`, undo: versioned ? undo : undefined };
}

export async function setLegalHold(
  params: BucketRef,
  { key, versionId }: ObjectDetails,
  on: boolean,
  reason?: string,
): Promise<Outcome> {
  const set = (value: boolean, why?: string): Promise<unknown> =>
    api('PUT /connections/{connection}/buckets/{bucket}/legal-hold', {
      params,
      query: { key, versionId: versionId ?? 'null' },
      body: { on: value, reason: why },
    });
  await set(on, reason);
  return {
    done: on ? 'Placed the legal hold' : 'Lifted the legal hold',
    undo: () => set(!on, 'The change before this one was undone.'),
  };
}

export async function clearRetention(
  params: BucketRef,
  { key, versionId }: ObjectDetails,
  seen: Retention,
): Promise<Outcome> {
  const query = { key, versionId: versionId ?? 'null' };
  await api('DELETE /connections/{connection}/buckets/{bucket}/retention', {
    params,
    query: { ...query, bypassGovernance: 'true' },
  });
  return {
    done: 'Cleared the retention',
    undo: () =>
      api('PUT /connections/{connection}/buckets/{bucket}/retention', { params, query, body: seen }),
  };
}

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

export async function changeAcl(
  params: BucketRef,
  query: ObjectRef,
  seen: { value: AclDocument; revision: string },
  body: AclDocument,
): Promise<Outcome> {
  const { revision } = await api('PUT /connections/{connection}/buckets/{bucket}/acl', {
    params,
    query,
    body,
    condition: expecting(seen),
  });
  return {
    done: `Changed the ACL of ${keyLabel(query.key)}`,
    undo: () => changeAcl(params, query, { value: body, revision }, seen.value),
  };
}
