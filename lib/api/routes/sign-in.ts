import { z } from 'zod';
import { createFirstAdmin, needsFirstAdmin, setupToken } from '@/lib/auth/first-admin';
import { ssoCallbackPath } from '@/lib/auth/identity-provider';
import { redeemPasswordLink, userOfPasswordLink } from '@/lib/auth/password-links';
import { signIn, signOut, whyNoPasswords } from '@/lib/auth/passwords';
import { finishSingleSignOn, identityProviderOf } from '@/lib/auth/single-sign-on';
import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import { displayNameSchema, emailSchema, passwordSchema } from '@/lib/model/schemas/team';
import { route } from '../frame/route';

const token = z.string().max(200);
const redirect = (location: string): Response => new Response(null, { status: 303, headers: { location } });

export const signInRoutes = [
  route(
    {
      method: 'get',
      path: '/sign-in',
      summary: 'The ways to sign in. With `failure`, also why a single sign-on failed',
      needs: 'nothing',
      action: 'session.ways',
      query: z.object({ failure: z.string().max(4000).optional() }),
      reply: z.object({
        password: z.boolean(),
        sso: z.object({ label: z.string() }).nullable(),
        failure: z.string().optional(),
      }),
    },
    ({ services: { passwordSignIn, sso, keyring }, query }) => ({
      password: passwordSignIn,
      sso: sso ? { label: sso.settings.label } : null,
      failure: keyring.unseal<string>('sign-in failure', query.failure ?? ''),
    }),
  ),
  route(
    {
      method: 'post',
      path: '/sign-in',
      summary: 'Sign in with a password. Where a second step is due, the answer is 401 `code-required`',
      needs: 'nothing',
      action: 'session.sign-in',
      records: 'outcome',
      body: z.object({
        email: emailSchema,
        password: z.string().max(1024),
        code: z.string().max(40).optional(),
      }),
    },
    async ({ services, request, body, audit, setCookies }) => {
      audit.add({ actor: body.email });
      setCookies(await signIn(services, body, request.headers));
    },
  ),
  route(
    {
      method: 'post',
      path: '/sign-in/sso',
      summary: 'Begin a sign-in through the identity provider. Send the browser to `url`',
      needs: 'nothing',
      action: 'session.begin-sso',
      records: 'outcome',
      body: z.object({
        next: z
          .string()
          .max(8192)
          .regex(/^\/(?![/\\])\P{Cc}*$/u, 'Give a path of this console.')
          .default('/'),
      }),
      reply: z.object({ url: z.string() }),
    },
    async ({ services, request, body, setCookies }) => {
      const { url, cookies } = await identityProviderOf(services).begin(body.next, request.headers);
      setCookies(cookies);
      return { url };
    },
  ),
  route(
    {
      method: 'get',
      path: ssoCallbackPath,
      summary: 'Where the identity provider sends the browser back to',
      needs: 'nothing',
      action: 'session.sign-in-sso',
      records: 'outcome',
      query: z.object({}).catchall(z.string()),
      reply: 'redirect',
    },
    async ({ services, request, query, baseUrl, audit, setCookies }) => {
      try {
        const { next, cookies } = await finishSingleSignOn(services, query, request.headers, (actor) =>
          audit.add({ actor }),
        );
        setCookies(cookies);
        return redirect(next);
      } catch (error) {
        if (!isProblem(error)) throw error;
        audit.add({ outcome: 'refused', detail: error.message });
        // The message is encrypted, so that nobody can make a link that puts their own text on the sign-in page.
        return redirect(
          `${baseUrl}/sign-in?failure=${services.keyring.seal('sign-in failure', error.message.slice(0, 500))}`,
        );
      }
    },
  ),
  route(
    {
      method: 'post',
      path: '/sign-out',
      summary: 'End this sign-in',
      needs: 'session',
      action: 'session.sign-out',
      records: 'outcome',
    },
    async ({ services, request, setCookies }) => setCookies(await signOut(services, request.headers)),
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
    async ({ services }) => ({ needed: services.passwordSignIn && (await needsFirstAdmin(services)) }),
  ),
  route(
    {
      method: 'post',
      path: '/setup',
      summary: 'Create the first admin with the token of the set-up link, and sign in',
      needs: 'nothing',
      action: 'setup.create-admin',
      body: z.object({ token, name: displayNameSchema, email: emailSchema, password: passwordSchema }),
      reply: z.object({ email: z.string() }),
      creates: true,
    },
    async ({ services, request, body: { token, name, email, password }, audit, setCookies }) => {
      if (!services.keyring.same(token, setupToken(services))) {
        throw new Problem(
          'forbidden',
          'This is not the set-up link. Use the one that Strata printed when it started.',
        );
      }
      refuseIf('forbidden', whyNoPasswords(services));
      if (!(await createFirstAdmin(services, { name, email, password }))) {
        throw new Problem('gone', 'The set-up link has been used. Sign in instead.');
      }
      audit.add({ actor: email });
      setCookies(await signIn(services, { email, password }, request.headers));
      return { email };
    },
  ),
  route(
    {
      method: 'get',
      path: '/password-link',
      summary: 'Whom an invitation or a reset link is for',
      needs: 'nothing',
      action: 'password-link.read',
      query: z.object({ token }),
      reply: z.object({ name: z.string(), email: z.string(), invitation: z.boolean(), totp: z.boolean() }),
    },
    async ({ services, query }) => {
      const { name, email, totp, signIn: way } = await userOfPasswordLink(services, query.token);
      return { name, email, invitation: way === 'invited', totp };
    },
  ),
  route(
    {
      method: 'post',
      path: '/password-link',
      summary:
        'Set a password with an invitation or a reset link. It signs in, unless the user has a second step',
      needs: 'nothing',
      action: 'password-link.redeem',
      body: z.object({ token, password: passwordSchema }),
      reply: z.object({ signedIn: z.boolean() }),
    },
    async ({ services, request, body: { token, password }, audit, setCookies }) => {
      refuseIf('forbidden', whyNoPasswords(services));
      const { email } = await redeemPasswordLink(services, token, password);
      audit.add({ actor: email });
      try {
        setCookies(await signIn(services, { email, password }, request.headers));
        return { signedIn: true };
      } catch (error) {
        if (isProblem(error, 'code-required', 'rate-limited')) return { signedIn: false };
        throw error;
      }
    },
  ),
];
