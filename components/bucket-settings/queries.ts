/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { bucketQuery } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import type { SettingName, SettingValue } from '@/lib/model/settings/names';
import type { Rule } from '@/lib/model/settings/shapes';

/** The key extends the bucket's query key, so that one invalidation also refreshes the bucket's badges. */
export const settingQuery = (bucket: BucketRef, name: SettingName) =>
  queryOptions({
    queryKey: [...bucketQuery(bucket).queryKey, 'setting', name],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/settings/{name}', {
        params: { ...bucket, name },
        signal,
      }),
    gcTime: 0,
    refetchInterval: ({ state }) => (state.data?.pending ? 3000 : false),
  });

/** `pending` is part of the key, so that the history is read again when storage shows a change. */
export const settingHistoryQuery = (bucket: BucketRef, name: SettingName, pending: boolean) =>
  infiniteQueryOptions({
    queryKey: [...bucketQuery(bucket).queryKey, 'setting history', name, pending],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/settings/{name}/history', {
        params: { ...bucket, name },
        query: { cursor },
        signal,
      }),
    ...paged,
    select: joinPages,
  });

export const lifecyclePreviewQuery = (params: BucketRef, rule: Rule) =>
  infiniteQueryOptions({
    queryKey: ['lifecycle preview', params, rule],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('POST /connections/{connection}/buckets/{bucket}/lifecycle-preview', {
        params,
        body: { rule, cursor },
        signal,
      }),
    ...paged,
    gcTime: 0,
    staleTime: Infinity,
  });

export const policyCheckQuery = (params: BucketRef, policy: SettingValue) =>
  queryOptions({
    queryKey: ['policy check', params, policy],
    queryFn: async ({ signal }) =>
      (
        await api('POST /connections/{connection}/buckets/{bucket}/policy-check', {
          params,
          body: { policy },
          signal,
        })
      ).warnings,
  });
