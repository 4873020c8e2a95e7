import { z } from 'zod';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { route } from '../route';

const connectionSchema = z.object({
  id: z.string(),
  endpoint: z.string(),
  region: z.string(),
  provider: z.string(),
  providerLabel: z.string(),
});

export const connectionRoutes = [
  route(
    {
      method: 'get',
      path: '/connections',
      summary: 'List the connections',
      needs: 'console:manage',
      action: 'connection.list',
      query: z.object(pageQuery),
      reply: pageOf(connectionSchema),
    },
    async ({ runtime }) => ({
      entries: (await runtime.connections.all()).map(({ id, endpoint, region, providerId, provider }) => ({
        id,
        endpoint,
        region,
        provider: providerId,
        providerLabel: provider.label,
      })),
      cursor: null,
    }),
  ),
];
