import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { useOpenBucket } from '@/components/context/open-bucket';
import { type Paging, useAutoPaging } from '@/components/ui/table/paging';
import { folderPath } from '@/lib/client/address';
import { isProblem } from '@/lib/model/problem';
import type { FolderEntry } from '@/lib/model/schemas/object';
import { folderQuery, sortProgressQuery } from './queries';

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
  /** Folders that have not been loaded yet would be listed among the files. */
  foldersMayFollow: boolean;
  /** While the whole folder is being read for sorting: how many entries have been read. */
  sorted?: number;
}

const maxLoadedRows = 100_000;

export function useFolderRows(): FolderRows {
  const { bucket, view } = useOpenBucket();
  const { prefix, filter, deleted, at, from, sort } = view;
  const folder = useInfiniteQuery({ ...folderQuery(bucket, view), placeholderData: keepPreviousData });
  const { entries, self, cursor, seeksFolders = false, foldersMayFollow = false } = folder.data ?? {};
  useAutoPaging(folder, seeksFolders && !folder.isPlaceholderData);
  const progress = useQuery(sortProgressQuery(bucket, view)).data;
  const full = (entries?.length ?? 0) >= maxLoadedRows;
  return {
    id: folderPath(bucket, { prefix, filter, deleted, at, from, sort }),
    entries,
    self,
    paging: {
      ...folder,
      hasNextPage: folder.hasNextPage && !full,
      // A sorted list that has expired has to be loaded again from its start.
      isFetchNextPageError: folder.isFetchNextPageError && !isProblem(folder.error, 'gone'),
    },
    cursor,
    full,
    foldersMayFollow,
    sorted: sort && (folder.isPending || folder.isPlaceholderData) ? (progress ?? 0) : undefined,
  };
}
