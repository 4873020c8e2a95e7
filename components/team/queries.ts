import { allPagesQuery } from '@/components/grants/queries';
import { api } from '@/lib/client/api';

export const usersQuery = allPagesQuery('users', (cursor, signal) =>
  api('GET /users', { query: { cursor }, signal }),
);
export const groupsQuery = allPagesQuery('groups', (cursor, signal) =>
  api('GET /groups', { query: { cursor }, signal }),
);
export const grantsQuery = allPagesQuery('grants', (cursor, signal) =>
  api('GET /grants', { query: { cursor }, signal }),
);
