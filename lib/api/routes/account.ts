import { z } from 'zod';
import { Problem } from '@/lib/model/problem';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { meSchema, passwordSchema, signInSchema } from '@/lib/model/schemas/team';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { changePassword, withOwnPassword } from '@/lib/auth/passwords';
import { endSignIn, signInsOf } from '@/lib/auth/sign-ins';
import { confirmTotp } from '@/lib/auth/totp';
import { readUser } from '@/lib/auth/users';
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
    async ({ runtime, caller: { id, kind, name, email, access } }) => {
      const user = kind === 'user' ? await readUser(runtime.db, id) : undefined;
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
    async ({ runtime, caller, request, body, setCookies }) =>
      setCookies(await changePassword(runtime, caller, request.headers, body)),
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
    async ({ runtime, caller, query }) =>
      pageInMemory(await signInsOf(runtime.db, caller), ({ createdAt, id }) => createdAt + id, query),
  ),
  route(
    {
      method: 'delete',
      path: '/me/sign-ins/{id}',
      summary: 'End one of your sign-ins',
      needs: 'session',
      action: 'me.end-sign-in',
    },
    ({ runtime, caller, params }) => endSignIn(runtime.db, caller, params.id),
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
    async ({ runtime, caller, request: { headers }, body }) => {
      if ((await readUser(runtime.db, caller.id)).totp)
        throw new Problem('conflict', 'Two-step sign-in is on already.');
      const { reply } = await withOwnPassword(runtime, caller, headers, () =>
        runtime.auth.api.enableTwoFactor({ body: { ...body, method: 'totp' }, headers, returnHeaders: true }),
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
    async ({ runtime, caller, request, body, setCookies }) => {
      if ((await readUser(runtime.db, caller.id)).totp)
        throw new Problem('conflict', 'Two-step sign-in is on already.');
      setCookies(await confirmTotp(runtime, body.code, request.headers));
    },
  ),
  route(
    {
      method: 'post',
      path: '/me/totp/disable',
      summary: 'Turn TOTP off',
      needs: 'session',
      action: 'me.disable-totp',
      body: z.object({ password }),
    },
    async ({ runtime, caller, request: { headers }, body, setCookies }) => {
      const { cookies } = await withOwnPassword(runtime, caller, headers, () =>
        runtime.auth.api.disableTwoFactor({ body, headers, returnHeaders: true }),
      );
      setCookies(cookies);
    },
  ),
];
