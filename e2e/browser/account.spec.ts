import { apiClient, signedIn } from '../support/api-client';
import { expect, test } from '../support/fixtures';
import { newUser, totpCode } from '../support/people';
import { expectAccessible } from './support/accessible';
import {
  become,
  button,
  chooseFromMenu,
  dialog,
  download,
  expireSignInAt,
  link,
  openTab,
  rowsOf,
  signInWith,
} from './support/screen';

test('a second step guards signing in, renewing and resetting, until an admin turns it off', async ({
  page,
  context,
  strata,
  api,
  adminCookie,
}) => {
  const person = await newUser(strata.url);
  await context.clearCookies();
  await page.goto('/account?tab=security');
  await signInWith(page, person);
  await button(page, 'Set up').click();
  await dialog(page).getByLabel('Password').fill(person.password);
  await button(page, 'Continue').click();
  await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  const secret = await page.getByRole('textbox', { name: 'Secret' }).inputValue();
  const code = page.getByRole('textbox', { name: 'Code' });
  await code.fill(totpCode(secret, 9));
  await button(page, 'Turn on').click();
  await expect(dialog(page).getByRole('alert')).toContainText('The code is wrong');
  await expectAccessible(page, 'QR code');
  await code.fill(totpCode(secret));
  await button(page, 'Turn on').click();
  const recovery = (await download(link(page, 'Download'))).text.trim().split('\n');
  await expect(dialog(page).getByRole('listitem')).toHaveText(recovery);
  await expectAccessible(page, 'recovery codes');
  await button(page, 'Done').click();
  await expect(button(page, 'Turn off')).toBeVisible();

  await expireSignInAt(page, /\/v1\/tokens/);
  await openTab(page, 'Tokens');
  await dialog(page).getByLabel('Password').fill(person.password);
  await code.fill(recovery[0].toUpperCase());
  await button(dialog(page), 'Sign in').click();
  await expect(page.getByText('You have no tokens.')).toBeVisible();

  await context.clearCookies();
  await page.reload();
  await signInWith(page, person);
  await expect(code).toBeFocused();
  await expectAccessible(page, 'code step');
  await code.fill(totpCode(secret, 1));
  await code.press('Enter');
  await expect(page.getByText('You have no tokens.')).toBeVisible();

  await openTab(page, 'Security');
  await expect(page.getByText('9 left')).toBeVisible();
  await button(page, 'Renew').click();
  await dialog(page).getByLabel('Password').fill(person.password);
  await button(page, 'Create new codes').click();
  const renewed = await dialog(page).getByRole('listitem').first().textContent();
  await button(page, 'Done').click();
  await expect(page.getByText('10 left')).toBeVisible();

  const asAdmin = async () => {
    await become(page, strata.url, { api: { cookie: adminCookie } });
    await page.goto(`/team?user=${person.id}`);
  };
  await asAdmin();
  await button(page, 'Reset password').click();
  const reset = await page.getByLabel('Reset link').inputValue();
  await context.clearCookies();
  await page.goto(reset);
  await page.getByLabel('New password').fill('a password after the reset');
  await button(page, 'Set password').click();
  await code.fill(renewed);
  await page.getByLabel('Password').fill('a password after the reset');
  await button(page, 'Sign in').click();
  await expect(page.getByRole('button', { name: /Account/ })).toContainText(person.email);

  const cookie = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join('; ');
  const stillSignedIn = async () => (await apiClient(strata.url, { cookie }).get('/me')).status === 200;
  expect(await stillSignedIn()).toBe(true);
  await asAdmin();
  await chooseFromMenu(page.getByRole('main'), 'Turn off two-step sign-in');
  await button(page, 'Turn off').click();
  await expect.poll(async () => (await api.get(`/users/${person.id}`)).body.totp).toBe(false);
  await expect.poll(stillSignedIn).toBe(false);

  await page.goto(`/audit?category=sign-in&q=${person.email}`);
  await expect(
    rowsOf(page, 'Audit log').filter({ hasText: 'Entered the correct password' }).first(),
  ).toContainText('Done');
  await page.getByLabel('Outcome').selectOption('Refused');
  await expect(page.getByText('No entry matches')).toBeVisible();
});

