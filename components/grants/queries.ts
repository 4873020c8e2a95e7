/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import type { Page } from '@/lib/model/schemas/common';

/** The prefix of every query key for users, groups, grants and tokens, so that one invalidation refreshes them all. */
export const accessKey = ['team'];

/** Loads every page of a list. These lists grow only with the team, and the screens join them to each other. */
export const allPagesQuery = <Entry>(
  name: string,
  page: (cursor: string | undefined, signal: AbortSignal) => Promise<Page<Entry>>,
) =>
  queryOptions({
    queryKey: [...accessKey, name],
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
