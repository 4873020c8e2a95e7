import { wholeList } from '@/components/grants/queries';
import { api } from '@/lib/client/api';

export const usersQuery = wholeList('users', (cursor, signal) =>
  api('GET /users', { query: { cursor }, signal }),
);
export const groupsQuery = wholeList('groups', (cursor, signal) =>
  api('GET /groups', { query: { cursor }, signal }),
);
export const grantsQuery = wholeList('grants', (cursor, signal) =>
  api('GET /grants', { query: { cursor }, signal }),
);
