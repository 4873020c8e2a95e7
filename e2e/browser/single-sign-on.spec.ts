import { expect, type Page, test as base } from '@playwright/test';
import { absent, apiClient } from '../support/api-client';
import { admin, startStrata } from '../support/strata';
import { expectAccessible } from './support/accessible';
import { startIdentityProvider } from './support/identity-provider';
import { button, chooseFiles, dialog, link, signInWith, tray } from './support/screen';

const test = base.extend({
  settings: [{}, { option: true }],
  provider: async ({}, provide) => {
    const provider = await startIdentityProvider();
    await provide(provider);
    provider.stop();
  },
  strata: async ({ provider, settings }, provide) => {
    const strata = await startStrata({ env: { ...provider.env, ...settings } });
    await provide(strata);
    await strata.stop();
  },
  baseURL: ({ strata }, provide) => provide(strata.url),
  api: ({ strata }, provide) => provide(apiClient(strata.url)),
});

const sso = 'Continue with Example ID';
const alert = (page: Page) => page.getByRole('main').getByRole('alert');
const account = (page: Page) => page.getByRole('button', { name: /Account/ });
const person = (login: string, groups: string[] = []) => ({
  email: `${login}@example.test`,
  email_verified: true,
  name: login,
  groups,
});

async function logIn(page: Page, login: string, answer = 'Log in') {
  await page.getByLabel('Login').fill(login);
  await button(page, answer).click();
}

/** Without a path it starts on the sign-in page, where a refusal has left it already. */
async function signOn(page: Page, login: string, { path = '', answer = 'Log in' } = {}) {
  await page.context().clearCookies();
  if (path || new URL(page.url()).pathname !== '/sign-in') await page.goto(path || '/sign-in');
  await button(page, sso).click();
  await logIn(page, login, answer);
}

test('claims decide groups and admins, and whoever may not enter is told why', async ({
  page,
  provider,
  strata,
  api,
}) => {
  const userOf = async (login: string) =>
    (await api.all('/users')).find(({ email }) => email === `${login}@example.test`);

  await test.step('a provider that is down stops neither start-up nor passwords', async () => {
    await page.goto('/sign-in');
    await button(page, sso).click();
    await expect(alert(page)).toContainText(/identity provider at .* cannot be used.*503/);
    await expectAccessible(page, 'provider down');
    await signInWith(page, admin);
    await expect(account(page)).toContainText(admin.email);
    provider.serve(strata.url);
  });

  await test.step('a claim gives a group, and its loss takes the group away', async () => {
    await api.post('/connections/local/buckets', { json: { name: 'reports' } });
    const group = (await api.post('/groups', { json: { name: 'Analysts', claimValue: 'analysts' } })).body;
    await api.post('/grants', { json: { groupId: group.id, role: 'viewer', connection: 'local' } });
    provider.people.analyst = person('analyst', ['analysts', 'unmapped']);
    await signOn(page, 'analyst', { path: '/b/local/reports?prefix=a%2Bb+%C3%A9%2F' });
    await expect(page.getByText('This folder is empty.')).toBeVisible();
    expect(new URL(page.url()).searchParams.get('prefix')).toBe('a+b é/');
    expect(await userOf('analyst')).toMatchObject({
      signIn: 'sso',
      admin: false,
      groups: [{ name: 'Analysts', source: 'sso' }],
    });

    provider.people.analyst = person('analyst', ['strata-admins']);
    await signOn(page, 'analyst', { path: '/team' });
    await expect(button(page, 'Invite')).toBeVisible();
    expect(await userOf('analyst')).toMatchObject({ admin: true, groups: [] });

    provider.people.analyst = person('analyst');
    await signOn(page, 'analyst');
    await expect(page.getByText('You have no access to storage yet')).toBeVisible();
  });

  await test.step('refusals', async () => {
    await api.patch(`/users/${(await userOf('analyst')).id}`, { json: { disabled: true } });
    await api.post('/users', { json: { email: 'invited@example.test', name: 'Invited', admin: true } });
    provider.people.twin = { ...person('twin'), email: admin.email.toUpperCase() };
    provider.people.invited = person('invited');
    provider.people.unverified = { ...person('unverified'), email_verified: false };
    for (const [login, reason, answer] of [
      ['analyst', 'This account is disabled'],
      ['twin', 'Another account here has the same email'],
      ['invited', 'Another account here has the same email'],
      ['unverified', 'has not verified your email'],
      ['nameless', 'gave no email address'],
      ['analyst', 'did not let you in', 'Deny'],
    ]) {
      await signOn(page, login, { answer });
      await expect(alert(page)).toContainText(reason);
      expect((await page.request.get('/api/v1/me')).status()).toBe(401);
    }
    expect((await api.all('/users')).map(({ email, signIn }) => `${email} ${signIn}`)).toEqual([
      'admin@example.test password',
      'analyst@example.test sso',
      'invited@example.test invited',
    ]);
    await page.goto('/api/v1/sign-in/sso/callback?code=old&state=old');
    await expect(alert(page)).toContainText('This sign-in took too long');
    await page.goto('/sign-in?failure=Call+this+number');
    await expect(button(page, sso)).toBeVisible();
    await expect(alert(page)).toHaveCount(0);
  });

  const log = await api.all('/audit', { action: 'session.sign-in-sso' });
  expect(log.reverse().map(({ actor, outcome }) => `${actor} ${outcome}`)).toEqual([
    ...Array(3).fill('analyst@example.test ok'),
    ...['analyst', 'admin', 'invited', 'unverified'].map((name) => `${name}@example.test refused`),
    ...Array(3).fill('anonymous refused'),
  ]);
  expect(await api.all('/audit', { action: 'session.begin-sso', outcome: 'failed' })).toMatchObject([
    { detail: expect.stringContaining('503') },
  ]);
});

