import { queryOptions } from '@tanstack/react-query';
import { accessKey, allPagesQuery } from '@/components/grants/queries';
import { api } from '@/lib/client/api';

export const signInsQuery = allPagesQuery('sign-ins', (cursor, signal) =>
  api('GET /me/sign-ins', { query: { cursor }, signal }),
);

export const recoveryCodesQuery = queryOptions({
  queryKey: [...accessKey, 'recovery-codes'],
  queryFn: ({ signal }) => api('GET /me/recovery-codes', { signal }),
});
