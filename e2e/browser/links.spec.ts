import { expect, test } from '../support/fixtures';
import { button, chooseFromMenu, createPresignedUrl, historyRows } from './support/screen';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test(
  'a copied link downloads without signing in, for as long as was chosen',
  { tag: '@main-job' },
  async ({ page, bucket }) => {
    await bucket.put('a b+c.txt', 'shared');
    await page.goto(bucket.page({ key: 'a b+c.txt' }));
    await button(page, 'Share').click();
    await createPresignedUrl(page, '1 day');
    await expect(button(page, 'Copied')).toBeVisible();
    const url = new URL(await page.evaluate(() => navigator.clipboard.readText()));
    expect(url.searchParams.get('X-Amz-Expires')).toBe('86400');
    expect(await (await fetch(url)).text()).toBe('shared');
  },
);

test('a link to an earlier version is copied where there is no clipboard API, as on plain HTTP', async ({
  page,
  bucket,
}) => {
  await bucket.put('a.txt', 'earlier');
  await bucket.put('a.txt', 'current');
  await page.addInitScript(() => Object.defineProperty(navigator, 'clipboard', { value: undefined }));
  await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
  await chooseFromMenu(historyRows(page).nth(1), 'Share');
  await createPresignedUrl(page);
  await expect(button(page, 'Copied')).toBeVisible();
  await button(page, 'Close').click();

  await page.getByRole('main').getByRole('searchbox').press('Control+v');
  expect(await (await fetch(await page.getByRole('main').getByRole('searchbox').inputValue())).text()).toBe(
    'earlier',
  );
});
