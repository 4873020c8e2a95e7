import pLimit from 'p-limit';
import { versionsAt } from '@/lib/model/history/history';
import type { FolderEntry } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { historyOf } from './history';
import { listVersionPage, type VersionPosition } from './listings/version-listing';
import { historiesIn } from './walk';

/** How many keys one request may pass over. Each bound shows in the reply: as a cursor, or as a flag. */
const keysPerFolder = 5000;

/** Undefined where too many of its keys would have to be read to say. */
async function heldAnythingAt(bucket: Bucket, prefix: string, time: number): Promise<boolean | undefined> {
  // Most folders are settled by their first few keys.
  const { versions, next } = await listVersionPage(bucket, { prefix, limit: 20 });
  for (const key of new Set(versions.map((entry) => entry.key))) {
    if (
      (
        await versionsAt(
          versions.filter((entry) => entry.key === key),
          [time],
        )
      )[0]
    )
      return true;
  }
  if (!next) return false;
  let read = 0;
  for await (const { history } of historiesIn(bucket, { prefix })) {
    if ((await versionsAt(history, [time]))[0]) return true;
    if (++read === keysPerFolder) return undefined;
  }
  return false;
}

/** One page of a folder as it was at a time. */
export async function folderAt(
  bucket: Bucket,
  { prefix, at, after, limit }: { prefix: string; at: string; after?: VersionPosition; limit: number },
): Promise<{ entries: FolderEntry[]; next?: VersionPosition }> {
  const time = Date.parse(at);
  const page = await listVersionPage(bucket, { prefix, delimiter: '/', after, limit });
  const histories = new Map<string, typeof page.versions>();
  for (const entry of page.versions) {
    if (entry.key !== after?.key) histories.set(entry.key, histories.get(entry.key) ?? []);
    histories.get(entry.key)?.push(entry);
  }
  const inParallel = pLimit(16);
  const objects = await inParallel.map(histories, async ([key, listed]): Promise<FolderEntry[]> => {
    // The history of the page's last key may continue. It is resolved here, and the next page skips the rest of it.
    const cutShort =
      key === page.next?.key && listed.every(({ lastModified }) => Date.parse(lastModified) > time);
    const [version] = await versionsAt(cutShort ? historyOf(bucket, key) : listed, [time]);
    if (!version) return [];
    const { size, lastModified, versionId, storageClass } = version;
    return [{ kind: 'object', key, size, lastModified, versionId, storageClass }];
  });
  const folders = await inParallel.map(
    page.folders.filter((key) => key !== after?.key),
    async (key): Promise<FolderEntry[]> => {
      const held = await heldAnythingAt(bucket, key, time);
      return held === false
        ? []
        : [{ kind: 'folder', key, ...(held === undefined && { perhapsEmpty: true }) }];
    },
  );
  return { entries: [...folders, ...objects].flat(), next: page.next };
}
