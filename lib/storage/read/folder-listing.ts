import { z } from 'zod';
import { decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { foldersTowards } from '@/lib/model/in-memory-pages';
import { compareKeys } from '@/lib/model/keys';
import { keySchema, versionIdSchema } from '@/lib/model/schemas/common';
import type { FolderEntry, FolderPage } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { folderAt } from './folder-at-time';
import { withoutDeleted } from './listings/live-entries';
import { listObjectPage } from './listings/object-listing';
import { listVersionPage, type VersionPosition } from './listings/version-listing';

interface FolderQuery {
  prefix: string;
  deleted: boolean;
  at?: string;
  cursor?: string;
  limit: number;
}

interface Listed<Position> {
  entries: FolderEntry[];
  next?: Position;
}

const tokenSchema = z.object({ token: z.string() });
const positionSchema = z.object({ key: keySchema, versionId: versionIdSchema.optional() });
/** How many of storage's pages one request may read while it passes over old versions. */
const pagesPerRequest = 10;

async function livePage(
  bucket: Bucket,
  query: { prefix: string; token?: string; after?: string; limit: number },
): Promise<Listed<{ token: string }>> {
  const { objects, folders, token } = await withoutDeleted(
    bucket,
    await listObjectPage(bucket, { ...query, delimiter: '/' }),
  );
  const entries: FolderEntry[] = [
    ...folders.map((key) => ({ kind: 'folder' as const, key })),
    ...objects.map(({ key, size, lastModified, storageClass }) => ({
      kind: 'object' as const,
      key,
      size,
      lastModified,
      storageClass,
    })),
  ];
  return { entries, next: token ? { token } : undefined };
}

/** The version listing names every folder that ever held something. Those missing from the live listing are deleted. */
async function markDeletedFolders(
  bucket: Bucket,
  prefix: string,
  folders: FolderEntry[],
  startAfter?: string,
): Promise<void> {
  const last = folders.at(-1)?.key;
  if (last === undefined) return;
  const unseen = new Set(folders.map(({ key }) => key));
  let token: string | undefined;
  do {
    const page = await livePage(bucket, { prefix, token, after: startAfter, limit: 1000 });
    for (const { key } of page.entries) unseen.delete(key);
    token = page.entries.some(({ key }) => compareKeys(key, last) >= 0) ? undefined : page.next?.token;
  } while (token);
  for (const folder of folders) folder.deleted = unseen.has(folder.key);
}

async function pageWithDeleted(
  bucket: Bucket,
  { prefix, cursor, limit }: FolderQuery,
): Promise<Listed<VersionPosition>> {
  const start = decodeCursor(cursor, positionSchema);
  const objects: FolderEntry[] = [];
  const folders: FolderEntry[] = [];
  let after: VersionPosition | undefined = start;
  for (let read = 0; read < pagesPerRequest; read++) {
    const passed = after?.key;
    const room = limit - objects.length - folders.length;
    const page = await listVersionPage(bucket, { prefix, delimiter: '/', after, limit: room });
    for (const key of page.folders) if (key !== passed) folders.push({ kind: 'folder', key });
    for (const { kind, key, latest, size, lastModified, versionId, storageClass } of page.versions) {
      if (!latest || key === passed) continue;
      objects.push({
        kind: 'object',
        key,
        size,
        lastModified,
        versionId,
        storageClass,
        deleted: kind === 'marker',
      });
    }
    after = page.next;
    if (!after || objects.length + folders.length >= limit / 2) break;
  }
  await markDeletedFolders(bucket, prefix, folders, start?.key);
  return { entries: [...folders, ...objects], next: after };
}

/** One page of one folder, in key order. */
export async function listFolder(bucket: Bucket, query: FolderQuery): Promise<FolderPage> {
  const { prefix, limit } = query;
  const named = bucket.connection.named.flatMap((place) =>
    place.bucket === bucket.name ? [place.prefix] : [],
  );
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  // The keys may not list the folders above the connection's named prefixes. Elsewhere storage gives its own answer.
  if (
    named.some((target) => target.startsWith(folder)) &&
    !named.some((target) => folder.startsWith(target))
  ) {
    return foldersTowards(named, query);
  }
  const { entries, next } = query.at
    ? await folderAt(bucket, {
        prefix,
        limit,
        at: query.at,
        after: decodeCursor(query.cursor, positionSchema),
      })
    : query.deleted
      ? await pageWithDeleted(bucket, query)
      : await livePage(bucket, { prefix, limit, token: decodeCursor(query.cursor, tokenSchema)?.token });
  // An object named like its folder stands for the folder only while it is empty; bytes are never hidden.
  const self = entries.find(
    ({ kind, key, size }) => kind === 'object' && key === prefix && key.endsWith('/') && !size,
  );
  return {
    entries: entries.filter((entry) => entry !== self).sort((a, b) => compareKeys(a.key, b.key)),
    cursor: next ? encodeCursor(next) : null,
    self,
  };
}
