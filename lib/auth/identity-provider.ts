import { AsyncLocalStorage } from 'node:async_hooks';
import { type Auth, betterAuth, type BetterAuthOptions } from 'better-auth';
import { genericOAuth } from 'better-auth/plugins/generic-oauth';
import { z } from 'zod';
import { Problem } from '@/lib/model/problem';
import { cookiesOf } from './auth';
import { type Claims, type ClaimSettings, emailOf, whyRefused } from './claims';

export interface OidcSettings extends ClaimSettings {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  label: string;
  scopes: string[];
  /** Where it is set, this value of the claim decides who is an admin. */
  adminValue?: string;
}

export const ssoCallbackPath = '/sign-in/sso/callback';
const providerId = 'sso';
const claimsSchema = z.looseObject({
  sub: z.string(),
  email: z.string().nullish(),
  name: z.string().nullish(),
});

/** `fetch` itself says only that it failed. Its cause names the address, the certificate or the proxy. */
function rootCause(error: NodeJS.ErrnoException): string | undefined {
  return error.cause instanceof Error ? rootCause(error.cause) : error.message || error.code;
}

async function fetchJson(url: string, headers?: Record<string, string>): Promise<unknown> {
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(10_000) }).catch(
    (error: Error) => {
      throw new Error(`The request to it failed: ${rootCause(error)}.`);
    },
  );
  if (!response.ok) throw new Error(`It answered ${response.status}.`);
  return response.json();
}

/**
 * The OIDC code flow with PKCE. It has a better-auth of its own, made on first use and sharing the sessions of the main
 * one, so that an identity provider that is down cannot hold up start-up or password sign-in.
 */
export class IdentityProvider {
  private auth?: Promise<Auth<BetterAuthOptions>>;
  private readonly seen = new AsyncLocalStorage<{ claims?: Claims }>();

  constructor(
    readonly settings: OidcSettings,
    private readonly sessions: BetterAuthOptions,
    private readonly publicUrl: string,
  ) {}

  async begin(next: string, headers: Headers): Promise<{ url: string; cookies: string[] }> {
    const body = { provider: providerId, callbackURL: this.publicUrl + next, disableRedirect: true };
    const call = (await this.ready()).api.signInSocial({ body, headers, returnHeaders: true });
    const { cookies, reply } = await cookiesOf(
      call,
      this.unusable('Its discovery document lacks what OIDC needs.'),
    ).catch((error: unknown) => {
      this.auth = undefined;
      throw error;
    });
    return { url: reply.url ?? '', cookies };
  }

  /** `failure` is better-auth's or the provider's code for what went wrong. */
  async finish(
    query: Record<string, string>,
    headers: Headers,
  ): Promise<{ failure?: string; next: string; cookies: string[]; claims?: Claims }> {
    const seen: { claims?: Claims } = {};
    const url = new URL(
      `/api/auth/callback/${providerId}?${new URLSearchParams(query).toString()}`,
      this.publicUrl,
    );
    const auth = await this.ready();
    const reply = await this.seen.run(seen, () => auth.handler(new Request(url, { headers })));
    const next = new URL(reply.headers.get('location') ?? '/api/auth/error', this.publicUrl);
    const failure =
      next.pathname === '/api/auth/error' ? (next.searchParams.get('error') ?? 'unknown') : undefined;
    return { failure, next: next.href, cookies: reply.headers.getSetCookie(), claims: seen.claims };
  }

  private unusable(cause: string): Problem {
    return new Problem(
      'provider-failed',
      `The identity provider at ${this.settings.issuer} cannot be used. ${cause}`,
    );
  }

  private ready(): Promise<Auth<BetterAuthOptions>> {
    return (this.auth ??= this.discover().catch((error: unknown) => {
      this.auth = undefined;
      throw this.unusable(
        error instanceof z.ZodError ? 'Its discovery document is not valid.' : (error as Error).message,
      );
    }));
  }

  private async discover(): Promise<Auth<BetterAuthOptions>> {
    const { issuer, clientId, clientSecret, scopes } = this.settings;
    const discoveryUrl = `${issuer}/.well-known/openid-configuration`;
    const discovered = z
      .object({
        userinfo_endpoint: z.string().optional(),
        token_endpoint_auth_methods_supported: z.array(z.string()).optional(),
      })
      .parse(await fetchJson(discoveryUrl));
    const basic =
      clientSecret &&
      (discovered.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true);
    const plugin = genericOAuth({
      config: [
        {
          providerId,
          discoveryUrl,
          clientId,
          clientSecret,
          scopes,
          pkce: true,
          authentication: basic ? 'basic' : 'post',
          requireIdTokenVerification: true,
          redirectURI: `${this.publicUrl}/api/v1${ssoCallbackPath}`,
          // A subject is unique only within its issuer, which an admin may change one day.
          accountSubject: ({ profile }) => `${issuer} ${String(profile.sub)}`,
          // better-auth has verified the ID token by now. It would stop there, but many providers give groups only in the user info.
          getUserInfo: async ({ idToken, accessToken }) => {
            if (!idToken) return null;
            const signed = claimsSchema.parse(
              JSON.parse(Buffer.from(idToken.split('.')[1] ?? '', 'base64url').toString()),
            );
            const { userinfo_endpoint: url } = discovered;
            const more = url
              ? claimsSchema.parse(await fetchJson(url, { authorization: `Bearer ${accessToken}` }))
              : signed;
            if (more.sub !== signed.sub) return null;
            const claims = { ...more, ...signed };
            Object.assign(this.seen.getStore() ?? {}, { claims });
            // Refusing here keeps better-auth from creating a user or a session.
            if (whyRefused(claims, this.settings)) return null;
            const email = emailOf(claims, this.settings);
            return {
              id: claims.sub,
              sub: claims.sub,
              email,
              name: claims.name || email,
              emailVerified: false,
            };
          },
        },
      ],
    });
    const noTokens = { accessToken: null, refreshToken: null, idToken: null };
    return betterAuth<BetterAuthOptions>({
      ...this.sessions,
      plugins: [plugin],
      // Linking by email would hand a local user's account to whoever can claim that address at the provider.
      account: { accountLinking: { enabled: false }, updateAccountOnSignIn: false },
      databaseHooks: {
        account: { create: { before: (account) => Promise.resolve({ data: { ...account, ...noTokens } }) } },
      },
    });
  }
}
