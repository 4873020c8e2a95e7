import pLimit from 'p-limit';
import { commonPrefix, compareKeys, foldersAbove, justBefore, visibleText } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import { isVersioned } from '../connection/bucket-versioning';
import type { Bucket } from '../connection/connection';
import { listEntryPage } from '../read/listings/entry-listing';
import { objectsAbove, whyFolderIsHidden } from '../read/listings/hidden-listings';
import type { VersionPage, VersionQuery } from '../read/listings/version-listing';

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
 * On MinIO, an object `d` hides everything under `d/` from listings, and so from every job and ZIP. On SeaweedFS without
 * versioning, a write under `d/` destroys the object `d`. Returns the reason to refuse each new key that would do so.
 */
export async function whyNamesClash(bucket: Bucket, keys: string[]): Promise<Map<string, string>> {
  const { label, objectsHideFolders, foldersReplaceObjects } = bucket.connection.provider;
  if (!(objectsHideFolders || foldersReplaceObjects) || keys.length === 0) return new Map();
  const [inside, folders] = await Promise.all([objectsAbove(bucket, keys), namesOfFolders(bucket, keys)]);
  const areKeptApart = !objectsHideFolders && folders.length > 0 && (await isVersioned(bucket));
  const why = (name: string): string =>
    objectsHideFolders
      ? whyFolderIsHidden(bucket, name)
      : `Without versioning, ${label} cannot keep both an object and a folder named ${visibleText(name)}.`;
  return new Map(
    [...inside, ...(areKeptApart ? [] : folders).map((key) => [key, key] as const)].map(([key, name]) => [
      key,
      `${why(name)} Choose another name. Nothing was written.`,
    ]),
  );
}
