/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { findObject } from '@/lib/client/find-object';
import { joinPages, paged } from '@/lib/client/paging';
import type { ObjectRef } from '@/lib/model/schemas/object';

export const meQuery = queryOptions({
  queryKey: ['me'],
  queryFn: ({ signal }) => api('GET /me', { signal }),
});

export const adminSettingsQuery = queryOptions({
  queryKey: ['rules'],
  queryFn: ({ signal }) => api('GET /rules', { signal }),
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

/** The prefix of every query key for a bucket's contents, so that one invalidation refreshes them all. */
export const contentsKey = ({ connection, bucket }: BucketRef) => ['contents', connection, bucket];

export const objectQuery = (params: BucketRef, { key, versionId }: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'object', key, versionId],
    queryFn: ({ signal }) => findObject(params, { key, versionId }, signal),
  });
