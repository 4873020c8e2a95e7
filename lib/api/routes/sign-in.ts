import { z } from 'zod';
import { Problem } from '@/lib/model/problem';
import { displayNameSchema, emailSchema, meSchema, passwordSchema } from '@/lib/model/schemas/team';
import { createFirstAdmin, needsFirstAdmin, setupToken } from '@/lib/team/first-admin';
import { signIn, signOut } from '@/lib/team/passwords';
import { route } from '../route';

function setCookies(headers: Headers, cookies: string[]): void {
  for (const cookie of cookies) headers.append('set-cookie', cookie);
}

export const signInRoutes = [
  route(
    {
      method: 'get',
      path: '/me',
      summary: 'Who is calling, and what they may do',
      needs: 'sign-in',
      action: 'me.read',
      reply: meSchema,
    },
    ({ caller }) => caller,
  ),
  route(
    {
      method: 'post',
      path: '/sign-in',
      summary: 'Sign in with a password',
      needs: 'nothing',
      action: 'session.sign-in',
      records: 'outcome',
      body: z.object({ email: emailSchema, password: z.string().max(1024) }),
    },
    async ({ runtime, request, body, note, replyHeaders }) => {
      note({ actor: body.email });
      setCookies(replyHeaders, await signIn(runtime, body, request.headers));
    },
  ),
  route(
    {
      method: 'post',
      path: '/sign-out',
      summary: 'End this sign-in',
      needs: 'sign-in',
      action: 'session.sign-out',
      records: 'outcome',
    },
    async ({ runtime, request, replyHeaders }) =>
      setCookies(replyHeaders, await signOut(runtime, request.headers)),
  ),
  route(
    {
      method: 'get',
      path: '/setup',
      summary: 'Whether the first admin is still to be created',
      needs: 'nothing',
      action: 'setup.read',
      reply: z.object({ needed: z.boolean() }),
    },
    async ({ runtime }) => ({ needed: await needsFirstAdmin(runtime) }),
  ),
  route(
    {
      method: 'post',
      path: '/setup',
      summary: 'Create the first admin with the token of the set-up link, and sign in',
      needs: 'nothing',
      action: 'setup.create-admin',
      body: z.object({
        token: z.string().max(200),
        name: displayNameSchema,
        email: emailSchema,
        password: passwordSchema,
      }),
      reply: z.object({ email: z.string() }),
      creates: true,
    },
    async ({ runtime, request, body: { token, name, email, password }, note, replyHeaders }) => {
      if (!runtime.keyring.same(token, setupToken(runtime))) {
        throw new Problem(
          'forbidden',
          'This is not the set-up link. Use the one that Strata printed when it started.',
        );
      }
      if (!(await createFirstAdmin(runtime, { name, email, password }))) {
        throw new Problem('gone', 'The set-up link has been used. Sign in instead.');
      }
      note({ actor: email });
      setCookies(replyHeaders, await signIn(runtime, { email, password }, request.headers));
      return { email };
    },
  ),
];
