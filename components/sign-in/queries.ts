/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';

/** `failure` is the encrypted reason that a failed single sign-on returns with. */
export const signInMethodsQuery = (failure?: string) =>
  queryOptions({
    queryKey: ['sign-in', failure],
    queryFn: ({ signal }) => api('GET /sign-in', { query: { failure }, signal }),
  });

export const setupQuery = queryOptions({
  queryKey: ['setup'],
  queryFn: ({ signal }) => api('GET /setup', { signal }),
});
