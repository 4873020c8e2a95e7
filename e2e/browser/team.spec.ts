import { expect, test } from '../support/fixtures';
import { newToken, newUser } from '../support/people';
import { admin, storeKeys } from '../support/strata';
import { expectAccessible } from './support/accessible';
import {
  become,
  button,
  chooseFiles,
  chooseFromMenu,
  confirm,
  dialog,
  link,
  names,
  openTab,
  rowsOf,
  toast,
  tray,
} from './support/screen';

const items = (page, list: string) => page.getByRole('list', { name: list }).getByRole('listitem');

test('an invited user gets a folder through a group, walks down to it, and loses it at once', async ({
  page,
  browser,
  strata,
  bucket,
}) => {
  for (const key of ['top.txt', 'teams/a/mine.txt', 'teams/ab/theirs.txt', 'teams/list.txt'])
    await bucket.put(key, 'x');
  const email = `${bucket.name}@example.test`;
  const group = `Group ${bucket.name}`;
  await page.goto('/');
  await link(page, 'Team').click();
  await button(page, 'Invite').click();
  await dialog(page).getByLabel('Name').fill('Newcomer');
  await dialog(page).getByLabel('Email').fill(admin.email);
  await button(page, 'Create invitation').click();
  await expect(dialog(page).getByRole('alert')).toContainText('already');
  await dialog(page).getByLabel('Email').fill(email);
  await button(page, 'Create invitation').click();
  const invitation = await page.getByLabel('Invitation link').inputValue();
  await expectAccessible(page, 'invitation');
  await button(page, 'Done').click();
  await expect(page.getByRole('region', { name: 'Newcomer' })).toContainText('Invited');

  const guest = await (await browser.newContext()).newPage();
  await guest.clock.install();
  await guest.goto(invitation);
  await guest.getByLabel('New password').fill('a password of my own');
  await expectAccessible(guest, 'set password');
  await button(guest, 'Set password').click();
  await expect(guest.getByText('You have no access to storage yet')).toBeVisible();
  await expectAccessible(guest, 'no access');

  await button(page, 'New group').click();
  await dialog(page).getByLabel('Name').fill(group);
  await button(page, 'Create group').click();
  await button(page, 'Give access').click();
  await dialog(page).getByLabel('Editor').check();
  await dialog(page).getByLabel('Connection').selectOption(bucket.connection);
  await dialog(page).getByLabel('Bucket').fill(`${bucket.name}x`);
  await button(dialog(page), `Use ${bucket.name}`).click();
  await dialog(page).getByLabel('Prefix').fill(`/${bucket.name}/teams/b/../ a/`);
  await expect(dialog(page).getByRole('status')).toContainText(/bucket’s name.*Spaces.*“..”/);
  await expectAccessible(page, 'a slip in a grant');
  await button(dialog(page), 'Use teams/a/').click();
  await expect(dialog(page).getByLabel('Prefix')).toHaveValue('teams/a/');
  await dialog(page).getByLabel('Prefix').fill('/teams/');
  await expect(dialog(page).getByRole('status')).toContainText('A slash at the start');
  await expect(button(dialog(page), 'Give access')).toBeEnabled();
  await dialog(page).getByLabel('Prefix').fill('teams/a');
  await expect(button(dialog(page), 'Give access')).toHaveAccessibleDescription(/slash/);
  await dialog(page).getByLabel('Prefix').fill('teams/a/');
  await expectAccessible(page, 'grant form');
  await button(dialog(page), 'Give access').click();
  await expect(dialog(page)).toBeHidden();
  await button(page, 'Give access').click();
  await dialog(page).getByLabel('Editor').check();
  await dialog(page).getByLabel('Connection').selectOption(bucket.connection);
  await dialog(page).getByLabel('Bucket').fill(bucket.name);
  await dialog(page).getByLabel('Prefix').fill('teams/a/');
  await expect(button(dialog(page), 'Give access')).toHaveAccessibleDescription(/already has this grant/);
  await button(dialog(page), 'Cancel').click();
  await button(page, 'Add a member').click();
  await dialog(page)
    .getByLabel('User')
    .selectOption({ label: `Newcomer (${email})` });
  await button(dialog(page), 'Add').click();
  await expect(items(page, 'Members')).toContainText([email]);
  await expectAccessible(page, 'group');
  await link(page, 'Newcomer').click();
  await page.reload();
  await expect(items(page, 'Grants')).toContainText([`Through the group ${group}`]);
  await expectAccessible(page, 'user');

  const refusals = [];
  guest.on('response', (reply) => reply.status() === 403 && refusals.push(reply.url()));
  // The open page learns of the grant by itself, at its next check.
  await guest.clock.fastForward(10_000);
  await link(guest.getByRole('main'), bucket.name).click();
  await expect(names(guest)).toHaveText(['teams/']);
  await expect(button(guest, 'Upload')).toHaveAccessibleDescription(/You need the editor role/);
  await names(guest).click();
  await expect(names(guest)).toHaveText(['a/']);
  await names(guest).click();
  await expect(names(guest)).toHaveText(['mine.txt']);
  await chooseFiles(guest, { 'new.txt': 'uploaded' });
  await expect(tray(guest).getByRole('status')).toHaveText('1 uploaded');
  expect(await bucket.text('teams/a/new.txt')).toBe('uploaded');
  for (const name of ['Team', 'Audit']) {
    await link(guest, name).click();
    await expect(guest.getByRole('main')).toContainText(`${name}Only an admin can`);
  }
  expect(refusals).toEqual([]);

  const listing = `${strata.url}/api/v1/connections/${bucket.connection}/buckets/${bucket.name}/objects?prefix=teams/a/`;
  const status = async () => (await guest.request.get(listing)).status();
  await link(page, group).click();
  await page.getByRole('button', { name: /^Remove Editor on/ }).click();
  await expect.poll(status).toBe(403);
  await button(toast(page, 'Removed Editor'), 'Undo').click();
  await expect.poll(status).toBe(200);
  await button(page, 'Remove').click();
  await confirm(page, group, 'Remove group');
  expect(await status()).toBe(403);

  await guest.goto(invitation);
  await expect(guest.getByRole('heading', { name: 'This link no longer works' })).toBeVisible();
  await guest.context().close();
});

