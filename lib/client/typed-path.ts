import type { BucketRef } from './address';

/** `s3://bucket/key` names any bucket, and anything else is a key or prefix in the open one. Nothing is trimmed or decoded. */
export function parseTypedPath(
  typed: string,
  open?: BucketRef,
): { bucket: string; path: string } | undefined {
  const [, bucket, path = ''] = /^s3[an]?:\/\/([^/]*)(?:\/(.*))?$/is.exec(typed) ?? [];
  if (bucket === undefined) return open && { bucket: open.bucket, path: typed };
  return bucket === '' ? undefined : { bucket, path };
}
