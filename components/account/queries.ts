import { allPagesQuery } from '@/components/grants/queries';
import { api } from '@/lib/client/api';

export const signInsQuery = allPagesQuery('sign-ins', (cursor, signal) =>
  api('GET /me/sign-ins', { query: { cursor }, signal }),
);
