import { MiB, partCount, partSizeFor } from '@/lib/model/objects/parts';
import type { ExistingObject } from '@/lib/model/schemas/upload';
import { bytesOfMd5, hexOfMd5, md5Of, sha256Of } from './md5';

/** The default part sizes of the AWS CLI, rclone and s3cmd. */
const commonPartSizes = [8 * MiB, 5 * MiB, 15 * MiB];

interface Options {
  partSize?: number;
  signal?: AbortSignal;
}

/**
 * True only if an ETag or a stored checksum proves it. The ETag of an encrypted object, or of one with an unusual part
 * size, proves nothing.
 */
export async function isIdentical(
  blob: Blob,
  { size, etag, plainEtag, sha256 }: Pick<ExistingObject, 'size' | 'etag' | 'plainEtag' | 'sha256'>,
  options: Options = {},
): Promise<boolean> {
  if (blob.size !== size) return false;
  // The checksum of an upload in parts ends in the number of parts, and is not that of the whole file.
  if (sha256 && !sha256.includes('-') && (await sha256Of(blob, options.signal)) === sha256) return true;
  return (
    (plainEtag !== undefined && (await givesEtag(blob, plainEtag, options))) || givesEtag(blob, etag, options)
  );
}

async function givesEtag(blob: Blob, etag: string, { partSize: known, signal }: Options): Promise<boolean> {
  const { size } = blob;
  const [digest, parts] = etag.replaceAll('"', '').split('-');
  if (parts === undefined) return hexOfMd5(await md5Of(blob, signal)) === digest;
  for (const partSize of parts === '1'
    ? [size]
    : new Set(known ? [known] : [partSizeFor(size), partSizeFor(size, 1000), ...commonPartSizes])) {
    if (partCount({ size, partSize }) !== Number(parts)) continue;
    const digests = [];
    for (let start = 0; start < size; start += partSize)
      digests.push(bytesOfMd5(await md5Of(blob.slice(start, start + partSize), signal)));
    if (hexOfMd5(await md5Of(new Blob(digests))) === digest) return true;
  }
  return false;
}
