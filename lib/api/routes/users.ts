import { z } from 'zod';
import { issuePasswordLink } from '@/lib/auth/password-links';
import { whyNoPasswords } from '@/lib/auth/passwords';
import { liftLock } from '@/lib/auth/rate-limits';
import { removeTotp } from '@/lib/auth/totp';
import { changeUser, createUser, listUsers, readUser, removeUser } from '@/lib/auth/users';
import { refuseIf } from '@/lib/model/problem';
import { idSchema, pageOf, pageQuery, timeSchema } from '@/lib/model/schemas/common';
import { displayNameSchema, emailSchema, type User, userSchema } from '@/lib/model/schemas/team';
import type { Services } from '@/lib/services';
import { type Finder, type Found, route } from '../frame/route';

const linkSchema = z.object({
  url: z.string().describe('Shown once. Pass it on yourself.'),
  expiresAt: timeSchema,
});

const findUser: Finder<Found & { user: User }> = async ({ db }, { params }) => {
  const user = await readUser(db, params.id ?? '');
  return { user, about: user.email };
};

async function linkFor(services: Services, baseUrl: string, user: User): Promise<z.infer<typeof linkSchema>> {
  const { token, expiresAt } = await issuePasswordLink(services, user);
  return { url: `${baseUrl}/set-password?token=${token}`, expiresAt };
}

const needs = 'console:manage';
const oneUser = { needs, find: findUser } as const;

export const userRoutes = [
  route(
    {
      method: 'get',
      path: '/users',
      summary: 'List users by email',
      needs,
      action: 'user.list',
      query: z.object({ groupId: idSchema.optional(), ...pageQuery }),
      reply: pageOf(userSchema),
    },
    ({ services, query }) => listUsers(services.db, query),
  ),
  route(
    {
      method: 'post',
      path: '/users',
      summary: 'Invite a user. The link sets their password, once, within 7 days',
      needs,
      action: 'user.invite',
      body: z.object({ email: emailSchema, name: displayNameSchema, admin: z.boolean().optional() }),
      reply: userSchema.extend({ invitation: linkSchema }),
      creates: true,
    },
    async ({ services, body, baseUrl }) => {
      refuseIf('conflict', whyNoPasswords(services));
      const id = await createUser(services, body);
      if (body.admin) await changeUser(services, id, { admin: true });
      const user = await readUser(services.db, id);
      return { ...user, invitation: await linkFor(services, baseUrl, user) };
    },
  ),
  route(
    {
      ...oneUser,
      method: 'get',
      path: '/users/{id}',
      summary: 'One user',
      action: 'user.read',
      reply: userSchema,
    },
    ({ found }) => found.user,
  ),
  route(
    {
      ...oneUser,
      method: 'patch',
      path: '/users/{id}',
      summary: 'Rename, promote, demote, disable or enable a user',
      action: 'user.change',
      body: z.object({ name: displayNameSchema, admin: z.boolean(), disabled: z.boolean() }).partial(),
      reply: userSchema,
    },
    async ({ services, params, body }) => {
      await changeUser(services, params.id, body);
      return readUser(services.db, params.id);
    },
  ),
  route(
    {
      ...oneUser,
      method: 'delete',
      path: '/users/{id}',
      summary: 'Remove a user with their grants and tokens',
      action: 'user.remove',
    },
    ({ services, params }) => removeUser(services, params.id),
  ),
  route(
    {
      ...oneUser,
      method: 'post',
      path: '/users/{id}/password-link',
      summary: 'A new invitation, or a link that resets the password within a day. It withdraws the last one',
      action: 'user.password-link',
      reply: linkSchema,
      creates: true,
    },
    ({ services, found, baseUrl }) => linkFor(services, baseUrl, found.user),
  ),
  route(
    {
      ...oneUser,
      method: 'delete',
      path: '/users/{id}/totp',
      summary: 'Turn off TOTP for a user who lost their device, and end their sign-ins',
      action: 'user.remove-totp',
    },
    ({ services, params }) => removeTotp(services.db, params.id),
  ),
  route(
    {
      ...oneUser,
      method: 'delete',
      path: '/users/{id}/lock',
      summary: 'Lift the lock that too many wrong passwords or codes have put on a user',
      action: 'user.unlock',
    },
    ({ services, found }) => liftLock(services.db, found.user),
  ),
];
