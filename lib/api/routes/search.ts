import type { Caller } from '@/lib/auth/callers';
import { searchCsv, searchPage } from '@/lib/indexing/search';
import { Problem } from '@/lib/model/problem';
import { idSchema, pageQuery } from '@/lib/model/schemas/common';
import { searchFiltersSchema, searchPageSchema } from '@/lib/model/schemas/search';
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
      query: searchFiltersSchema.extend(pageQuery),
      reply: searchPageSchema,
    },
    ({ services, params, query, caller }) =>
      searchPage(services.connections, caller.access, { ...query, ...params }, query),
  ),
  route(
    {
      method: 'get',
      path: '/search',
      summary: 'The same across all that you may list',
      needs: 'sign-in',
      on: 'query.prefix',
      action: 'search.all',
      query: anywhere.extend(pageQuery),
      reply: searchPageSchema,
    },
    ({ services, query, caller }) => {
      requireScope(caller, query);
      return searchPage(services.connections, caller.access, query, query);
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
