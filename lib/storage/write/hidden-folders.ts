import pLimit from 'p-limit';
import { commonPrefix, compareKeys, foldersAbove } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { listEntryPage } from '../read/entry-listing';
import { hidingObjects, whyFolderIsHidden } from '../read/hidden-listings';
import { justBefore } from '../read/listed-histories';
import type { VersionPage, VersionQuery } from '../read/version-listing';

function listIfAllowed(bucket: Bucket, query: VersionQuery): Promise<VersionPage | undefined> {
  return listEntryPage(bucket, query).catch((error: unknown) => {
    if (isProblem(error, 'storage-denied', 'unsupported', 'invalid')) return undefined;
    throw error;
  });
}

/** Those of the keys that are also the name of a folder. One listing settles most keys that lie close together. */
async function namesOfFolders(bucket: Bucket, keys: string[]): Promise<string[]> {
  const sorted = keys.toSorted(compareKeys);
  const [first = '', last = ''] = [sorted[0], sorted.at(-1)];
  const query = {
    prefix: commonPrefix(first, last),
    after: { key: justBefore(first) },
    limit: keys.length + 32,
  };
  const page = keys.length > 1 ? await listIfAllowed(bucket, query) : undefined;
  const folders = new Set([...keys, ...(page?.versions ?? []).map(({ key }) => key)].flatMap(foldersAbove));
  const isFolder = await pLimit(16).map(keys, async (key) => {
    const prefix = `${key}/`;
    if (folders.has(prefix)) return true;
    if (page && (!page.next || compareKeys(prefix, page.next.key) < 0)) return false;
    return Boolean((await listIfAllowed(bucket, { prefix, limit: 1 }))?.versions.length);
  });
  return keys.filter((_, index) => isFolder[index]);
}

/**
 * On MinIO, an object `d` hides everything under `d/` from listings, and so from every job and ZIP. Returns the reason
 * to refuse each of these new keys that would hide a folder, or be hidden in one.
 */
export async function whyHiddenFromListings(bucket: Bucket, keys: string[]): Promise<Map<string, string>> {
  if (!bucket.connection.provider.objectsHideFolders || keys.length === 0) return new Map();
  const [hidden, hiding] = await Promise.all([hidingObjects(bucket, keys), namesOfFolders(bucket, keys)]);
  return new Map(
    [...hidden, ...hiding.map((key) => [key, key] as const)].map(([key, hider]) => [
      key,
      `${whyFolderIsHidden(bucket, hider)} Choose another name. Nothing was written.`,
    ]),
  );
}
