/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import { bucketQuery } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';

export const presetsQuery = queryOptions({
  queryKey: ['providers'],
  queryFn: async ({ signal }) => (await api('GET /providers', { signal })).entries,
  staleTime: Infinity,
});

export const capabilitiesQuery = (params: BucketRef) =>
  queryOptions({
    queryKey: [...bucketQuery(params).queryKey, 'probe'],
    queryFn: ({ signal }) => api('GET /connections/{connection}/buckets/{bucket}/probe', { params, signal }),
  });
