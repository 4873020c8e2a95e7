import { differences, merged } from '@/lib/model/objects/attribute-change';
import type { Condition } from '@/lib/model/condition';
import { whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import { Problem, refuseIf } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import type { AttributeChange } from '@/lib/model/schemas/upload';
import { type Attributes, keptByEdit, placementOf } from '../object/attributes';
import type { Bucket } from '../connection/connection';
import { copyObject } from './copy-object';
import { expectState, holdKey } from './guarded-write';
import { type ObjectState, putTags } from '../read/object-state';
import { readBack } from './read-back';
import { whyNeedsThaw } from '../object/archive-restore';
import { decodeMetadata, encodeMetadata } from '../read/wire-text';

/** Values that the change does not name stay byte for byte. */
export function changedAttributes(
  before: Attributes,
  { headers, metadata = {}, tags, storageClass }: AttributeChange,
): Attributes {
  const set = Object.fromEntries(
    Object.entries(metadata).filter((pair): pair is [string, string] => pair[1] !== null),
  );
  const after = {
    ...before,
    headers: merged(before.headers, headers),
    metadata: merged(before.metadata ?? {}, { ...metadata, ...encodeMetadata(set) }),
    tags: merged(before.tags ?? {}, tags),
    placement: { ...before.placement, ...(storageClass && { StorageClass: storageClass as 'STANDARD' }) },
  };
  if (Object.keys(set).length > 0)
    refuseIf('invalid', whyBadMetadata(decodeMetadata(after.metadata), Object.keys(set)));
  if (tags) refuseIf('invalid', whyBadTags(after.tags, Object.keys(tags)));
  return after;
}

/** In words. Those in `rewritten` take a new version; tags change in place. */
export function attributeDifferences(
  before: Attributes,
  after: Attributes,
): { rewritten: string[]; tags: string[] } {
  const placed = ({ placement = {} }: Attributes): Record<string, string | undefined> => ({
    storageClass: placement.StorageClass ?? 'STANDARD',
    encryption: placement.ServerSideEncryption,
    kmsKey: placement.SSEKMSKeyId,
  });
  return {
    rewritten: [
      ...differences({ ...before.headers, ...placed(before) }, { ...after.headers, ...placed(after) }),
      ...differences(
        decodeMetadata(before.metadata ?? {}),
        decodeMetadata(after.metadata ?? {}),
        'metadata ',
      ),
    ],
    tags: differences(before.tags ?? {}, after.tags ?? {}, 'tag '),
  };
}

/** For comparing: it refuses nothing, where `attributesOf` refuses what could not be written again. */
export function visibleAttributes(state: ObjectState): Attributes {
  return {
    headers: state.headers,
    metadata: state.head.Metadata,
    tags: state.tags.value,
    placement: placementOf(state),
  };
}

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
  const attributes = { ...wanted(before), acl: before.acl };
  const { rewritten, tags } = attributeDifferences(before, attributes);
  // What was merged was this state, also where the caller would replace any.
  const pinned: Condition = { expect: 'revision', revision: source.revision };
  if (rewritten.length > 0) {
    refuseIf('conflict', whyNeedsThaw(source));
    return copyObject({ from: bucket, source, to: bucket, key, attributes }, pinned);
  }
  if (tags.length === 0) return { revision: source.revision, versionId: source.versionId, inPlace: true };

  return holdKey(bucket, key, async (lease) => {
    await expectState(bucket, key, pinned);
    await lease.confirm();
    await putTags(bucket, source, attributes.tags ?? {});
    const written = { versionId: source.versionId ?? undefined };
    return { ...(await readBack(bucket, key, written, { tags: attributes.tags ?? {} })), inPlace: true };
  });
}
