import { expect, test } from '../support/fixtures';
import { newUser, withTotp } from '../support/people';
import { expectAccessible } from './support/accessible';
import {
  become,
  bucketTab,
  button,
  chooseFromMenu,
  confirm,
  dialog,
  download,
  folderAction,
  historyRows,
  openTab,
  panel,
  rowsOf,
  toast,
} from './support/screen';

test.use({ timezoneId: 'Asia/Tokyo' });

const day = 86_400_000;
const inDays = (days: number) => new Date(Math.floor((Date.now() + days * day) / 60_000) * 60_000);
const inTokyo = (time: Date) => new Date(time.getTime() + 9 * 3_600_000).toISOString().slice(0, 16);

test(
  'a held version refuses deletion and says why, until the hold is lifted',
  { tag: '@main-job' },
  async ({ page, makeBucket, s3, backEnd }) => {
    if (backEnd.lacks.includes('object lock')) {
      const plain = await makeBucket();
      await plain.put('deed.txt', 'text');
      await page.goto(plain.page({ key: 'deed.txt', tab: 'protection' }));
      return expect(panel(page)).toContainText('This server has no object lock.');
    }
    const bucket = await makeBucket({ objectLock: true });
    const old = await bucket.put('deed.txt', 'old');
    const current = await bucket.put('deed.txt', 'current');
    const hold = async (version: string) =>
      (await bucket.head('deed.txt', version)).ObjectLockLegalHoldStatus;
    await page.goto(bucket.page({ key: 'deed.txt', tab: 'history' }));
    await chooseFromMenu(historyRows(page).nth(1), 'Retention and hold');
    await page.getByLabel('Reason').fill('Case 7');
    await button(page, 'Place hold').click();
    await expect(button(page, 'Delete version')).toHaveAccessibleDescription(/under legal hold/);
    expect((await s3.getObjectLegalHold(bucket.at('deed.txt', old))).LegalHold.Status).toBe('ON');
    expect(await hold(current)).not.toBe('ON');

    await openTab(page, 'History');
    await button(historyRows(page).nth(1), 'More actions').click();
    await expect(page.getByRole('menuitem', { name: /Delete version.*under legal hold/ })).toBeDisabled();
    await page.getByRole('menuitem', { name: 'Retention and hold' }).click();
    await button(page, 'Lift hold').click();
    await button(page, 'Delete version').click();
    await confirm(page, 'deed.txt', 'Delete permanently');
    expect((await bucket.history('deed.txt')).versions).toEqual([current]);
  },
);

test('governance retention extends freely, and gives way only to a bypass', async ({
  page,
  makeBucket,
  s3,
}) => {
  const bucket = await makeBucket({ objectLock: true });
  const version = await bucket.put('a.txt', 'text');
  const stored = async () => (await s3.getObjectRetention(bucket.at('a.txt', version))).Retention;
  await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
  const [soon, later] = [inDays(1), inDays(2)];
  await page.getByLabel('Keep until', { exact: true }).fill(inTokyo(soon));
  await button(page, 'Set retention').click();
  await expect(panel(page)).toContainText('Under governance retention');
  expect(await stored()).toEqual({ Mode: 'GOVERNANCE', RetainUntilDate: soon });

  await page.getByLabel('Keep until', { exact: true }).fill(inTokyo(later));
  await button(page, 'Extend retention').click();
  await expect.poll(stored).toMatchObject({ RetainUntilDate: later });
  await expect(button(page, 'Extend retention')).toBeEnabled();

  await page.getByLabel('Keep until', { exact: true }).fill(inTokyo(soon));
  await expect(button(page, 'Change retention')).toHaveAccessibleDescription(/an admin must bypass it/);
  await page.getByLabel('Bypass governance retention').check();
  await button(page, 'Change retention').click();
  await expect.poll(stored).toMatchObject({ RetainUntilDate: soon });

  await expect(panel(page)).toContainText(
    new RegExp(
      `can be deleted from \\d+ \\w+ \\d{4}, ${inTokyo(soon).slice(11, 16)}:00 UTC\\+9, or sooner by an admin`,
    ),
  );

  await expect(panel(page)).toContainText(/2[34] hours[^.]* left/);
  await button(page, 'Clear').click();
  await button(dialog(page), 'Bypass governance and clear').click();
  await expect(panel(page)).not.toContainText(/2[34] hours[^.]* left/);
  expect((await bucket.head('a.txt')).ObjectLockRetainUntilDate ?? new Date(0)).not.toEqual(soon);
  await button(toast(page, 'Cleared the retention'), 'Undo').click();
  await expect(panel(page)).toContainText(/2[34] hours[^.]* left/);

  await openTab(page, 'History');
  await chooseFromMenu(historyRows(page).first(), 'Delete version permanently');
  await expect(button(dialog(page), 'Delete permanently')).toHaveAccessibleDescription(
    /under governance retention until/,
  );
  await dialog(page).getByLabel('Bypass governance retention').check();
  await confirm(page, 'a.txt', 'Delete permanently');
  expect((await bucket.history('a.txt')).versions).toEqual([]);
});

