/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, keepPreviousData, queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

/** What a visitor has been shown is never refetched, because viewing it may have used up the share's download limit. */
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

const statusKey = (token: string) => ['shared', token, 'status'];

export const shareStatusQuery = (token: string, attempt: string | undefined) =>
  queryOptions({
    queryKey: [...statusKey(token), attempt],
    queryFn: ({ signal }) => api('GET /s/{token}/status', { params: { token }, query: { attempt }, signal }),
    placeholderData: keepPreviousData,
    staleTime: 0,
    refetchOnWindowFocus: true,
  });

export const previewableQuery = (token: string, path: string) =>
  queryOptions({
    queryKey: ['shared', token, 'previewable', path],
    queryFn: ({ signal }) =>
      api('GET /s/{token}/previewable', { params: { token }, query: { path }, signal }),
    ...neverRefetch,
  });

export const sharedViewQuery = (token: string, path: string) =>
  queryOptions({
    queryKey: ['shared', token, 'view', path],
    queryFn: ({ client }) =>
      api('POST /s/{token}/view', { params: { token }, body: { path } }).finally(
        () => void client.invalidateQueries({ queryKey: statusKey(token) }),
      ),
    retry: false,
    ...neverRefetch,
  });
