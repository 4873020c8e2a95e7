import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { Paging } from '@/components/ui/table/paging';
import { type FolderOrder, folderPath } from '@/lib/client/address';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { folderQuery } from './queries';

export interface FolderRows {
  /** Identifies this listing. */
  id: string;
  /** Undefined until the first page is there. */
  entries?: FolderEntry[];
  self?: FolderEntry;
  paging: Paging;
  /** The cursor of the next page, if there is one. */
  cursor?: string;
  /** The maximum number of rows is loaded, so the next rows replace these. */
  full: boolean;
}

const maxLoadedRows = 100_000;

/** Folders have neither size nor date, and stay on top. */
function inOrder(entries: FolderEntry[], order: FolderOrder | undefined): FolderEntry[] {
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

export function useFolderRows(): FolderRows {
  const { bucket, view } = useOpenBucket();
  const { prefix, filter, deleted, at, from, sort } = view;
  const folder = useInfiniteQuery({ ...folderQuery(bucket, view), placeholderData: keepPreviousData });
  const { entries: listed, self, cursor } = folder.data ?? {};
  const entries = useMemo(() => listed && inOrder(listed, sort), [listed, sort]);
  const full = (entries?.length ?? 0) >= maxLoadedRows;
  // With a custom sort order, automatically loaded rows would be inserted among those that the user is reading.
  const onlyOnRequest = full || (sort !== undefined && Boolean(entries?.length));
  return {
    id: folderPath(bucket, { prefix, filter, deleted, at, from }),
    entries,
    self,
    paging: { ...folder, hasNextPage: folder.hasNextPage && !onlyOnRequest },
    cursor,
    full,
  };
}
