/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';

export const scanQuery = (params: BucketRef) =>
  queryOptions({
    queryKey: ['scan', params],
    queryFn: ({ signal }) => api('GET /connections/{connection}/buckets/{bucket}/scan', { params, signal }),
    staleTime: 0,
    refetchInterval: ({ state: { data } }) => (data?.running ? 700 : false),
  });

export const usageQuery = (params: BucketRef, prefix: string, scannedAt: string) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'usage', prefix, scannedAt],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/usage', { params, query: { prefix }, signal }),
    staleTime: 0,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) => (data?.behind ? 3000 : false),
  });

export const watchesQuery = (params: BucketRef) =>
  queryOptions({
    queryKey: ['watches', params],
    queryFn: async ({ signal }) =>
      (await api('GET /connections/{connection}/buckets/{bucket}/watches', { params, signal })).entries,
  });

export const connectionScanQuery = (connection: string) =>
  queryOptions({
    queryKey: ['scan', connection],
    queryFn: ({ signal }) => api('GET /connections/{connection}/scan', { params: { connection }, signal }),
    staleTime: 0,
    refetchInterval: ({ state: { data } }) => (data?.running ? 1500 : false),
  });
