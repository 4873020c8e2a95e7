import { z } from 'zod';
import { Problem } from '@/lib/model/problem';
import { route } from '../frame/route';

export const localStoreRoutes = [
  route(
    {
      method: 'get',
      path: '/local-store',
      summary: 'Read the local store’s endpoint and keys, for other S3 clients',
      needs: 'console:manage',
      action: 'local-store.read-keys',
      // These keys bypass every grant, so the audit log records who has seen them.
      records: 'intent',
      reply: z.object({
        endpoint: z.string(),
        region: z.string(),
        accessKeyId: z.string(),
        secretAccessKey: z.string(),
      }),
    },
    ({ services }) => {
      if (!services.localStore)
        throw new Problem('not-found', 'This Strata runs no local store. Set STRATA_STORE=on to start one.');
      return services.localStore;
    },
  ),
];
