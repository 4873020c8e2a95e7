import { expect, test } from '../support/fixtures';
import { button, chooseFromMenu, confirm, dialog, historyRows, openTab, panel } from './support/screen';

test.use({ timezoneId: 'Asia/Tokyo' });

const day = 86_400_000;
const inDays = (days: number) => new Date(Math.floor((Date.now() + days * day) / 60_000) * 60_000);
const inTokyo = (time: Date) => new Date(time.getTime() + 9 * 3_600_000).toISOString().slice(0, 16);

test(
  'a held version refuses deletion and says why, until the hold is lifted',
  { tag: '@main-job' },
  async ({ page, makeBucket, s3 }) => {
    const bucket = await makeBucket({ objectLock: true });
    const old = await bucket.put('deed.txt', 'old');
    const current = await bucket.put('deed.txt', 'current');
    const hold = async (version: string) =>
      (await bucket.head('deed.txt', version)).ObjectLockLegalHoldStatus;
    await page.goto(bucket.page({ key: 'deed.txt', tab: 'history' }));
    await chooseFromMenu(historyRows(page).nth(1), 'Retention and hold');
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
    await confirm(page, 'deed.txt', 'Delete for good');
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
  await page.getByLabel('Keep until').fill(inTokyo(soon));
  await button(page, 'Set retention').click();
  await expect(panel(page)).toContainText('Under governance retention');
  expect(await stored()).toEqual({ Mode: 'GOVERNANCE', RetainUntilDate: soon });

  await page.getByLabel('Keep until').fill(inTokyo(later));
  await button(page, 'Extend retention').click();
  await expect.poll(stored).toMatchObject({ RetainUntilDate: later });
  await expect(button(page, 'Extend retention')).toBeEnabled();

  await page.getByLabel('Keep until').fill(inTokyo(soon));
  await expect(button(page, 'Change retention')).toHaveAccessibleDescription(/an admin must bypass it/);
  await page.getByLabel('Bypass governance retention').check();
  await button(page, 'Change retention').click();
  await expect.poll(stored).toMatchObject({ RetainUntilDate: soon });

  await openTab(page, 'History');
  await chooseFromMenu(historyRows(page).first(), 'Delete version for good');
  await expect(button(dialog(page), 'Delete for good')).toHaveAccessibleDescription(
    /under governance retention until/,
  );
  await dialog(page).getByLabel('Bypass governance retention').check();
  await confirm(page, 'a.txt', 'Delete for good');
  expect((await bucket.history('a.txt')).versions).toEqual([]);
});

test('compliance retention wants the name typed, and then binds the admin too', async ({
  page,
  makeBucket,
  s3,
}) => {
  const bucket = await makeBucket({ objectLock: true });
  const version = await bucket.put('a.txt', 'text');
  const until = inDays(0.02);
  await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
  await page.getByLabel('Compliance').check();
  await page.getByLabel('Keep until').fill(inTokyo(until));
  await button(page, 'Set retention').click();
  await expect(dialog(page)).toContainText('cannot be shortened or removed');
  await confirm(page, 'a.txt', 'Lock version');
  expect((await s3.getObjectRetention(bucket.at('a.txt', version))).Retention).toEqual({
    Mode: 'COMPLIANCE',
    RetainUntilDate: until,
  });

  await page.getByLabel('Keep until').fill(inTokyo(inDays(0.01)));
  await expect(button(page, 'Extend retention')).toHaveAccessibleDescription(/can only be extended/);
  await openTab(page, 'History');
  await button(page, 'More actions').click();
  await expect(page.getByRole('menuitem', { name: /Delete version.*Nobody can delete it/ })).toBeDisabled();
});

test('a bucket without object lock says so', async ({ page, bucket }) => {
  await bucket.put('a.txt', 'text');
  await page.goto(bucket.page({ key: 'a.txt', tab: 'protection' }));
  await expect(panel(page)).toContainText('This bucket has no object lock');
});
