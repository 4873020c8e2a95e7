import { Problem } from '@/lib/model/problem';
import { sharesKey } from '@/lib/model/sharing/share-selection';
import { keyInside } from '@/lib/model/sharing/share-terms';
import type { Bucket } from '@/lib/storage/connection/connection';
import { whyNeedsArchiveRestore } from '@/lib/storage/object/archive-restore';
import { findState, type ObjectState } from '@/lib/storage/read/object-state';
import { SharedHistory } from './shared-history';
import type { ShareRecord } from './shares';

export function sharedKey({ share }: ShareRecord, path: string): string {
  if (share.kind === 'folder') return keyInside(share.path, path);
  if (path !== '') throw new Problem('invalid', 'This link is to one file, so it takes no path.');
  return share.path;
}

export const notThere = (): Problem => new Problem('not-found', 'This file is not there any more.');

async function findShared(
  bucket: Bucket,
  { share, etag }: ShareRecord,
  key: string,
): Promise<ObjectState | 'erased' | undefined> {
  const history = await SharedHistory.open(bucket, share);
  if (history) return history.stateOf(key);
  const state = await findState(bucket, { key, versionId: share.versionId ?? undefined });
  if (state && state.etag === (etag ?? state.etag)) return state;
  return share.versionId === null ? undefined : 'erased';
}

/** The one version that a share gives for a path. A recipient never names a version. */
export async function sharedFile(bucket: Bucket, record: ShareRecord, path: string): Promise<ObjectState> {
  const key = sharedKey(record, path);
  const isCovered = record.share.selection === null || sharesKey(record.share)(key);
  const state = key === '' || !isCovered ? undefined : await findShared(bucket, record, key);
  if (!state) throw notThere();
  if (state === 'erased')
    throw new Problem(
      'not-found',
      'This link is incomplete. The shared version of this file has been permanently deleted. Ask whoever sent you the link for a new one.',
    );
  if (state.needsCustomerKey || whyNeedsArchiveRestore(state))
    throw new Problem(
      'conflict',
      'This file is archived or encrypted, and cannot be read through a link. Tell whoever sent it to you.',
    );
  return state;
}
