import { infiniteQueryOptions, queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { joinPages, paged } from '@/lib/client/paging';

export const dashboardQuery = queryOptions({
  queryKey: ['dashboard'],
  queryFn: ({ signal }) => api('GET /dashboard', { signal }),
  staleTime: 0,
});

export const alertsQuery = infiniteQueryOptions({
  queryKey: ['dashboard', 'alerts'],
  queryFn: ({ pageParam: cursor, signal }) => api('GET /alerts', { query: { cursor, limit: 10 }, signal }),
  staleTime: 0,
  ...paged,
  select: joinPages,
});