test.describe('on a phone', () => {
  test.use({ colorScheme: 'dark', viewport: { width: 390, height: 844 } });

  test('an admin renames, promotes, disables and removes a user, but not the last admin', async ({
    page,
    strata,
    api,
  }) => {
    const grant = { role: 'viewer', connection: 'local' };
    const person = await newUser(strata.url, [grant]);
    const token = await newToken(strata.url, [grant], person.api, { name: `Token ${person.id}` });
    const stored = async () => (await api.get(`/users/${person.id}`)).body;

    await page.goto('/team?tab=tokens');
    await button(rowsOf(page, 'Tokens').filter({ hasText: person.id }), 'Revoke').click();
    await expect(dialog(page)).toContainText(person.email);
    await button(page, 'Revoke token').click();
    await expect.poll(async () => (await token.api.get('/me')).status).toBe(401);

    await openTab(page, 'Users');
    await expectAccessible(page, 'users');
    await page.getByLabel('Find a user').fill(person.email);
    await expect(rowsOf(page, 'Users')).toHaveCount(1);
    await rowsOf(page, 'Users').getByRole('link').click();
    const main = page.getByRole('main');
    await chooseFromMenu(main, 'Rename');
    await dialog(page).getByLabel('Name').fill('<b>Renamed</b>');
    await button(dialog(page), 'Rename').click();
    await expect(page.getByRole('heading', { name: '<b>Renamed</b>' })).toBeVisible();
    await expectAccessible(page, 'user on a phone');
    await chooseFromMenu(main, 'Make admin');
    await expect.poll(stored).toMatchObject({ admin: true });
    await chooseFromMenu(main, 'Disable');
    await expect(button(page, 'Reset password')).toHaveAccessibleDescription('Enable this user first.');
    expect((await person.api.get('/me')).status).toBe(401);
    await chooseFromMenu(main, 'Enable');
    await expect.poll(stored).toMatchObject({ disabled: false });
    await chooseFromMenu(main, 'Remove user');
    await confirm(page, person.email, 'Remove user');
    expect(await stored()).toMatchObject({ code: 'not-found' });

    await page.getByLabel('Find a user').fill(admin.email);
    await page.getByRole('link', { name: admin.email }).click();
    await chooseFromMenu(main, 'Remove admin rights');
    await button(page, 'Remove my admin rights').click();
    await expect(dialog(page).getByRole('alert')).toContainText('This is the last admin');
  });
});

test('controls that a read-only connection or a role forbids stay in place, and say why', async ({
  page,
  strata,
  api,
  bucket,
}) => {
  await bucket.put('a.txt', 'one');
  await bucket.put('a.txt', 'two');
  const frozen = { id: 'frozen', endpoint: strata.storeEndpoint, region: 'us-east-1', readOnly: true };
  expect((await api.post('/connections', { json: { ...frozen, ...storeKeys } })).status).toBe(201);
  await page.goto(`/b/frozen/${bucket.name}?key=a.txt&tab=history`);
  for (const name of ['Upload', 'New folder', 'Delete', 'Restore']) {
    await expect(button(page, name)).toHaveAccessibleDescription('This connection is read-only.');
  }
  await api.delete('/connections/frozen');

  await become(
    page,
    strata.url,
    await newUser(strata.url, [{ role: 'viewer', connection: bucket.connection }]),
  );
  await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
  for (const name of ['Upload', 'New folder', 'Share', 'Delete', 'Restore']) {
    await expect(button(page, name)).toHaveAccessibleDescription(/You need the editor role/);
  }
  await expect(link(page, 'Team')).toHaveAccessibleDescription(/Only an admin/);
  await button(page, 'Delete').press('Enter');
  await expect(page.getByRole('tooltip')).toHaveText('You need the editor role to delete here.');
  expect(await bucket.text('a.txt')).toBe('two');
  await openTab(page, 'Activity');
  await expect(page.getByRole('tabpanel')).toHaveText(/You need the manager role/);
});
