/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

export const historyQuery = (params: BucketRef, key: string) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'history', key],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/versions', {
        params,
        query: { key, cursor },
        signal,
      }),
    ...paged,
    select: joinPages,
  });
