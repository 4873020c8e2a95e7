/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { ObjectRef } from '@/lib/model/schemas/object';

export const checksumsQuery = (params: BucketRef, query: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'checksums', query.key, query.versionId],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/checksums', { params, query, signal }),
  });
