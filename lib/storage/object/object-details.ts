import { unescape } from 'node:querystring';
import type { ObjectDetails, ObjectRef } from '@/lib/model/schemas/object';
import { isUnreadable } from '@/lib/model/unreadable';
import type { Bucket } from '../connection/connection';
import { failureCode } from '../connection/optional-read';
import { storageClock } from '../connection/storage-clock';
import { readState } from '../read/object-state';
import { dateIn, decodeMetadata } from '../read/wire-text';
import { archiveStateOf } from './archive-restore';
import { readProtection } from './protection';

function expiryIn(header = ''): ObjectDetails['expiry'] {
  const date = dateIn(header);
  // AWS percent-encodes the rule's name, and others do not.
  return date ? { date, rule: unescape(/rule-id="([^"]*)"/.exec(header)?.[1] ?? '') } : null;
}

export async function readDetails(bucket: Bucket, ref: ObjectRef): Promise<ObjectDetails> {
  const state = await readState(bucket, ref);
  const { key, revision, versionId, etag, size, headers, tags, head } = state;
  const { retention, eventHold, legalHold, states, codes } = await readProtection(bucket, state);
  return {
    key,
    revision,
    versionId,
    etag,
    size,
    lastModified: (await storageClock(bucket)).fromStorage(state.lastModified.toISOString()),
    storageClass: head.StorageClass ?? 'STANDARD',
    needsCustomerKey: state.needsCustomerKey,
    encryption: head.ServerSideEncryption
      ? { algorithm: head.ServerSideEncryption, kmsKeyId: head.SSEKMSKeyId }
      : null,
    expiry: expiryIn(head.Expiration),
    thaw: archiveStateOf(state),
    headers,
    metadata: decodeMetadata(head.Metadata ?? {}),
    tags: isUnreadable(tags.state) ? null : (tags.value ?? {}),
    retention,
    eventHold,
    legalHold,
    states: { tags: tags.state, ...states },
    codes: { tags: failureCode(tags), ...codes },
  };
}