test('a raise to compliance wants the name typed, and then binds the admin too', async ({
  page,
  makeBucket,
  s3,
}) => {
  const bucket = await makeBucket({ objectLock: true });
  const version = await bucket.put('a.txt', 'text');
  const until = inDays(0.02);
  const Retention = { Mode: 'GOVERNANCE', RetainUntilDate: inDays(0.01) };
  await s3.putObjectRetention({ ...bucket.at('a.txt', version), Retention });
  await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
  await page.getByLabel('Compliance').check();
  await page.getByLabel('Keep until', { exact: true }).fill(inTokyo(until));
  await button(page, 'Change to compliance').click();
  await expect(dialog(page)).toContainText(/minutes from now.*cannot be shortened or removed/);
  await confirm(page, 'a.txt', 'Lock version');
  expect((await s3.getObjectRetention(bucket.at('a.txt', version))).Retention).toEqual({
    Mode: 'COMPLIANCE',
    RetainUntilDate: until,
  });

  await page.getByLabel('Keep until', { exact: true }).fill(inTokyo(inDays(0.01)));
  await expect(button(page, 'Extend retention')).toHaveAccessibleDescription(/can only be extended/);
  await expect(button(page, 'Clear')).toHaveAccessibleDescription(/can only be extended/);
  await openTab(page, 'History');
  await button(page, 'More actions').click();
  await expect(page.getByRole('menuitem', { name: /Delete version.*Nobody can delete it/ })).toBeDisabled();
});

test('a bucket without object lock says so', async ({ page, bucket }) => {
  await bucket.put('a.txt', 'text');
  await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
  await expect(panel(page)).toContainText('This bucket has no object lock');
});

test('a folder is held in bulk, shows in the report, and is released by Undo', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ objectLock: true });
  await bucket.fill({ 'case/a.txt': 'a', 'case/b.txt': 'b', 'other.txt': 'c' });
  await page.goto(bucket.page({ prefix: 'case/' }));
  await folderAction(page, 'Legal hold');
  await page.getByLabel('Reason').fill('Case 7');
  await button(page, 'Review the plan').click();
  await expect(button(page, 'Start')).toBeEnabled();
  await button(page, 'Start').click();
  await expect(page.getByText('2 done, 0 skipped')).toBeVisible();
  const job = page.url();

  await page.goto(bucket.page());
  await bucketTab(page, 'Protection').click();
  await expect(button(page, 'Unprotected: 1')).toBeVisible();
  await button(page, 'Held: 2').click();
  await expect(rowsOf(page, 'Protection')).toHaveText([/case\/a.txtHeld/, /case\/b.txtHeld/]);
  await expectAccessible(page, 'the protection report');
  expect((await download(button(page, 'Export CSV'))).text).toMatch(/other\.txt,.*,unprotected/);

  await page.goto(job);
  await button(page, 'Undo').click();
  await expect(rowsOf(page, 'Rows')).toHaveText([/Lift hold.*To do/, /Lift hold.*To do/]);
  await expect(page.getByText('To review')).toBeVisible();
  expect((await bucket.head('case/a.txt')).ObjectLockLegalHoldStatus).toBe('ON');
  await button(page, 'Start').click();
  await expect(page.getByText('2 done, 0 skipped')).toBeVisible();
  expect((await bucket.head('case/a.txt')).ObjectLockLegalHoldStatus).toBe('OFF');

  const undo = page.url();
  await page.goto(job);
  await expect(page.getByText('Undone', { exact: true })).toBeVisible();
  await expect(button(page, 'Undo')).toBeDisabled();
  await page.getByRole('link', { name: 'A later job' }).click();
  await expect(page).toHaveURL(undo);
});

test(
  'an admin’s rules cap retention and ask for a code',
  { tag: '@any-storage' },
  async ({ page, strata, api, makeBucket }) => {
    const bucket = await makeBucket({ objectLock: true });
    await bucket.put('a.txt', 'text');
    const [admin, manager] = await Promise.all([
      newUser(strata.url, [], { admin: true }).then((user) => withTotp(strata.url, user)),
      newUser(strata.url, [{ role: 'manager', connection: bucket.connection }]),
    ]);
    try {
      await become(page, strata.url, admin);
      await page.goto('/admin-settings');
      await page.getByLabel('Maximum retention').fill('7');
      await page.getByLabel('Ask for an authenticator code').check();
      await button(page, 'Save').click();
      await expect(toast(page, 'Saved the admin settings')).toBeVisible();

      await become(page, strata.url, manager);
      await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
      await expect(button(page, 'Set retention')).toHaveAccessibleDescription(/more than 7 days/);

      await become(page, strata.url, admin);
      await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
      await chooseFromMenu(historyRows(page).first(), 'Delete version permanently');
      await page.getByLabel('Type a.txt to confirm').fill('a.txt');
      await button(page, 'Delete permanently').click();
      await page.getByLabel('Code', { exact: true }).fill('00000000');
      await button(page, 'Continue').click();
      await expect(page.getByText('The code is wrong')).toBeVisible();
      expect(await bucket.text('a.txt')).toBe('text');
      await page.getByLabel('Code', { exact: true }).fill(admin.freshCode());
      await button(page, 'Continue').click();
      await expect(toast(page, 'Permanently deleted the version')).toBeVisible();
      expect(await bucket.entryCount()).toBe(0);
    } finally {
      await api.patch('/rules', { json: { maxRetentionDays: null, codeToDestroy: false } });
      // Later tests share this console, and count on its having one admin.
      expect((await api.delete(`/users/${admin.id}`)).status).toBe(204);
    }
  },
);
