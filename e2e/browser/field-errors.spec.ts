import type { Locator } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { button, dialog, panel } from './support/screen';

const tag = '@any-storage';

async function expectError(field: Locator, message: string | RegExp) {
  await expect(field).toHaveAccessibleDescription(message);
  await expect(field).toHaveAttribute('aria-invalid', 'true');
}

test('a bad price is explained at its field, and is not sent', { tag }, async ({ page, api }) => {
  const before = (await api.get('/rules')).body.prices;
  await page.goto('/rules');
  await expect(page).toHaveURL('/admin-settings');
  for (const [storageClass, price] of [
    ['STANDARD', '0.023'],
    ['DEEP ARCHIVE', '0.00099'],
  ]) {
    await button(page, 'Add a price').click();
    await page.getByLabel('Class').last().fill(storageClass);
    await page.getByLabel('Monthly price per GiB').last().fill(price);
  }
  const [good, bad] = [page.getByLabel('Class').nth(-2), page.getByLabel('Class').last()];
  await expectError(bad, 'Use letters, digits and underscores, such as STANDARD_IA.');
  await expect(good).not.toHaveAttribute('aria-invalid');
  await button(page, 'Save').click();
  await expect(bad).toBeFocused();
  await expectAccessible(page, 'a price with an error');
  expect((await api.get('/rules')).body.prices).toEqual(before);

  await bad.fill('standard');
  await expectError(bad, 'This storage class already has a price on this connection.');
  await bad.fill('DEEP_ARCHIVE');
  await expect(bad).not.toHaveAttribute('aria-invalid');
  await page.getByLabel('Maximum lifetime of a new link').fill('40000');
  await expectError(page.getByLabel('Maximum lifetime of a new link'), 'Give at most 36,500.');
});

test('an error from the server appears at the field that it names', { tag }, async ({ page, strata }) => {
  // The page and the server share their schemas, so the request is changed on its way to make the server refuse it.
  let change: object = { region: 'eu west', buckets: ['reports/2026'] };
  await page.route('**/api/v1/connections', (route) =>
    route.request().method() === 'POST'
      ? route.fallback({ postData: { ...route.request().postDataJSON(), ...change } })
      : route.fallback(),
  );
  const field = (label: string) => dialog(page).getByLabel(label, { exact: true });
  await page.goto('/connections');
  await button(page, 'Add connection').click();
  await field('Name').fill('backups');
  await field('Endpoint').fill(strata.url);
  await field('Access key').fill('BACKUPS');
  await field('Secret key').fill('not-a-real-key');
  const add = button(dialog(page), 'Add connection');
  await add.click();
  await expectError(field('Region'), 'Give a region such as us-east-1.');
  await expectError(field('Named buckets'), 'A prefix ends in a slash.');
  await expect(field('Region')).toBeFocused();
  // Its section was collapsed.
  await expect(field('Named buckets')).toBeVisible();
  await expect(dialog(page).getByRole('alert')).toBeHidden();
  await expectAccessible(page, 'errors from the server');

  change = { buckets: ['reports/2026'] };
  await field('Region').fill('eu-west-1');
  await expect(field('Region')).not.toHaveAttribute('aria-invalid');
  await add.click();
  await expect(field('Named buckets')).toBeFocused();

  // An error that names no field of the form stays above the buttons.
  change = { credentials: 'borrowed' };
  await field('Named buckets').fill('reports/2026/');
  await add.click();
  await expect(dialog(page).getByRole('alert')).toHaveText(
    'Credentials: Give one of these values: keys, ambient.',
  );
});

test('a lifecycle rule shows each error at its own field', { tag }, async ({ page, bucket }) => {
  await page.goto(`/b/${bucket.connection}/${bucket.name}/settings?name=lifecycle`);
  await button(page, 'Set it up').click();
  await page.getByLabel('Name', { exact: true }).fill('Old logs');
  await page.getByLabel('Days until objects expire').fill('20');
  await page.getByLabel('Days until old versions are deleted').fill('30');
  await page.getByLabel('Number of old versions to keep').fill('500');
  await button(page, 'Move objects to another storage class').click();
  const afterDays = page.getByLabel('Days until the move', { exact: true });
  await expectError(page.getByLabel('Number of old versions to keep'), /must be 1 to 100/);
  await expectError(afterDays, 'A transition must come before the expiration.');
  await expect(page.locator('[aria-invalid]')).toHaveCount(2);
  await expectAccessible(page, 'a lifecycle rule with errors');

  await page.getByLabel('Days until objects expire').fill('365');
  await page.getByLabel('Number of old versions to keep').fill('5');
  await expect(page.locator('[aria-invalid]')).toHaveCount(0);
  await expect(button(page, 'Review and save')).toBeEnabled();
});

