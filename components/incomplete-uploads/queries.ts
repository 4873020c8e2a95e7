/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

export const incompleteUploadsKey = (bucket: BucketRef) => [...contentsKey(bucket), 'incomplete-uploads'];

export const incompleteUploadsQuery = (params: BucketRef, prefix: string) =>
  infiniteQueryOptions({
    queryKey: [...incompleteUploadsKey(params), prefix],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/incomplete-uploads', {
        params,
        query: { prefix, cursor },
        signal,
      }),
    staleTime: 0,
    ...paged,
    select: joinPages,
  });
