import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startIdentityProvider } from '../browser/support/identity-provider';
import { apiClient } from '../support/api-client';
import { signInThroughProvider } from '../support/sso-client';
import { type Env, startStrata } from '../support/strata';

/** Returns a function that signs in with some claims, and gives the new user's email or the reason for a refusal. */
function consoleWith(env: Env) {
  let provider, strata;
  beforeAll(async () => {
    provider = await startIdentityProvider();
    strata = await startStrata({ env: { ...provider.env, STRATA_STORE: 'off', ...env } });
    provider.serve(strata.url);
  });
  afterAll(() => Promise.all([strata?.stop(), provider?.stop()]));
  return async (claims: object) => {
    const api = apiClient(strata.url);
    const login = `person-${Object.keys(provider.people).length}`;
    provider.people[login] = claims;
    const before = (await api.all('/users')).map(({ id }) => id);
    const outcome = await signInThroughProvider(strata.url, login);
    const added = (await api.all('/users')).filter(({ id }) => !before.includes(id));
    if (outcome.me) return added[0].email;
    expect([outcome.refusedAt, added]).toEqual(['/sign-in', []]);
    return (await api.all('/audit')).find(({ action }) => action === 'session.sign-in-sso').detail;
  };
}

const overage = { _claim_names: { groups: 'src1' }, _claim_sources: { src1: { endpoint: 'unused' } } };

describe('by default', () => {
  const signIn = consoleWith({});

  test('an unverified or missing email is refused, and the reason names the setting', async () => {
    expect(await signIn({ email: 'a@example.test', email_verified: false })).toMatch(
      /not verified.*STRATA_OIDC_ACCEPT_UNVERIFIED_EMAIL/,
    );
    expect(await signIn({ preferred_username: 'b@example.test' })).toMatch(
      /no email address.*STRATA_OIDC_EMAIL_FALLBACK_CLAIM/,
    );
  });

  test('too many groups are refused with that reason, unless the groups are given as well', async () => {
    expect(await signIn({ email: 'c@example.test', ...overage })).toMatch(/too many groups/);
    expect(await signIn({ email: 'c@example.test', hasgroups: true })).toMatch(/too many groups/);
    expect(await signIn({ email: 'c@example.test', hasgroups: true, groups: ['x'] })).toBe('c@example.test');
  });
});

describe('with the settings for Authentik and Entra ID', () => {
  const signIn = consoleWith({
    STRATA_OIDC_ACCEPT_UNVERIFIED_EMAIL: 'on',
    STRATA_OIDC_EMAIL_FALLBACK_CLAIM: 'preferred_username',
    STRATA_OIDC_GROUPS_CLAIM: 'roles',
  });

  test('an unverified email is accepted, but never takes over a local account', async () => {
    expect(await signIn({ email: 'a@example.test', email_verified: false })).toBe('a@example.test');
    expect(await signIn({ email: 'admin@example.test', email_verified: false })).toMatch(/same email/);
  });

  test('the fallback claim is used only without an email, and only if it is an address', async () => {
    expect(await signIn({ preferred_username: 'B@example.test' })).toBe('b@example.test');
    expect(await signIn({ email: 'c@example.test', preferred_username: 'd@example.test' })).toBe(
      'c@example.test',
    );
    expect(await signIn({ preferred_username: 'eve' })).toMatch(
      /neither in the claim email nor in preferred_username/,
    );
    expect(await signIn({ preferred_username: 'admin@example.test' })).toMatch(/same email/);
  });

  test('too many groups do not matter when another claim decides the memberships', async () =>
    expect(await signIn({ email: 'f@example.test', hasgroups: true, ...overage })).toBe('f@example.test'));
});
