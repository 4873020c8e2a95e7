/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred type ties the key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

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
