import { z } from 'zod';
import { whyForbidden } from '@/lib/model/access';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { pageInMemory } from '@/lib/model/walk-down';
import { route } from '../route';

const connectionSchema = z.object({
  id: z.string(),
  endpoint: z.string().optional().describe('For admins.'),
  region: z.string(),
  provider: z.string(),
  providerLabel: z.string(),
});

export const connectionRoutes = [
  route(
    {
      method: 'get',
      path: '/connections',
      summary: 'List the connections that you may open',
      needs: 'sign-in',
      action: 'connection.list',
      query: z.object(pageQuery),
      reply: pageOf(connectionSchema),
    },
    async ({ runtime, query, caller: { access } }) => {
      const entries = (await runtime.connections.all())
        .filter(({ id }) => whyForbidden(access, 'place:enter', { connection: id }) === undefined)
        .map(({ id, endpoint, region, providerId, provider }) => ({
          id,
          endpoint: access.admin ? endpoint : undefined,
          region,
          provider: providerId,
          providerLabel: provider.label,
        }));
      return pageInMemory(entries, ({ id }) => id, query);
    },
  ),
];
