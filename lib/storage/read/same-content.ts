import { createHash } from 'node:crypto';
import type { Bucket } from '../connection/connection';
import { etagOfMd5 } from '../connection/md5';
import { storageProblem } from '../connection/storage-problem';
import { originalEtag } from './known-contents';
import type { ObjectHead, ObjectState } from './object-state';
import { readContent } from './read-content';
import { storedChecksums } from './stored-checksums';

type Version = [Bucket, Pick<ObjectState, 'key' | 'versionId' | 'etag' | 'size'>];

/** Reads the bytes, or a range of them, and returns their digest in hex. */
export async function digestOf(
  [bucket, version]: Version,
  algorithm: string,
  range?: string,
): Promise<string> {
  const hash = createHash(algorithm);
  try {
    for await (const chunk of (await readContent(bucket, version, { range })).body)
      hash.update(chunk as Buffer);
  } catch (error) {
    throw storageProblem(error, new URL(bucket.connection.endpoint).host);
  }
  return hash.digest('hex');
}

/** Whether the ETag may be something other than the MD5 of the bytes, or of the MD5s of their parts. */
export function hasOpaqueEtag({ connection }: Bucket, { head, needsCustomerKey }: ObjectHead): boolean {
  const underKms = head.ServerSideEncryption?.startsWith('aws:kms') ?? false;
  return underKms || needsCustomerKey || !connection.provider.plainEtagsAreMd5;
}

/** Whether the version holds the bytes that have this MD5. Where its ETag cannot tell, the bytes are read. */
export async function hasMd5(bucket: Bucket, found: ObjectHead, size: number, md5: string): Promise<boolean> {
  const wanted = etagOfMd5(md5);
  if (found.etag === wanted) return true;
  if (found.size !== size || !hasOpaqueEtag(bucket, found)) return false;
  if ((await originalEtag(bucket, found.etag)) === wanted) return true;
  return (await digestOf([bucket, found], 'md5').catch(() => undefined)) === wanted;
}

/** A CRC32 is too short to justify deleting the other copy. */
const strongChecksums = ['SHA512', 'SHA256', 'SHA1', 'MD5', 'CRC64NVME'];

/** Whether ETags, Strata's own record of its writes, or stored checksums prove that two versions have the same bytes. */
export async function isKnownToBeSame(a: Version, b: Version): Promise<boolean> {
  if (a[1].size !== b[1].size) return false;
  if (a[1].etag === b[1].etag) return true;
  const [first, second] = await Promise.all([a, b].map(([bucket, { etag }]) => originalEtag(bucket, etag)));
  if (first === second || first === b[1].etag || second === a[1].etag) return true;
  const checksumsOf = async (version: Version): Promise<Record<string, string> | undefined> =>
    (await storedChecksums(...version).catch(() => undefined))?.value;
  const ours = await checksumsOf(a);
  const theirs = ours && (await checksumsOf(b));
  return strongChecksums.some((name) => ours?.[name] !== undefined && ours[name] === theirs?.[name]);
}

/** Different ETags do not show that the bytes differ, so without other evidence both versions are read. */
export async function isSameContent(a: Version, b: Version): Promise<boolean> {
  if (a[1].size !== b[1].size) return false;
  if (await isKnownToBeSame(a, b)) return true;
  const [first, second] = await Promise.all([digestOf(a, 'sha256'), digestOf(b, 'sha256')]);
  return first === second;
}