test(
  'an admin sees and lifts a lock, and so does a reset link',
  { tag: '@any-storage' },
  async ({ page, context, strata }) => {
    const person = await newUser(strata.url);
    const json = { email: person.email, password: 'a wrong guess' };
    const lock = () =>
      Promise.all(Array.from({ length: 10 }, () => apiClient(strata.url, {}).post('/sign-in', { json })));
    await lock();
    await page.goto(`/team?user=${person.id}&filter=${person.email}`);
    await expect(rowsOf(page, 'Users')).toContainText('Locked');
    await expectAccessible(page, 'a locked user');
    await button(page, 'Unlock').click();
    await expect(rowsOf(page, 'Users')).not.toContainText('Locked');
    await signedIn(strata.url, person);

    await lock();
    await button(page, 'Reset password').click();
    const reset = await page.getByLabel('Reset link').inputValue();
    await context.clearCookies();
    await page.goto(reset);
    await page.getByLabel('New password').fill('a password after the reset');
    await button(page, 'Set password').click();
    await expect(page.getByRole('button', { name: /Account/ })).toContainText(person.email);
  },
);

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 } });

  test('a user sees their access, makes a token, ends a sign-in and changes their password', async ({
    page,
    strata,
    bucket,
  }) => {
    await bucket.put("it's/a.txt", 'x');
    const place = { connection: bucket.connection, bucket: bucket.name };
    const person = await newUser(strata.url, [{ role: 'editor', ...place, prefix: "it's/" }]);
    const elsewhere = await signedIn(strata.url, person);
    await become(page, strata.url, person);
    await page.goto('/');
    await button(page, 'Menu').click();
    await page.getByRole('button', { name: /Account/ }).click();
    await page.getByRole('menuitem', { name: 'Your account' }).click();
    await expect(page.getByRole('list', { name: 'Your access' })).toContainText(
      `${bucket.name} / it's/ Editor`,
    );
    await expectAccessible(page, 'my access');

    await openTab(page, 'Tokens');
    await button(page, 'New token').click();
    await dialog(page).getByLabel('Name').fill('Backup');
    await dialog(page).getByLabel('7 days').check();
    await dialog(page).getByLabel('Manager').check();
    await expect(button(page, 'Create token')).toHaveAccessibleDescription(/You are not Manager/);
    await dialog(page).getByLabel('Viewer').check();
    await button(page, 'Add another scope').click();
    await expectAccessible(page, 'new token');
    await button(page, 'Create token').click();
    const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
    const [, header, url] = /^curl -H 'Authorization: ([^']+)' \\\n {2}'([^']+)'$/.exec(
      await dialog(page).locator('pre').textContent(),
    );
    expect(await (await fetch(url, { headers: { authorization: header } })).json()).toMatchObject({
      entries: [{ key: "it's/a.txt" }],
    });
    const { access } = (await apiClient(strata.url, { authorization: `Bearer ${token}` }).get('/me')).body;
    expect(access.grants).toEqual([{ role: 'viewer', ...place, prefix: "it's/" }]);
    await expectAccessible(page, 'token shown');
    await button(page, 'Done').click();
    await expect(rowsOf(page, 'Tokens')).toHaveText([/Backup.*(in 7 d|\d+ \w{3})/]);
    await expectAccessible(page, 'my tokens');

    await openTab(page, 'Security');
    await button(page, 'Sign out').first().click();
    await expect.poll(async () => (await elsewhere.get('/me')).status).toBe(401);
    await expectAccessible(page, 'security');
    await button(page, 'Change').click();
    await page.getByLabel('Current password').fill('not my password');
    await page.getByLabel('New password').fill('a password that is new');
    await button(page, 'Change password').click();
    await expect(dialog(page).getByRole('alert')).toContainText('Your current password is wrong');
    await page.getByLabel('Current password').fill(person.password);
    await button(page, 'Change password').click();
    await expect(page.getByRole('list', { name: 'Your sign-ins' }).getByRole('listitem')).toHaveText([
      /This device/,
    ]);
    await signedIn(strata.url, { ...person, password: 'a password that is new' });
  });
});
