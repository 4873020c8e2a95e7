/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import type { AuditFilters } from '@/lib/model/schemas/audit';

const limit = 200;

export const auditQuery = (filters: AuditFilters) =>
  infiniteQueryOptions({
    queryKey: ['audit', filters],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /audit', { query: { ...filters, cursor, limit }, signal }),
    ...paged,
    select: joinPages,
    staleTime: 0,
  });

/** An entry is looked up by its time, which works at any depth in the log. */
export const auditEntryQuery = (seq: number, time: string) =>
  queryOptions({
    queryKey: ['audit', seq, time],
    queryFn: async ({ signal }) => {
      if (Number.isNaN(Date.parse(time))) return null;
      const to = new Date(Date.parse(time) + 1).toISOString();
      const { entries } = await api('GET /audit', { query: { from: time, to }, signal });
      return entries.find((entry) => entry.seq === seq) ?? null;
    },
  });

export const activityQuery = (params: BucketRef, key: string) =>
  infiniteQueryOptions({
    queryKey: [...contentsKey(params), 'activity', key],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /connections/{connection}/buckets/{bucket}/activity', {
        params,
        query: { key, cursor, limit },
        signal,
      }),
    ...paged,
    select: joinPages,
    staleTime: 0,
  });
