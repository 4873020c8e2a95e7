/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef, FolderView } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { paged } from '@/lib/client/paging';
import type { FolderPage } from '@/lib/model/schemas/object';

const joinFolderPages = ({ pages }: { pages: FolderPage[] }) => ({
  self: pages[0]?.self,
  entries: pages.flatMap((page) => page.entries),
  cursor: pages.at(-1)?.cursor ?? undefined,
});

export const folderQuery = (
  params: BucketRef,
  { prefix, filter = '', deleted = false, at, from }: FolderView,
) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'folder', prefix, filter, deleted, at, from],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/objects', {
        params,
        query: {
          prefix: prefix + filter,
          deleted: deleted ? 'true' : undefined,
          at,
          cursor,
          limit: at ? 250 : undefined,
        },
        signal,
      }),
    ...paged,
    initialPageParam: from,
    // Comparing 100,000 rows with their refetched copies would block the page.
    structuralSharing: false,
    select: joinFolderPages,
  });

export const favouritesQuery = queryOptions({
  queryKey: ['favourites'],
  queryFn: async ({ signal }) => (await api('GET /me/favourites', { signal })).entries,
  staleTime: 60_000,
});

export const folderSizesQuery = (params: BucketRef, folders: string[]) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'folder-sizes', folders],
    queryFn: ({ signal }) =>
      api('POST /connections/{connection}/buckets/{bucket}/folder-sizes', {
        params,
        body: { folders },
        signal,
      }),
    staleTime: 30_000,
  });
