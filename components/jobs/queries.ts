/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import { isBusy } from '@/lib/model/job-scope';
import type { Job, JobItem } from '@/lib/model/schemas/job';

const pollMs = 700;

export const jobPath = ({ id }: { id: string }): string => `/jobs/${id}`;

export const jobQuery = (id: string) =>
  queryOptions({
    queryKey: ['jobs', 'one', id],
    queryFn: ({ signal }) => api('GET /jobs/{id}', { params: { id }, signal }),
    staleTime: 0,
    refetchInterval: ({ state: { data } }) =>
      data && (isBusy(data) || data.undone === 'running') ? pollMs : false,
  });

export const activeJobsQuery = queryOptions({
  queryKey: ['jobs', 'active'],
  queryFn: async ({ signal }) =>
    (await api('GET /jobs', { query: { active: 'true', limit: 50 }, signal })).entries,
  refetchInterval: ({ state: { data } }) => (data?.some(isBusy) ? 2 * pollMs : false),
});

export const jobsQuery = infiniteQueryOptions({
  queryKey: ['jobs', 'all'],
  queryFn: ({ pageParam: cursor, signal }) => api('GET /jobs', { query: { cursor, limit: 100 }, signal }),
  ...paged,
  staleTime: 0,
  refetchInterval: ({ state: { data } }) => (data?.pages[0]?.entries.some(isBusy) ? 2 * pollMs : false),
  select: joinPages,
});

/** The job's state is in the query key, because invalidation does not restart a first fetch that is still in flight. */
export const jobItemsQuery = ({ id, state: stage }: Job, state: JobItem['state'] | undefined) =>
  infiniteQueryOptions({
    queryKey: ['job items', id, stage, state],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /jobs/{id}/items', { params: { id }, query: { cursor, state, limit: 500 }, signal }),
    ...paged,
    select: joinPages,
  });
