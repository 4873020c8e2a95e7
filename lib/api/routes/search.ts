import type { z } from 'zod';
import { searchCsv, searchPage } from '@/lib/indexing/search';
import { Problem } from '@/lib/model/problem';
import { idSchema, pageQuery, type PageRequest } from '@/lib/model/schemas/common';
import { searchFiltersSchema, type SearchPage, searchPageSchema } from '@/lib/model/schemas/search';
import type { Connections } from '@/lib/storage/connections';
import { bestKnownClock, onConsoleClock, withClocks } from '@/lib/storage/storage-clock';
import type { Caller } from '@/lib/team/callers';
import { demand } from '../admission';
import { textDownload } from '../content-reply';
import { bucketPath, route } from '../route';

const anywhere = searchFiltersSchema.extend({
  connection: idSchema.optional(),
  bucket: idSchema.optional().describe('Goes with `connection`.'),
});

function demandScope(caller: Caller, { connection, bucket }: { connection?: string; bucket?: string }): void {
  if (bucket !== undefined && connection === undefined)
    throw new Problem('invalid', '`bucket` goes with `connection`.');
  if (connection !== undefined) demand(caller, 'place:enter', { connection, bucket });
}

type Search = z.output<typeof anywhere>;

/** A search across buckets compares each server's own times, since one pair of limits cannot suit them all. */
async function onStorageClock(connections: Connections, search: Search): Promise<Search> {
  const { connection, bucket, after, before } = search;
  if (!connection || !bucket || !(after ?? before)) return search;
  const clock = await bestKnownClock(connections, { connection, bucket });
  return { ...search, after: after && clock.toStorage(after), before: before && clock.toStorage(before) };
}

async function findHits(
  connections: Connections,
  caller: Caller,
  search: Search & PageRequest,
): Promise<SearchPage> {
  const page = await searchPage(
    connections,
    caller.access,
    await onStorageClock(connections, search),
    search,
  );
  const hits = await withClocks(connections, page.entries);
  return { ...page, entries: hits.map(([hit, clock]) => onConsoleClock(clock, hit)) };
}

export const searchRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/search`,
      summary:
        'Search a bucket: its index, or without one a live listing. A page ends after about a second, with or without hits',
      needs: 'place:enter',
      action: 'search.bucket',
      query: searchFiltersSchema.extend(pageQuery),
      reply: searchPageSchema,
    },
    ({ runtime, params, query, caller }) => findHits(runtime.connections, caller, { ...query, ...params }),
  ),
  route(
    {
      method: 'get',
      path: '/search',
      summary: 'The same across all that you may list',
      needs: 'sign-in',
      action: 'search.all',
      query: anywhere.extend(pageQuery),
      reply: searchPageSchema,
    },
    ({ runtime, query, caller }) => {
      demandScope(caller, query);
      return findHits(runtime.connections, caller, query);
    },
  ),
  route(
    {
      method: 'get',
      path: '/search/export',
      summary: 'Every hit of a search, as CSV',
      needs: 'sign-in',
      action: 'search.export',
      records: 'outcome',
      query: anywhere,
      reply: 'bytes',
    },
    async ({ runtime: { connections }, query, caller }) => {
      demandScope(caller, query);
      return textDownload(
        'search.csv',
        searchCsv(connections, caller.access, await onStorageClock(connections, query)),
      );
    },
  ),
];
