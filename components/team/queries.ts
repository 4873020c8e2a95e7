/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import type { Page } from '@/lib/model/schemas/common';

/** The start of every key about people, so that one change refreshes them all. */
export const teamKey = ['team'];

/** These lists are read whole: they are as long as a team is large, and the screens join them to each other. */
const wholeList = <Entry>(
  name: string,
  page: (cursor: string | undefined, signal: AbortSignal) => Promise<Page<Entry>>,
) =>
  queryOptions({
    queryKey: [...teamKey, name],
    queryFn: async ({ signal }) => {
      const all: Entry[] = [];
      let cursor: string | undefined;
      do {
        const reply = await page(cursor, signal);
        all.push(...reply.entries);
        cursor = reply.cursor ?? undefined;
      } while (cursor);
      return all;
    },
  });

export const usersQuery = wholeList('users', (cursor, signal) =>
  api('GET /users', { query: { cursor }, signal }),
);
export const groupsQuery = wholeList('groups', (cursor, signal) =>
  api('GET /groups', { query: { cursor }, signal }),
);
export const grantsQuery = wholeList('grants', (cursor, signal) =>
  api('GET /grants', { query: { cursor }, signal }),
);
export const signInsQuery = wholeList('sign-ins', (cursor, signal) =>
  api('GET /me/sign-ins', { query: { cursor }, signal }),
);

export const tokensQuery = (whose: 'mine' | 'all') =>
  wholeList(`tokens:${whose}`, (cursor, signal) =>
    api('GET /tokens', { query: { cursor, all: whose === 'all' ? 'true' : undefined }, signal }),
  );
