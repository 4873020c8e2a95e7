import { queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';

export const webhookQuery = queryOptions({
  queryKey: ['webhook'],
  queryFn: ({ signal }) => api('GET /webhook', { signal }),
});
