import type { Bucket } from '../connection/connection';
import { findState, type ObjectState } from '../read/object-state';
import type { OriginOf } from '../read/restored-versions';
import { isKnownToBeSame } from '../read/same-content';
import { attributeDifferences, visibleAttributes } from './attribute-changes';

interface Version {
  versionId: string | null;
  etag?: string;
  size?: number;
}

export function haveSameAttributes(a: ObjectState, b: ObjectState): boolean {
  const { rewritten, tags } = attributeDifferences(visibleAttributes(a), visibleAttributes(b));
  return rewritten.length + tags.length === 0;
}

/**
 * Whether two versions of a key are the same to a reader: one was restored from the other, or they have the same bytes,
 * headers, metadata and tags. A version that cannot be read counts as different.
 */
export async function areEquivalent(
  bucket: Bucket,
  key: string,
  [a, b]: [Version, Version],
  originOf: OriginOf,
): Promise<boolean> {
  if (originOf(key, a) === originOf(key, b)) return true;
  const [one, other] = [a, b].map(({ versionId, etag = '', size = 0 }) => ({ key, versionId, etag, size }));
  if (!one || !other || !(await isKnownToBeSame([bucket, one], [bucket, other]))) return false;
  const [first, second] = await Promise.all(
    [a, b].map(({ versionId }) =>
      findState(bucket, { key, versionId: versionId ?? undefined }).catch(() => undefined),
    ),
  );
  return first !== undefined && second !== undefined && haveSameAttributes(first, second);
}
