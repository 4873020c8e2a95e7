/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import type { ObjectRef } from '@/lib/model/schemas/object';

export const aclQuery = (params: BucketRef, query: ObjectRef) =>
  queryOptions({
    queryKey: [...contentsKey(params), 'object', query.key, query.versionId, 'acl'],
    queryFn: ({ signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/acl', { params, query, signal }),
  });
