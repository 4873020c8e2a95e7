import { addGrant, listGrants, removeGrant } from '@/lib/auth/grants';
import { readGroup } from '@/lib/auth/groups';
import { readUser } from '@/lib/auth/users';
import type { Database } from '@/lib/db/database';
import { describeGrant } from '@/lib/model/access';
import { Problem } from '@/lib/model/problem';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import {
  type GrantHolder,
  grantHolderSchema,
  heldGrantSchema,
  newGrantSchema,
} from '@/lib/model/schemas/team';
import { route } from '../frame/route';

async function nameOfHolder(db: Database, { userId, groupId }: GrantHolder): Promise<string> {
  if (userId && !groupId) return (await readUser(db, userId)).email;
  if (groupId && !userId) return `the group ${(await readGroup(db, groupId)).name}`;
  throw new Problem('invalid', 'Give either userId or groupId.');
}

const needs = 'console:manage';

export const grantRoutes = [
  route(
    {
      method: 'get',
      path: '/grants',
      summary: 'List grants, all or those of one user or group',
      needs,
      action: 'grant.list',
      query: grantHolderSchema.extend(pageQuery),
      reply: pageOf(heldGrantSchema),
    },
    ({ services, query }) => listGrants(services.db, query),
  ),
  route(
    {
      method: 'post',
      path: '/grants',
      summary: 'Give a user or a group a role on a connection, a bucket or a prefix',
      needs,
      on: 'body.prefix',
      action: 'grant.add',
      body: newGrantSchema.safeExtend(grantHolderSchema.shape),
      reply: heldGrantSchema,
      creates: true,
    },
    async ({ services, body, audit }) => {
      const { connection, bucket } = body;
      audit.add({
        connection,
        bucket,
        detail: `Made ${await nameOfHolder(services.db, body)} ${describeGrant(body)}`,
      });
      await services.connections.get(connection);
      return addGrant(services, body);
    },
  ),
  route(
    {
      method: 'delete',
      path: '/grants/{id}',
      summary: 'Remove a grant, with effect at once',
      needs,
      action: 'grant.remove',
    },
    async ({ services, params, audit }) => {
      const grant = await removeGrant(services.db, params.id);
      const { connection, bucket, prefix } = grant;
      audit.add({
        connection,
        bucket,
        key: prefix,
        detail: `Took ${describeGrant(grant)} from ${await nameOfHolder(services.db, grant)}`,
      });
    },
  ),
];
