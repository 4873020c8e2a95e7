import { createHash } from 'node:crypto';
import type { Bucket } from '../connection/connection';
import { storageProblem } from '../connection/storage-problem';
import type { ObjectState } from './object-state';
import { readContent } from './read-content';

type Version = [Bucket, Pick<ObjectState, 'key' | 'versionId' | 'etag' | 'size'>];

async function digestOf([bucket, version]: Version): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of (await readContent(bucket, version)).body) hash.update(chunk as Buffer);
  } catch (error) {
    throw storageProblem(error, new URL(bucket.connection.endpoint).host);
  }
  return hash.digest('hex');
}

/** Equal ETags settle it. Different ones do not, since parts and encryption change them, so then both are read. */
export async function isSameContent(a: Version, b: Version): Promise<boolean> {
  if (a[1].size !== b[1].size) return false;
  if (a[1].etag === b[1].etag) return true;
  const [first, second] = await Promise.all([digestOf(a), digestOf(b)]);
  return first === second;
}
