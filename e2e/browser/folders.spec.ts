import pLimit from 'p-limit';
import { expect, test } from '../support/fixtures';
import {
  button,
  chooseFiles,
  confirm,
  dialog,
  link,
  names,
  objectRows,
  panel,
  scrollTo,
} from './support/screen';

test('folders open, filter and lead back, each with its own address', async ({ page, bucket }) => {
  for (const key of ['top.txt', 'a/one.txt', 'a/other.txt', 'a/two.txt', 'a/b/deep.txt'])
    await bucket.put(key, key);
  await page.goto(bucket.page());
  await expect(names(page)).toHaveText(['a/', 'top.txt']);
  await link(page, 'a/').click();
  await expect(names(page)).toHaveText(['b/', 'one.txt', 'other.txt', 'two.txt']);

  await page.getByRole('main').getByRole('searchbox').fill('o');
  await expect(names(page)).toHaveText(['one.txt', 'other.txt']);
  await page.reload();
  await expect(names(page)).toHaveText(['one.txt', 'other.txt']);
  await page.getByRole('main').getByRole('searchbox').fill('none');
  await button(page, 'Clear the filter').click();
  await expect(page.getByRole('main').getByRole('searchbox')).toHaveValue('');

  await link(page, 'b/').click();
  await expect(names(page)).toHaveText(['deep.txt']);
  await link(page.getByRole('navigation', { name: 'Path' }), bucket.name).click();
  await expect(names(page)).toHaveText(['a/', 'top.txt']);
  await page.goBack();
  await expect(names(page)).toHaveText(['deep.txt']);
  await link(page.getByRole('navigation', { name: 'Main' }), 'Home').click();
  await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  await page.goBack();
  await expect(names(page)).toHaveText(['deep.txt']);
});

test('a folder of more than a page scrolls to its end with few rows drawn, and keeps its place', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  const keys = Array.from({ length: 1050 }, (_, index) => `file-${String(index).padStart(4, '0')}`);
  await pLimit(16).map(keys, (key) => bucket.put(key, ''));
  await page.goto(bucket.page());
  await expect(names(page).first()).toHaveText('file-0000');
  await button(page, 'Name').click();
  await expect(names(page).first()).toHaveText('file-1049');
  await button(page, 'Name').click();
  await expect(names(page).first()).toHaveText('file-0000');
  await scrollTo(objectRows(page), link(page, 'file-1049'));
  await expect(page.getByText('1,050 objects')).toBeVisible();
  expect(await objectRows(page).count()).toBeLessThan(60);

  await page.reload();
  await expect(link(page, 'file-1049')).toBeInViewport();
});

test('a new folder is an empty object, which can be opened, deleted and uploaded to', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  await page.goto(bucket.page());
  await button(page, 'New folder').click();
  await dialog(page).getByLabel('Name').fill('k'.repeat(1024));
  await expect(dialog(page)).toContainText('The key is too long');
  await dialog(page).getByLabel('Name').fill('plans');
  await button(page, 'Create folder').click();
  await expect(names(page)).toHaveText(['plans/']);
  expect(await bucket.keys()).toEqual(['plans/']);

  await button(page, 'New folder').click();
  await dialog(page).getByLabel('Name').fill('plans');
  await button(page, 'Create folder').click();
  await expect(dialog(page).getByRole('alert')).toContainText('already exists');
  await button(page, 'Cancel').click();
  await expect(button(page, 'New folder')).toBeFocused();

  await link(page, 'plans/').click();
  await expect(page.getByText('This folder is empty')).toBeVisible();
  await link(page, 'Folder marker').click();
  await button(panel(page), 'Delete').click();
  await confirm(page, 'plans', 'Delete permanently');
  expect(await bucket.keys()).toEqual([]);

  await bucket.put('made-elsewhere/', '');
  await page.goto(bucket.page({ prefix: 'made-elsewhere/' }));
  await expect(page.getByText('This folder is empty')).toBeVisible();
  await chooseFiles(page, { 'a.txt': 'inside' });
  await expect(names(page)).toHaveText(['a.txt']);
  expect(await bucket.contents()).toEqual({ 'made-elsewhere/': '', 'made-elsewhere/a.txt': 'inside' });
});

test(
  'deleted objects and folders show on request, and can be undeleted',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    for (const key of ['gone.txt', 'here.txt', 'old/inside.txt']) await bucket.put(key, key);
    await bucket.remove('gone.txt');
    await bucket.remove('old/inside.txt');
    await page.goto(bucket.page());
    await expect(names(page)).toHaveText(['here.txt']);
    if (backEnd.lacks.includes('versioning')) return expect(page.getByLabel('Show deleted')).toBeHidden();

    await page.getByLabel('Show deleted').check();
    await expect(objectRows(page).filter({ hasText: 'Deleted' })).toHaveCount(2);
    await button(objectRows(page).filter({ hasText: 'gone.txt' }), 'Undelete').click();
    await expect(objectRows(page).filter({ hasText: 'Deleted' })).toHaveText([/old\//]);
    expect(await bucket.text('gone.txt')).toBe('gone.txt');
  },
);

test('the folder page loads within its JavaScript budget, and breaks no rule of its CSP', async ({
  page,
  bucket,
}) => {
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  await bucket.put('a.txt', 'text');
  await page.goto(bucket.page({ key: 'a.txt' }));
  await expect(link(panel(page), 'Download')).toBeVisible();
  const sizes = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .filter(({ name }) => /\.js\b/.test(name))
      .map((script) => script.encodedBodySize),
  );
  const gzipped = sizes.reduce((sum, size) => sum + size);
  expect(gzipped).toBeGreaterThan(0);
  expect(gzipped).toBeLessThan(300_000);
  expect(errors).toEqual([]);
});
