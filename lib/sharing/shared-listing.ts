import pLimit from 'p-limit';
import { compareKeys } from '@/lib/model/keys';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { Share } from '@/lib/model/schemas/share';
import { namedChildren, sharedUnder } from '@/lib/model/sharing/share-selection';
import type { Bucket } from '@/lib/storage/connection/connection';
import { type CurrentObject, objectAt, selectedObjects } from '@/lib/storage/read/current-objects';
import { listFolder } from '@/lib/storage/read/folder-listing';
import { SharedHistory } from './shared-history';

/** Reads only the named objects, so that a few files of a large folder are listed quickly. */
async function namedPage(
  bucket: Bucket,
  children: Pick<FolderEntry, 'key' | 'kind'>[],
  { cursor, limit, at }: PageRequest & { at?: string },
): Promise<Page<FolderEntry>> {
  const rest = children.filter(({ key }) => cursor === undefined || compareKeys(key, cursor) > 0);
  const page = rest.slice(0, limit);
  const entries = await pLimit(16).map(page, async (child): Promise<FolderEntry[]> => {
    if (child.kind === 'folder') return [child];
    const object = await objectAt(bucket, child.key, at === undefined ? undefined : Date.parse(at));
    return object ? [{ ...child, ...object, versionId: object.versionId ?? undefined }] : [];
  });
  return { entries: entries.flat(), cursor: (rest.length > limit && page.at(-1)?.key) || null };
}

/** One page of a folder inside a share, without anything that the share does not cover. */
export async function listShared(
  bucket: Bucket,
  share: Share,
  prefix: string,
  paging: PageRequest,
): Promise<Page<FolderEntry>> {
  const history = await SharedHistory.open(bucket, share);
  const query = { ...paging, at: history?.at };
  const children = namedChildren(share, prefix);
  const { entries, cursor } = children
    ? await namedPage(bucket, children, query)
    : await listFolder(bucket, { ...query, prefix, deleted: false });
  const { keys = [], folders = [] } = share.selection?.except ?? {};
  const covered = entries.filter(
    ({ key, kind }) =>
      key.startsWith(prefix) &&
      key !== prefix &&
      !(kind === 'object' && keys.includes(key)) &&
      !folders.some((folder) => key.startsWith(folder)),
  );
  return { entries: (await history?.sharedEntries(covered)) ?? covered, cursor };
}

/** The current objects that a share covers under a prefix. A selected file that has been deleted is left out. */
export async function* currentSharedObjects(
  bucket: Bucket,
  share: Share,
  prefix: string,
): AsyncGenerator<CurrentObject> {
  for await (const object of selectedObjects(bucket, sharedUnder(share, prefix)))
    if (!('missing' in object)) yield object;
}
