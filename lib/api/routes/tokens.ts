import { z } from 'zod';
import { createToken, listTokens, revokeToken } from '@/lib/auth/tokens';
import { flagSchema, pageOf, pageQuery, timeSchema } from '@/lib/model/schemas/common';
import { displayNameSchema, newGrantSchema, tokenSchema } from '@/lib/model/schemas/team';
import { route } from '../frame/route';

const needs = 'token-owner';

export const tokenRoutes = [
  route(
    {
      method: 'get',
      path: '/tokens',
      summary: 'List your tokens',
      needs,
      action: 'token.list',
      query: z.object({ all: flagSchema.describe('Everyone’s. For admins.'), ...pageQuery }),
      reply: pageOf(tokenSchema),
    },
    ({ services, caller, query, requirePermission }) => {
      if (query.all) requirePermission('console:manage');
      return listTokens(services.db, query.all ? undefined : caller.id, query);
    },
  ),
  route(
    {
      method: 'post',
      path: '/tokens',
      summary: 'Make a token. It is shown once, and never has more than its owner has at the time of use',
      needs,
      action: 'token.create',
      body: z.object({
        name: displayNameSchema,
        grants: z.array(newGrantSchema).min(1, 'Give at least one grant.').max(100),
        expiresAt: timeSchema.optional().describe('In 90 days, unless given.'),
      }),
      reply: z.object({ id: z.string(), token: z.string(), expiresAt: timeSchema }),
      creates: true,
    },
    async ({ services, caller, body }) => {
      if (caller.access.admin)
        for (const { connection } of body.grants) await services.connections.get(connection);
      return createToken(services.db, caller, body);
    },
  ),
  route(
    {
      method: 'delete',
      path: '/tokens/{id}',
      summary: 'Revoke a token: your own, or as an admin anyone’s',
      needs,
      action: 'token.revoke',
    },
    async ({ services, caller, params, audit }) =>
      audit.add({ detail: await revokeToken(services.db, caller, params.id) }),
  ),
];
