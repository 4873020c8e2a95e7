import { whyBadExpires, withHttpExpires } from '@/lib/model/objects/expires-header';
import { differences, merged } from '@/lib/model/objects/merge-values';
import { whyBadMetadata, whyBadTags } from '@/lib/model/objects/object-limits';
import { refuseIf } from '@/lib/model/problem';
import type { AttributeChange } from '@/lib/model/schemas/upload';
import type { ObjectState } from '../read/object-state';
import { decodeMetadata, encodeMetadata } from '../read/wire-text';
import { type Attributes, placementOf } from './attributes';

/** Values that the change does not name stay byte for byte. */
export function changedAttributes(
  before: Attributes,
  { headers, metadata = {}, tags, storageClass, checksumAlgorithm, exactHeaders }: AttributeChange,
): Attributes {
  if (!exactHeaders) refuseIf('invalid', whyBadExpires(headers?.expires));
  const set = Object.fromEntries(
    Object.entries(metadata).filter((pair): pair is [string, string] => pair[1] !== null),
  );
  const after = {
    ...before,
    headers: merged(before.headers, exactHeaders ? headers : withHttpExpires(headers ?? {})),
    checksumAlgorithm: checksumAlgorithm ?? before.checksumAlgorithm,
    metadata: merged(before.metadata ?? {}, { ...metadata, ...encodeMetadata(set) }),
    tags: merged(before.tags ?? {}, tags),
    placement: { ...before.placement, ...(storageClass && { StorageClass: storageClass }) },
  };
  if (Object.keys(set).length > 0)
    refuseIf('invalid', whyBadMetadata(decodeMetadata(after.metadata), Object.keys(set)));
  if (tags) refuseIf('invalid', whyBadTags(after.tags, Object.keys(tags)));
  return after;
}

/** Describes the differences in words. Those in `rewritten` need a new version, while tags change in place. */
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
