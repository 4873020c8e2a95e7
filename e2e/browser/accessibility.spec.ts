import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import {
  button,
  chooseFiles,
  dialog,
  historyRows,
  link,
  objectRows,
  openTab,
  panel,
  rowsOf,
  toast,
  tray,
} from './support/screen';

// Storage decides what a screen holds, and not its colours or its layout.
for (const [colorScheme, width, tag] of [
  ['light', 1440, undefined],
  ['dark', 390, '@any-storage'],
] as const) {
  test.describe(`${colorScheme}, ${width} px`, { tag }, () => {
    test.use({ colorScheme, viewport: { width, height: 844 } });

    test('every screen passes axe and fits the window', async ({ page, makeBucket }) => {
      const bucket = await makeBucket({ objectLock: true });
      for (const key of ['a.txt', 'gone.txt', 'folder/inner.txt']) await bucket.put(key, 'one');
      await bucket.remove('gone.txt');
      await bucket.remove('a.txt');
      await bucket.put('a.txt', 'two', { Metadata: { owner: 'ops' } });

      await page.goto('/sign-in');
      await button(page, 'Sign in').waitFor();
      await expectAccessible(page, 'sign-in');
      await page.goto('/');
      await button(page, 'Create bucket').first().waitFor();
      await expectAccessible(page, 'buckets');
      await button(page, 'Create bucket').first().click();
      await page.getByLabel('Name').fill('Bad');
      await expectAccessible(page, 'create bucket');

      await page.goto(bucket.page({ deleted: 'true' }));
      await chooseFiles(page, { 'a.txt': 'x', 'new.txt': 'x' });
      await dialog(page).waitFor();
      await expectAccessible(page, 'name taken');
      await button(page, 'Skip').click();
      await expect(tray(page).getByRole('status')).toHaveText('1 uploaded, 1 skipped');
      await expectAccessible(page, 'folder and tray');
      await button(page, 'Clear').click();

      await link(page, 'a.txt').click();
      await panel(page).getByText('ops').waitFor();
      await expectAccessible(page, 'details');
      await openTab(page, 'History');
      await expect(historyRows(page)).toHaveCount(3);
      await expectAccessible(page, 'history');
      await openTab(page, 'Edit');
      await page.getByRole('textbox', { name: 'Text' }).fill('mine');
      await bucket.put('a.txt', 'theirs');
      await button(page, 'Save').click();
      await button(page, 'Save the merge').waitFor();
      await expectAccessible(page, 'editor');
      await openTab(page, 'Activity');
      await rowsOf(page, 'Activity').first().waitFor();
      await expectAccessible(page, 'activity');
      await openTab(page, 'Protection');
      await page.getByLabel('Reason').fill('Case 7');
      await button(page, 'Place hold').click();
      await toast(page, 'Placed the legal hold').waitFor();
      await expectAccessible(page, 'protection');
    });
  });
}

test(
  'the list stays where it is when the panel opens beside it',
  { tag: '@any-storage' },
  async ({ page, makeBucket }) => {
    await page.setViewportSize({ width: 1440, height: 844 });
    const bucket = await makeBucket({ objectLock: true });
    await bucket.put('a.txt', 'one');
    await page.goto(bucket.page());
    await page.getByText('Object lock').waitFor();
    const top = async () => (await objectRows(page).boundingBox()).y;
    const before = await top();
    await link(page, 'a.txt').click();
    await panel(page).waitFor();
    expect(await top()).toBe(before);
  },
);
