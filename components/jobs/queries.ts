/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';
import { isBusy } from '@/lib/model/job-scope';
import type { Job, JobItem } from '@/lib/model/schemas/job';
import type { JobFilters } from '@/lib/model/schemas/job-list';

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
    (await api('GET /jobs', { query: { active: 'true', foldScans: 'true', limit: 50 }, signal })).entries,
  refetchInterval: ({ state: { data } }) => (data?.some(isBusy) ? 2 * pollMs : false),
});

/** Scans are listed only when they are asked for by kind. Otherwise they are counted. */
export const jobsQuery = (filters: Omit<JobFilters, 'active' | 'foldScans'>) =>
  infiniteQueryOptions({
    queryKey: ['jobs', 'all', filters],
    queryFn: ({ pageParam: cursor, signal }) =>
      api('GET /jobs', {
        query: { ...filters, foldScans: filters.kind ? undefined : 'true', cursor, limit: 100 },
        signal,
      }),
    ...paged,
    staleTime: 0,
    refetchInterval: ({ state: { data } }) =>
      data?.pages[0]?.scans?.running || data?.pages[0]?.entries.some(isBusy) ? 2 * pollMs : false,
    select: (data) => ({ entries: joinPages(data), scans: data.pages[0]?.scans }),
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
