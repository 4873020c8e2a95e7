import type { Condition } from '@/lib/model/condition';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { refuseIfLacking } from '../connection/presets/providers';
import { whyNeedsArchiveRestore } from '../object/archive-restore';
import { attributeDifferences } from '../object/attribute-changes';
import { type Attributes, keptByEdit } from '../object/attributes';
import { withKeyLease } from '../object/key-leases';
import { putTags } from '../read/object-state';
import { copyObject } from './copy-object';
import { expectState } from './guarded-write';
import { readBack } from './read-back';

/** Changes an object's attributes and not its bytes. `wanted` is given those that it has now. */
export async function editAttributes(
  bucket: Bucket,
  key: string,
  condition: Condition,
  wanted: (before: Attributes) => Attributes,
): Promise<WriteResult & { inPlace?: true }> {
  const source = await expectState(bucket, key, condition);
  if (!source) throw new Problem('not-found', 'There is no such object.');
  const before = await keptByEdit(bucket, source);
  // An ACL is no part of the revision, so the one that is there now counts.
  const attributes = { checksumAlgorithm: before.checksumAlgorithm, ...wanted(before), acl: before.acl };
  const { rewritten, tags } = attributeDifferences(before, attributes);
  refuseIfLacking(bucket.connection.provider, {
    'object tags': tags.length > 0,
    'storage classes':
      (attributes.placement?.StorageClass ?? 'STANDARD') !== (source.storageClass ?? 'STANDARD'),
  });
  // The change was merged into this state, so the write expects it even if the caller would replace any state.
  const pinned: Condition = { expect: 'revision', revision: source.revision };
  const throughConsole = attributes.checksumAlgorithm !== before.checksumAlgorithm;
  if (rewritten.length > 0 || throughConsole) {
    refuseIf('conflict', whyNeedsArchiveRestore(source));
    return copyObject({ from: bucket, source, to: bucket, key, attributes, throughConsole }, pinned);
  }
  if (tags.length === 0) return { revision: source.revision, versionId: source.versionId, inPlace: true };

  return withKeyLease(bucket, key, async (lease) => {
    await expectState(bucket, key, pinned);
    await lease.confirm();
    await putTags(bucket, source, attributes.tags ?? {});
    const written = { versionId: source.versionId ?? undefined };
    return { ...(await readBack(bucket, key, written, { tags: attributes.tags ?? {} })), inPlace: true };
  });
}
