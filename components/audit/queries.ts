/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { contentsKey } from '@/components/context/queries';
import type { BucketRef } from '@/lib/client/address';
import { api, type Input } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import type { AuditFilters } from '@/lib/model/schemas/audit';

/** The bucket whose activity is read, or undefined for the whole log, which only admins may read. */
export type LogScope = BucketRef | undefined;

const keyOf = (scope: LogScope) => (scope ? [...contentsKey(scope), 'activity'] : ['audit']);

const readLog = (params: LogScope, query: NonNullable<Input<'GET /audit'>['query']>, signal: AbortSignal) =>
  params
    ? api('GET /connections/{connection}/buckets/{bucket}/activity', { params, query, signal })
    : api('GET /audit', { query, signal });

export const auditQuery = (scope: LogScope, filters: AuditFilters, fold = false) =>
  infiniteQueryOptions({
    queryKey: [...keyOf(scope), filters, fold],
    queryFn: ({ pageParam: cursor, signal }) =>
      readLog(scope, { ...filters, fold: fold ? 'true' : undefined, cursor, limit: 100 }, signal),
    ...paged,
    select: joinPages,
    staleTime: 0,
  });

/** The newest entries of a job, for the lines under its own. */
export const jobEntriesQuery = (scope: LogScope, filters: AuditFilters) =>
  queryOptions({
    queryKey: [...keyOf(scope), 'job', filters],
    queryFn: ({ signal }) => readLog(scope, { ...filters, limit: 20 }, signal),
  });

/** An entry is looked up by its time, which works at any depth in the log. */
export const auditEntryQuery = (scope: LogScope, prefix: string | undefined, seq: number, time: string) =>
  queryOptions({
    queryKey: [...keyOf(scope), seq, time],
    queryFn: async ({ signal }) => {
      if (Number.isNaN(Date.parse(time))) return null;
      const to = new Date(Date.parse(time) + 1).toISOString();
      const { entries } = await readLog(scope, { from: time, to, prefix: scope && prefix }, signal);
      return entries.find((entry) => entry.seq === seq) ?? null;
    },
  });
