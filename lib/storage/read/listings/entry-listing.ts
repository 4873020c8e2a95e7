import { isProblem } from '@/lib/model/problem';
import { readVersioning } from '../../connection/bucket-versioning';
import type { Bucket } from '../../connection/connection';
import { type ListedObject, listObjectPage } from './object-listing';
import { type ListedVersion, listVersionPage, type VersionPage, type VersionQuery } from './version-listing';

/** Each request and each batch of a job has a handle of its own, so this is never remembered for long. */
const withoutVersionListing = new WeakSet<Bucket>();

export function asNullVersion({ key, etag, size, lastModified, storageClass }: ListedObject): ListedVersion {
  return { kind: 'version', versionId: 'null', latest: true, key, etag, size, lastModified, storageClass };
}

async function plainPage(bucket: Bucket, { prefix, after, limit }: VersionQuery): Promise<VersionPage> {
  let token: string | undefined;
  for (;;) {
    const page = await listObjectPage(bucket, { prefix, after: after?.key, token, limit });
    const last = page.objects.at(-1);
    token = page.token;
    if (last || !token)
      return {
        versions: page.objects.map(asNullVersion),
        folders: [],
        next: token && last ? { key: last.key, versionId: 'null' } : undefined,
      };
  }
}

/**
 * One page of everything that a bucket stores. A bucket without versions holds one null version of each object, so
 * where the server cannot list versions, the plain listing gives the same answer.
 */
export async function listEntryPage(
  bucket: Bucket,
  query: Omit<VersionQuery, 'delimiter'>,
): Promise<VersionPage> {
  if (withoutVersionListing.has(bucket)) return plainPage(bucket, query);
  try {
    return await listVersionPage(bucket, query);
  } catch (error) {
    if (!isProblem(error, 'unsupported') || !['off', 'unsupported'].includes(await readVersioning(bucket)))
      throw error;
    withoutVersionListing.add(bucket);
    return plainPage(bucket, query);
  }
}

/** Whether the version listing leaves this key out. */
export const isUnlistedMarker = ({ connection }: Bucket, key: string): boolean =>
  connection.provider.folderMarkers === 'unlisted' && key.endsWith('/');
