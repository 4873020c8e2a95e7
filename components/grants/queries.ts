/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- The options' inferred types tie each key to its data. */
import { queryOptions } from '@tanstack/react-query';
import type { Page } from '@/lib/model/schemas/common';

/** The start of every key about people, so that one change refreshes them all. */
export const teamKey = ['team'];

/** These lists are read whole: they are as long as a team is large, and the screens join them to each other. */
export const wholeList = <Entry>(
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
