/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

/** A visitor's page is never refetched, because viewing it may have used up the share's download limit. */
const neverRefetch = { staleTime: Infinity, gcTime: Infinity };

export const sharedQuery = (token: string) =>
  queryOptions({
    queryKey: ['shared', token],
    queryFn: ({ signal }) => api('GET /s/{token}', { params: { token }, signal }),
    ...neverRefetch,
  });

export const sharedFolderQuery = (token: string, path: string) =>
  infiniteQueryOptions({
    queryKey: ['shared', token, 'entries', path],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /s/{token}/entries', { params: { token }, query: { path, cursor }, signal }),
    ...paged,
    ...neverRefetch,
    select: joinPages,
  });

export const sharedViewQuery = (token: string, path: string) =>
  queryOptions({
    queryKey: ['shared', token, 'view', path],
    queryFn: () => api('POST /s/{token}/view', { params: { token }, body: { path } }),
    retry: false,
    ...neverRefetch,
  });
