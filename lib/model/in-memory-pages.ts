import { z } from 'zod';
import { cutPage, decodeCursor } from './cursor';
import { compareKeys } from './keys';
import type { Page, PageRequest } from './schemas/common';
import type { FolderPage } from './schemas/object';

/** A page of a list that is already in memory, in the order of its names and with each name once. */
export function pageInMemory<Entry>(
  all: Entry[],
  nameOf: (entry: Entry) => string,
  { cursor, limit }: PageRequest,
): Page<Entry> {
  const after = decodeCursor(cursor, z.string());
  const rest = [...new Map(all.map((entry) => [nameOf(entry), entry]))]
    .filter(([name]) => after === undefined || compareKeys(name, after) > 0)
    .sort(([a], [b]) => compareKeys(a, b));
  return cutPage(
    rest.map(([, entry]) => entry),
    limit,
    nameOf,
  );
}

/** The listing of a folder that may not be listed: only its subfolders that lead to one of these prefixes. */
export function foldersTowards(targets: string[], query: PageRequest & { prefix: string }): FolderPage {
  const { prefix } = query;
  const folders = targets
    .filter((target) => target.startsWith(prefix) && target !== prefix)
    .map((target) => ({
      kind: 'folder' as const,
      key: target.slice(0, target.indexOf('/', prefix.length) + 1),
    }));
  return pageInMemory(folders, ({ key }) => key, query);
}
