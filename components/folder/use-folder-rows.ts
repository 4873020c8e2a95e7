import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { useOpenBucket } from '@/components/context/open-bucket';
import type { Paging } from '@/components/ui/table/paging';
import { type FolderOrder, folderPath } from '@/lib/client/address';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { folderQuery } from './queries';

export interface FolderRows {
  /** Names this listing. */
  id: string;
  /** Undefined until the first page is there. */
  entries?: FolderEntry[];
  self?: FolderEntry;
  paging: Paging;
  /** Where the listing goes on, if it does. */
  cursor?: string;
  /** The page holds all that it should, so the next rows take the place of these. */
  full: boolean;
}

const mostLoaded = 100_000;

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
  const full = (entries?.length ?? 0) >= mostLoaded;
  // Under another order, rows that came by themselves would land among those that are being read.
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
