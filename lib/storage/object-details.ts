import type { ObjectDetails, ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from './connection';
import { readState } from './object-state';
import { readProtection } from './protection';
import { decodeMetadata } from './wire-text';

export async function readDetails(bucket: Bucket, ref: ObjectRef): Promise<ObjectDetails> {
  const state = await readState(bucket, ref);
  const { key, revision, versionId, etag, size, headers, tags, head } = state;
  const { retention, legalHold, states } = await readProtection(bucket, state);
  return {
    key,
    revision,
    versionId,
    etag,
    size,
    lastModified: state.lastModified.toISOString(),
    storageClass: head.StorageClass ?? 'STANDARD',
    needsCustomerKey: state.needsCustomerKey,
    headers,
    metadata: decodeMetadata(head.Metadata ?? {}),
    tags: tags.state === 'denied' ? null : (tags.value ?? {}),
    retention,
    legalHold,
    states: { tags: tags.state, ...states },
  };
}
