import type { StoredBlob } from '@/lib/local-store/disk/blobs';
import { requireReadable } from '@/lib/local-store/rules/archive';
import { isNotModified, preconditionFailed } from '@/lib/local-store/rules/conditions';
import { S3Error } from '@/lib/local-store/s3-error';
import { parseQuery, splitOnce, uriDecode } from '@/lib/local-store/wire/uri';
import type { Call } from '../call';
import { findObject, type Found } from '../find-object';

export interface CopySource extends Found {
  /** Whether it is the destination's own key, with no version named. */
  isDestination: boolean;
  blobs: StoredBlob[];
}

/** The version that `x-amz-copy-source` names, with its conditions checked and its files pinned. */
export function copySource(call: Call): CopySource {
  const { store, headers } = call;
  const [path, search] = splitOnce(headers.get('x-amz-copy-source') ?? '', '?');
  const [bucketName, key] = splitOnce(uriDecode(path).replace(/^\//, ''), '/');
  const query = new Map(parseQuery(search));
  // An unencoded "?" in a key must not copy the key that ends before it.
  if (
    !bucketName ||
    !key ||
    (headers.get('x-amz-copy-source') !== path && [...query.keys()].join() !== 'versionId')
  ) {
    throw new S3Error(
      'InvalidArgument',
      'x-amz-copy-source must be a percent-encoded bucket/key[?versionId=id].',
    );
  }

  let found: Found;
  try {
    const versionId = query.get('versionId');
    call.gate.require(versionId === undefined ? 's3:GetObject' : 's3:GetObjectVersion', {
      bucketName,
      key,
      versionId,
    });
    found = findObject({ store, bucketName, key, query });
    requireReadable(found.version, Date.now());
  } catch (error) {
    if (!(error instanceof S3Error)) throw error;
    // A new error is thrown, because the headers about the source's delete marker would seem to describe the
    // destination.
    throw new S3Error(
      error.code === 'MethodNotAllowed' ? 'InvalidRequest' : error.code,
      `Copy source: ${error.message}`,
    );
  }
  if (isNotModified(headers, found.version, 'x-amz-copy-source-')) {
    throw preconditionFailed('that the source has changed');
  }
  const blobs = store.versions.segments(found.version).map(({ id, size, md5 }) => ({ id, size, md5 }));
  call.pins.keep(blobs);
  return {
    ...found,
    blobs,
    isDestination: bucketName === call.bucketName && key === call.key && query.size === 0,
  };
}
