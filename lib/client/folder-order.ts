import type { FolderEntry } from '@/lib/model/schemas/object';

/** Storage lists by name alone, so that is the order where none is given. A minus reverses. */
export const folderOrders = ['-name', 'size', '-size', 'modified', '-modified'] as const;
export type FolderOrder = (typeof folderOrders)[number];

/** Folders have neither size nor date, and stay on top. */
export function inOrder(entries: FolderEntry[], order: FolderOrder | undefined): FolderEntry[] {
  if (order === undefined) return entries;
  if (order === '-name') return entries.toReversed();
  const sign = order.startsWith('-') ? -1 : 1;
  const measure = ({ size = 0, lastModified = '' }: FolderEntry): number =>
    order.endsWith('size') ? size : Date.parse(lastModified) || 0;
  const objects = entries.flatMap((entry) =>
    entry.kind === 'object' ? { entry, rank: sign * measure(entry) } : [],
  );
  return [
    ...entries.filter(({ kind }) => kind === 'folder'),
    ...objects.sort((a, b) => a.rank - b.rank).map(({ entry }) => entry),
  ];
}
