import { S3Error } from '@/lib/local-store/s3-error';

/** The bytes from `start` (inclusive) to `end` (exclusive). */
export interface ByteRange {
  start: number;
  end: number;
}

/** As on AWS, a header that is not one well-formed range is ignored. */
export function readRange(header: string | undefined, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  if (start >= size) {
    const headers = { 'content-range': `bytes */${size}` };
    throw new S3Error('InvalidRange', `The range lies outside the object's ${size} bytes.`, headers);
  }
  return { start, end: first && last ? Math.min(Number(last) + 1, size) : size };
}

export function copyRange(header: string | undefined, size: number): ByteRange {
  if (header === undefined) return { start: 0, end: size };
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(header) ?? [];
  if (!first || Number(last) < Number(first)) {
    throw new S3Error('InvalidArgument', 'x-amz-copy-source-range must be bytes=first-last.');
  }
  if (Number(last) >= size) {
    throw new S3Error('InvalidRange', `The range lies outside the source's ${size} bytes.`);
  }
  return { start: Number(first), end: Number(last) + 1 };
}
