/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import type { ObjectRef } from '@/lib/model/schemas/object';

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

export const unfinishedUploadsQuery = (id: string) =>
  queryOptions({
    queryKey: [...sharesKey, 'uploads', id],
    queryFn: ({ signal }) => api('GET /shares/{id}/uploads', { params: { id }, signal }),
    refetchInterval: 10_000,
  });

export const publicAddressQuery = (params: BucketRef, query: ObjectRef) =>
  queryOptions({
    queryKey: ['public-address', params, query],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/public-address', { params, query, signal }),
    gcTime: 0,
  });