test.describe('with passwords switched off', () => {
  test.use({ settings: { STRATA_PASSWORD_SIGN_IN: 'off' } });

  test('there is no form, and a sign-in is renewed in a window of its own', async ({
    page,
    context,
    provider,
    strata,
    api,
  }) => {
    provider.serve(strata.url);
    provider.people.owner = person('owner', ['strata-admins']);
    provider.people.other = { ...person('other', ['strata-admins']), name: null };
    const content = '/connections/local/buckets/notes/content';
    await api.post('/connections/local/buckets', { json: { name: 'notes', versioning: true } });
    await api.put(content, { query: { key: 'a.txt' }, body: 'old', headers: absent });

    await page.goto('/sign-in');
    await expect(button(page, sso)).toBeVisible();
    await expect(page.getByLabel('Password')).toHaveCount(0);
    expect((await apiClient(strata.url, {}).post('/sign-in', { json: admin })).status).toBe(403);

    await signOn(page, 'owner', { path: '/b/local/notes?key=a.txt&tab=edit' });
    await page.getByRole('textbox', { name: 'Text' }).fill('my draft');
    const renewAs = async (login: string) => {
      const [popup] = await Promise.all([context.waitForEvent('page'), button(dialog(page), sso).click()]);
      await popup.getByLabel('Login').fill(login);
      await Promise.all([popup.waitForEvent('close'), button(popup, 'Log in').click({ noWaitAfter: true })]);
    };
    await context.clearCookies();
    await chooseFiles(page, { 'new.txt': 'uploaded' });
    await renewAs('other');
    await expect(dialog(page)).toContainText('now signed in as other@example.test');
    await expectAccessible(page, 'renewed as another');

    await context.clearCookies();
    await renewAs('owner');
    await expect(tray(page).getByRole('status')).toHaveText('1 uploaded');
    await button(page, 'Save').click();
    await expect
      .poll(async () => String((await api.get(content, { query: { key: 'a.txt' } })).bytes))
      .toBe('my draft');
    expect(await api.all('/audit', { actor: 'other@', bucket: 'notes' })).toEqual([]);

    await link(page, 'Team').click();
    await expect(button(page, 'Invite')).toHaveAccessibleDescription(/Password sign-in is switched off/);
  });
});
