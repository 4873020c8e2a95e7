/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

interface Span {
  prefix: string;
  from?: string;
  to?: string;
}

/** This reads every version under the prefix, so it is not refetched automatically. */
export const timelineQuery = (params: BucketRef, span: Span) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'timeline', span],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/timeline', {
        params,
        query: { ...span, bins: 96 },
        signal,
      }),
    staleTime: Infinity,
    gcTime: 0,
  });

export const changesQuery = (params: BucketRef, span: Span & { from: string }) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'changes', span],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/changes', {
        params,
        query: { ...span, cursor },
        signal,
      }),
    ...paged,
    select: joinPages,
  });
