import type { Caller } from '@/lib/auth/callers';
import { sortedPage } from '@/lib/browsing/sorted-lists';
import { type Search, searchCsv, searchPage, withEarlier } from '@/lib/indexing/search';
import { Problem } from '@/lib/model/problem';
import { idSchema, pageQuery, type PageRequest } from '@/lib/model/schemas/common';
import { searchFiltersSchema, type SearchPage, searchPageSchema } from '@/lib/model/schemas/search';
import { type Sorting, sortQuery } from '@/lib/model/schemas/sorting';
import type { Services } from '@/lib/services';
import { requireOn } from '../frame/authorise';
import { textDownload } from '../frame/content-reply';
import { bucketPath, route } from '../frame/route';

const anywhere = searchFiltersSchema.extend({
  connection: idSchema.optional(),
  bucket: idSchema.optional().describe('Goes with `connection`.'),
});

function requireScope(
  caller: Caller,
  { connection, bucket }: { connection?: string; bucket?: string },
): void {
  if (bucket !== undefined && connection === undefined)
    throw new Problem('invalid', '`bucket` goes with `connection`.');
  if (connection !== undefined) requireOn(caller, 'place:enter', { connection, bucket });
}

const listQuery = { ...pageQuery, ...sortQuery, sort: sortQuery.sort.unwrap().exclude(['name']).optional() };

async function resultPage(
  { services, caller, request }: { services: Services; caller: Caller; request: Request },
  query: Search & PageRequest & Sorting,
): Promise<SearchPage> {
  const search = (page: PageRequest): Promise<SearchPage> =>
    searchPage(services.connections, caller.access, query, page);
  if (!query.sort) return search(query);
  let facts: SearchPage = { entries: [], cursor: null, listed: 0, scannedAt: null, skipped: [] };
  const read = async (page: PageRequest): Promise<SearchPage> =>
    (facts = withEarlier(facts, await search(page)));
  const sorted = await sortedPage(services.db, { caller, query, signal: request.signal, read });
  return { ...facts, ...sorted };
}

export const searchRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/search`,
      summary:
        'Search a bucket: its index, or without one a live listing. A page ends after about a second, with or without hits',
      needs: 'place:enter',
      on: 'query.prefix',
      action: 'search.bucket',
      query: searchFiltersSchema.extend(listQuery),
      reply: searchPageSchema,
    },
    (call) => resultPage(call, { ...call.query, ...call.params }),
  ),
  route(
    {
      method: 'get',
      path: '/search',
      summary: 'Search every bucket that you may list. Buckets with an index come first',
      needs: 'sign-in',
      on: 'query.prefix',
      action: 'search.all',
      query: anywhere.extend(listQuery),
      reply: searchPageSchema,
    },
    (call) => {
      requireScope(call.caller, call.query);
      return resultPage(call, call.query);
    },
  ),
  route(
    {
      method: 'get',
      path: '/search/export',
      summary: 'Every hit of a search, as CSV',
      needs: 'sign-in',
      on: 'query.prefix',
      action: 'search.export',
      records: 'outcome',
      query: anywhere,
      reply: 'bytes',
    },
    ({ services, query, caller }) => {
      requireScope(caller, query);
      return textDownload('search.csv', searchCsv(services.connections, caller.access, query));
    },
  ),
];