test('the dialogs of an object show errors at their fields', { tag }, async ({ page, bucket }) => {
  await bucket.put('q3-report.csv', 'text', { ContentType: 'text/csv', Tagging: 'team=finance' });
  await page.goto(bucket.page({ key: 'q3-report.csv' }));
  await button(panel(page), 'Share').click();
  await dialog(page).getByLabel('Available from (optional)', { exact: true }).fill('2099-01-01T09:00');
  await expectError(
    dialog(page).getByLabel('Available from (optional)', { exact: true }),
    'The link must open before it expires.',
  );
  await expectAccessible(page, 'a share with an error');
  await button(dialog(page), 'Cancel').click();

  await button(panel(page), 'Edit details').click();
  await dialog(page).getByLabel('Expires').fill('soon');
  await dialog(page).getByLabel('Storage class').fill('STANDARD IA');
  await dialog(page).getByLabel('Value of tag 1').fill('R&D');
  await expectError(dialog(page).getByLabel('Expires'), /^Enter a date, such as/);
  await expectError(dialog(page).getByLabel('Storage class'), 'Give a class such as STANDARD_IA.');
  await expect(dialog(page).getByRole('group', { name: 'Tags' })).toHaveAccessibleDescription(
    /A tag holds only/,
  );
  await expectAccessible(page, 'details with errors');
  await button(dialog(page), 'Cancel').click();

  await button(page, 'More ways to upload').click();
  await page.getByRole('menuitem', { name: 'Upload with options' }).click();
  await dialog(page).getByText('Headers', { exact: true }).click();
  await dialog(page).getByLabel('Content-Disposition').fill('attachment; filename="a\u0007.csv"');
  await expectError(dialog(page).getByLabel('Content-Disposition'), /control character/);
  await expectAccessible(page, 'upload options with an error');
});

test('a token’s scope shows its error at its field', { tag }, async ({ page, bucket }) => {
  await page.goto('/account?tab=tokens');
  await button(page, 'New token').click();
  await dialog(page).getByLabel('Name').fill('Nightly backup');
  await dialog(page).getByLabel('Connection').selectOption(bucket.connection);
  await dialog(page).getByLabel('Prefix').fill('backups/');
  await expectError(dialog(page).getByLabel('Bucket'), 'Choose the bucket that the prefix is in.');
  await expectAccessible(page, 'a token with an error');
});

test.describe('in New York, with a 12-hour locale', () => {
  test.use({ timezoneId: 'America/New_York', locale: 'en-US' });

  test(
    'a time has one format, and says which offset is meant when the clocks change',
    { tag },
    async ({ page }) => {
      await page.goto('/audit?to=2026-07-03T18:05:09.250Z');
      await button(page, 'More filters').click();
      const before = dialog(page).getByLabel('Before', { exact: true });
      await expect(before).toHaveValue('3 Jul 2026, 14:05:09');
      await before.fill('yesterday');
      await button(page, 'Apply').click();
      await before.blur();
      await expectError(before, 'Enter a date and time such as 3 Dec 2026, 14:05.');
      await before.fill('8 Mar 2026, 02:30');
      await expect(dialog(page).getByRole('status')).toContainText(
        '8 Mar 2026, 03:30:00 UTC-4 is used instead',
      );
      await before.fill('2026-11-01 01:30');
      await expect(dialog(page).getByRole('status')).toContainText('The first one is used, at UTC-4');
      await expectAccessible(page, 'a repeated time');
      await button(page, 'Use UTC-5 instead').click();
      await button(page, 'Apply').click();
      await expect(page.getByText('1 Nov 2026, 01:30:00 UTC-5')).toBeVisible();
      expect(new URL(page.url()).searchParams.get('to')).toBe('2026-11-01T06:30:00.000Z');
    },
  );
});
