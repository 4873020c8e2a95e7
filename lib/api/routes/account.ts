import { z } from 'zod';
import { changePassword, withOwnPassword } from '@/lib/auth/passwords';
import { endSignIn, signInsOf } from '@/lib/auth/sign-ins';
import { confirmTotp, hasTotp, unusedRecoveryCodes } from '@/lib/auth/totp';
import { readUser } from '@/lib/auth/users';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { Problem } from '@/lib/model/problem';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { meSchema, passwordSchema, signInSchema } from '@/lib/model/schemas/team';
import { route } from '../frame/route';

const password = z.string().max(1024);

export const accountRoutes = [
  route(
    {
      method: 'get',
      path: '/me',
      summary: 'Who is calling, and what they may do',
      needs: 'sign-in',
      action: 'me.read',
      reply: meSchema,
    },
    async ({ services, caller: { id, kind, name, email, access } }) => {
      const user = kind === 'user' ? await readUser(services.db, id) : undefined;
      const readOnly = access.readOnly.filter(
        (connection) => access.admin || access.grants.some((grant) => grant.connection === connection),
      );
      return {
        id,
        name,
        email,
        access: { ...access, readOnly },
        signIn: user?.signIn ?? ('token' as const),
        totp: user?.totp ?? false,
      };
    },
  ),
  route(
    {
      method: 'put',
      path: '/me/password',
      summary: 'Change your password, and end your other sign-ins',
      needs: 'session',
      action: 'me.change-password',
      body: z.object({ currentPassword: password, newPassword: passwordSchema }),
    },
    async ({ services, caller, request, body, setCookies }) =>
      setCookies(await changePassword(services, caller, request.headers, body)),
  ),
  route(
    {
      method: 'get',
      path: '/me/sign-ins',
      summary: 'Where you are signed in',
      needs: 'session',
      action: 'me.list-sign-ins',
      query: z.object(pageQuery),
      reply: pageOf(signInSchema),
    },
    async ({ services, caller, query }) =>
      pageInMemory(await signInsOf(services.db, caller), ({ createdAt, id }) => createdAt + id, query),
  ),
  route(
    {
      method: 'delete',
      path: '/me/sign-ins/{id}',
      summary: 'End one of your sign-ins',
      needs: 'session',
      action: 'me.end-sign-in',
    },
    ({ services, caller, params }) => endSignIn(services.db, caller, params.id),
  ),
  route(
    {
      method: 'post',
      path: '/me/totp',
      summary: 'Begin to set up TOTP. It takes effect once a code is confirmed',
      needs: 'session',
      action: 'me.begin-totp',
      body: z.object({ password }),
      reply: z.object({
        uri: z.string(),
        recoveryCodes: z.array(z.string()).describe('Each stands in for a code, once.'),
      }),
    },
    async ({ services, caller, request: { headers }, body }) => {
      if ((await readUser(services.db, caller.id)).totp)
        throw new Problem('conflict', 'Two-step sign-in is already on.');
      const { reply } = await withOwnPassword(services, caller, headers, () =>
        services.auth.api.enableTwoFactor({
          body: { ...body, method: 'totp' },
          headers,
          returnHeaders: true,
        }),
      );
      if (reply.method !== 'totp') throw new Error('better-auth set up another second step than TOTP.');
      return { uri: reply.totpURI, recoveryCodes: reply.backupCodes };
    },
  ),
  route(
    {
      method: 'post',
      path: '/me/totp/confirm',
      summary: 'Turn TOTP on with a first code',
      needs: 'session',
      action: 'me.confirm-totp',
      body: z.object({ code: z.string().max(40) }),
    },
    async ({ services, caller, request, body, setCookies }) => {
      if ((await readUser(services.db, caller.id)).totp)
        throw new Problem('conflict', 'Two-step sign-in is already on.');
      setCookies(await confirmTotp(services, body.code, request.headers));
    },
  ),
  route(
    {
      method: 'post',
      path: '/me/totp/disable',
      summary: 'Turn TOTP off, and end your other sign-ins',
      needs: 'session',
      action: 'me.disable-totp',
      body: z.object({ password }),
    },
    async ({ services, caller, request: { headers }, body, setCookies }) => {
      const others = (await signInsOf(services.db, caller)).filter(({ current }) => !current);
      const { cookies } = await withOwnPassword(services, caller, headers, () =>
        services.auth.api.disableTwoFactor({ body, headers, returnHeaders: true }),
      );
      setCookies(cookies);
      for (const { id } of others) await services.db.deleteFrom('session').where('id', '=', id).execute();
    },
  ),
  route(
    {
      method: 'get',
      path: '/me/recovery-codes',
      summary: 'How many of your recovery codes are unused',
      needs: 'session',
      action: 'me.read-recovery-codes',
      reply: z.object({ left: z.int() }),
    },
    async ({ services, caller: { id } }) => ({
      left: (await hasTotp(services.db, id)) ? (await unusedRecoveryCodes(services, id)).length : 0,
    }),
  ),
  route(
    {
      method: 'post',
      path: '/me/recovery-codes',
      summary: 'Replace your recovery codes. The new ones are given only now',
      needs: 'session',
      action: 'me.renew-recovery-codes',
      body: z.object({ password }),
      reply: z.object({ recoveryCodes: z.array(z.string()) }),
    },
    async ({ services, caller, request: { headers }, body }) => {
      if (!(await hasTotp(services.db, caller.id)))
        throw new Problem('conflict', 'Recovery codes are only for two-step sign-in, which is off.');
      const { reply } = await withOwnPassword(services, caller, headers, () =>
        services.auth.api.generateBackupCodes({ body, headers, returnHeaders: true }),
      );
      return { recoveryCodes: reply.backupCodes };
    },
  ),
];
