import pLimit from 'p-limit';
import { readVersioning } from '../../connection/bucket-versioning';
import type { Bucket } from '../../connection/connection';
import { currentStamps } from '../current-stamps';
import { type ListedObject, listObjectPage, type ObjectPage } from './object-listing';

/** How many objects are asked for at a time, to find one that is not deleted. */
const sampleSize = 20;

async function withoutDeletedObjects(bucket: Bucket, objects: ListedObject[]): Promise<ListedObject[]> {
  const current = await currentStamps(
    bucket,
    objects.map(({ key }) => key),
  );
  return objects.filter(({ key }) => current.get(key) !== null);
}

/** A page that is cut short counts as holding objects, so that a folder is never hidden on a guess. */
async function holdsObjects(bucket: Bucket, prefix: string, checksObjects: boolean): Promise<boolean> {
  const { objects, token } = await listObjectPage(bucket, { prefix, limit: checksObjects ? sampleSize : 1 });
  if (token !== undefined) return true;
  return (checksObjects ? await withoutDeletedObjects(bucket, objects) : objects).length > 0;
}

/** Removes from a page of the plain listing what some servers go on listing after it was deleted. */
export async function withoutDeleted(bucket: Bucket, page: ObjectPage): Promise<ObjectPage> {
  const { listsEmptiedFolders, listsDeletedNullVersions } = bucket.connection.provider;
  if (!listsEmptiedFolders) return page;
  const checksObjects = listsDeletedNullVersions && (await readVersioning(bucket)) !== 'off';
  const isLive = await pLimit(16).map(page.folders, (folder) => holdsObjects(bucket, folder, checksObjects));
  return {
    objects: checksObjects ? await withoutDeletedObjects(bucket, page.objects) : page.objects,
    folders: page.folders.filter((_, index) => isLive[index]),
    token: page.token,
  };
}
