/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import type { BucketRef, FolderView } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { findObject } from '@/lib/client/find-object';
import type { FolderPage, ObjectRef } from '@/lib/model/schemas/object';

export const paged = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: (page: { cursor: string | null }) => page.cursor ?? undefined,
};

export const joinPages = <Entry>({ pages }: { pages: { entries: Entry[] }[] }): Entry[] =>
  pages.flatMap((page) => page.entries);

export const meQuery = queryOptions({
  queryKey: ['me'],
  queryFn: ({ signal }) => api('GET /me', { signal }),
});

/** `failure` is the sealed reason that a failed single sign-on comes back with. */
export const signInWaysQuery = (failure?: string) =>
  queryOptions({
    queryKey: ['sign-in', failure],
    queryFn: ({ signal }) => api('GET /sign-in', { query: { failure }, signal }),
  });

export const rulesQuery = queryOptions({
  queryKey: ['rules'],
  queryFn: ({ signal }) => api('GET /rules', { signal }),
});

export const setupQuery = queryOptions({
  queryKey: ['setup'],
  queryFn: ({ signal }) => api('GET /setup', { signal }),
});

export const connectionsQuery = queryOptions({
  queryKey: ['connections'],
  queryFn: async ({ signal }) => (await api('GET /connections', { signal })).entries,
});

export const bucketsQuery = (connection: string) =>
  infiniteQueryOptions({
    queryKey: ['buckets', connection],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets', { params: { connection }, query: { cursor }, signal }),
    ...paged,
    select: joinPages,
  });

export const bucketQuery = (params: BucketRef) =>
  queryOptions({
    queryKey: ['bucket', params.connection, params.bucket],
    queryFn: ({ signal }) => api('GET /connections/{connection}/buckets/{bucket}', { params, signal }),
  });

/** The start of every key for what a bucket holds, so that one change refreshes them all. */
export const contentsKey = ({ connection, bucket }: BucketRef) => ['contents', connection, bucket];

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
    // Comparing a hundred thousand rows with their refreshed selves would only hold up the page.
    structuralSharing: false,
    select: joinFolderPages,
  });

export const objectQuery = (params: BucketRef, { key, versionId }: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'object', key, versionId],
    queryFn: ({ signal }) => findObject(params, { key, versionId }, signal),
  });

export const historyQuery = (params: BucketRef, key: string) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'history', key],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/versions', {
        params,
        query: { key, cursor },
        signal,
      }),
    ...paged,
    select: joinPages,
  });

export const aclQuery = (params: BucketRef, query: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'object', query.key, query.versionId, 'acl'],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/acl', { params, query, signal }),
  });

export const checksumsQuery = (params: BucketRef, query: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'checksums', query.key, query.versionId],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/checksums', { params, query, signal }),
  });

export const editorsQuery = (params: BucketRef, key: string) =>
  queryOptions({
    queryKey: ['edit locks', params, 'key', key],
    queryFn: async ({ signal }) =>
      (
        await api('GET /connections/{connection}/buckets/{bucket}/editors', {
          params,
          query: { key },
          signal,
        })
      ).entries,
    refetchInterval: ({ state }) => (state.error ? false : 5000),
  });

export const editLocksQuery = (params: BucketRef, prefix: string) =>
  infiniteQueryOptions({
    queryKey: ['edit locks', params, 'prefix', prefix],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/edit-locks', {
        params,
        query: { prefix, cursor, limit: 50 },
        signal,
      }),
    ...paged,
    staleTime: 0,
    select: joinPages,
  });

export const favouritesQuery = queryOptions({
  queryKey: ['favourites'],
  queryFn: async ({ signal }) => (await api('GET /me/favourites', { signal })).entries,
  staleTime: 60_000,
});
