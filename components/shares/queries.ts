/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { joinPages, paged } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';

export const sharesKey = ['shares'];

export const sharesQuery = (live: boolean) =>
  infiniteQueryOptions({
    queryKey: [...sharesKey, 'list', live],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /shares', { query: { live: live ? 'true' : undefined, cursor, limit: 200 }, signal }),
    ...paged,
    select: joinPages,
  });

export const shareQuery = (id: string) =>
  queryOptions({
    queryKey: [...sharesKey, 'one', id],
    queryFn: ({ signal }) => api('GET /shares/{id}', { params: { id }, signal }),
  });

export const shareLogQuery = (id: string) =>
  infiniteQueryOptions({
    queryKey: [...sharesKey, 'log', id],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /shares/{id}/log', { params: { id }, query: { cursor, limit: 200 }, signal }),
    ...paged,
    select: joinPages,
  });

export const objectSharesQuery = (params: BucketRef, key: string) =>
  queryOptions({
    queryKey: [...sharesKey, 'object', params, key],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/shares', { params, query: { key }, signal }),
  });

/** What a recipient has on show stays, although looking at it may have used the link up. */
const asOpened = { staleTime: Infinity, gcTime: Infinity };

export const sharedQuery = (token: string) =>
  queryOptions({
    queryKey: ['shared', token],
    queryFn: ({ signal }) => api('GET /s/{token}', { params: { token }, signal }),
    ...asOpened,
  });

export const sharedFolderQuery = (token: string, path: string) =>
  infiniteQueryOptions({
    queryKey: ['shared', token, 'entries', path],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /s/{token}/entries', { params: { token }, query: { path, cursor }, signal }),
    ...paged,
    ...asOpened,
    select: joinPages,
  });

export const sharedViewQuery = (token: string, path: string) =>
  queryOptions({
    queryKey: ['shared', token, 'view', path],
    queryFn: () => api('POST /s/{token}/view', { params: { token }, body: { path } }),
    retry: false,
    ...asOpened,
  });
