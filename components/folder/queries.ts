/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions, skipToken } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import { type BucketRef, type FolderView, sortParams } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { paged } from '@/lib/client/paging';
import type { FolderPage } from '@/lib/model/schemas/object';

/** Storage lists folders among the files. So this many pages are loaded at once, and their folders are shown first. */
const pagesSearchedForFolders = 10;

function joinFolderPages(pages: FolderPage[], searched: number) {
  const first = pages.slice(0, searched).flatMap((page) => page.entries);
  const cursor = pages.at(-1)?.cursor ?? undefined;
  return {
    self: pages[0]?.self,
    entries: [
      ...first.filter(({ kind }) => kind === 'folder'),
      ...first.filter(({ kind }) => kind === 'object'),
      ...pages.slice(searched).flatMap((page) => page.entries),
    ],
    cursor,
    seeksFolders: cursor !== undefined && pages.length < searched,
    foldersMayFollow: Boolean(pages[searched - 1]?.cursor),
  };
}

// The functions must keep their identity, or the rows would be joined again on every render.
const selectors = {
  sorted: ({ pages }: { pages: FolderPage[] }) => joinFolderPages(pages, 0),
  // A page of the past costs many requests, so none is loaded ahead.
  rewound: ({ pages }: { pages: FolderPage[] }) => joinFolderPages(pages, 1),
  plain: ({ pages }: { pages: FolderPage[] }) => joinFolderPages(pages, pagesSearchedForFolders),
};

const listingKey = ({ prefix, filter = '', deleted = false, at, from, sort }: FolderView) => [
  prefix,
  filter,
  deleted,
  at,
  from,
  sort,
];

/** How many entries the server has read for a sorted listing. `folderQuery` sets it. */
export const sortProgressQuery = (params: BucketRef, view: FolderView) =>
  queryOptions<number>({
    queryKey: ['sort progress', params, ...listingKey(view)],
    queryFn: skipToken,
    gcTime: 0,
  });

export const folderQuery = (params: BucketRef, view: FolderView) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'folder', ...listingKey(view)],
    queryFn: async ({ pageParam, signal, client }) => {
      const { prefix, filter = '', deleted, at, sort } = view;
      const read = (cursor: string | undefined): Promise<FolderPage> =>
        api('GET /connections/{connection}/buckets/{bucket}/objects', {
          params,
          query: {
            prefix: prefix + filter,
            anyUnicodeForm: /[^ -~]/.test(filter) ? 'true' : undefined,
            deleted: deleted ? 'true' : undefined,
            at,
            ...sortParams(sort),
            cursor,
            limit: at && !sort ? 250 : undefined,
          },
          signal,
        });
      let page = await read(pageParam);
      while (page.sorting && page.cursor) {
        client.setQueryData(sortProgressQuery(params, view).queryKey, page.sorting.read);
        const next = await read(page.cursor);
        page = { ...next, self: page.self ?? next.self };
      }
      return page;
    },
    ...paged,
    initialPageParam: view.from,
    // Sorting reads the whole folder, which is too costly to repeat whenever the window gets the focus.
    ...(view.sort && { refetchOnWindowFocus: false }),
    // Comparing 100,000 rows with their refetched copies would block the page.
    structuralSharing: false,
    select: selectors[view.sort ? 'sorted' : view.at ? 'rewound' : 'plain'],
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
