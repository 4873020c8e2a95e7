import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { newUser } from '../support/people';
import { expectAccessible } from './support/accessible';
import {
  become,
  button,
  chooseFromMenu,
  dialog,
  link,
  names,
  objectRows,
  panel,
  toast,
} from './support/screen';

const row = (page: Page, name: string) => objectRows(page).filter({ has: link(page, name) });
const submit = (page: Page, action: string) => button(dialog(page), action).click();

test(
  'a file is renamed, moved and deleted without leaving its folder',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    await bucket.fill({ 'docs/a.txt': 'a', 'docs/b.txt': 'b', 'old/2025/c.txt': 'c' });
    await page.goto(bucket.page({ prefix: 'docs/', key: 'docs/a.txt' }));
    await chooseFromMenu(row(page, 'a.txt'), 'Rename');
    await dialog(page).getByLabel('New name').fill('b.txt');
    await submit(page, 'Rename');
    await expect(dialog(page).getByRole('alert')).toContainText('b.txt already exists there');
    await dialog(page).getByLabel('New name').fill('z.txt');
    await submit(page, 'Rename');
    await expect(toast(page, 'Renamed a.txt to z.txt')).toBeVisible();
    await expect(panel(page).getByRole('heading', { level: 2 })).toHaveText('z.txt');
    expect(await bucket.contents('docs/')).toEqual({ 'docs/b.txt': 'b', 'docs/z.txt': 'a' });

    await chooseFromMenu(row(page, 'z.txt'), 'Move');
    await button(dialog(page), 'old').click();
    await button(dialog(page), '2025').click();
    await expect(dialog(page).getByLabel('Destination folder')).toHaveValue('old/2025/');
    await expectAccessible(page, 'the folder tree');
    await submit(page, 'Move');
    await expect(names(page)).toHaveText(['b.txt']);
    expect(await bucket.text('old/2025/z.txt')).toBe('a');
    await button(toast(page, 'Moved z.txt to old/2025/'), 'Undo').click();
    await expect(names(page)).toHaveText(['b.txt', 'z.txt']);
    expect(await bucket.keys()).toEqual(['docs/b.txt', 'docs/z.txt', 'old/2025/c.txt']);

    await chooseFromMenu(row(page, 'b.txt'), 'Delete');
    if (backEnd.lacks.includes('versioning')) {
      await expect(button(dialog(page), 'Review the plan')).toBeVisible();
      return expect(await bucket.text('docs/b.txt')).toBe('b');
    }
    await expect(names(page)).toHaveText(['z.txt']);
    await button(toast(page, 'Deleted b.txt'), 'Undo').click();
    await expect(names(page)).toHaveText(['b.txt', 'z.txt']);
    expect(await bucket.text('docs/b.txt')).toBe('b');
  },
);

test(
  'taken names are asked about, and work that is large or permanent stops at its plan',
  { tag: '@any-storage' },
  async ({ page, bucket, makeBucket }) => {
    const plain = await makeBucket({ versioning: false });
    await plain.put('a.txt', 'only copy');
    const many = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`many/${index}.txt`, '']));
    await bucket.fill({ 'a.txt': 'new', 'b.txt': 'b', 'in/a.txt': 'old', ...many });
    await page.goto(bucket.page());
    const copyBoth = async () => {
      for (const name of ['a.txt', 'b.txt']) await page.getByLabel(`Select ${name}`).check();
      await button(page, 'More').click();
      await page.getByRole('menuitem', { name: 'Copy' }).click();
    };
    await copyBoth();
    await dialog(page).getByLabel('Destination folder').fill('in');
    await submit(page, 'Copy');
    await expect(dialog(page).getByRole('alert')).toContainText('a.txt already exists there');
    expect(await bucket.keys('in/')).toEqual(['in/a.txt']);
    await dialog(page).getByLabel('Replace').check();
    await submit(page, 'Copy');
    await expect(toast(page, 'Copied 2 objects to in/')).toBeVisible();
    expect(await bucket.contents('in/')).toEqual({ 'in/a.txt': 'new', 'in/b.txt': 'b' });
    await button(toast(page, 'Copied 2'), 'Undo').click();
    await expect(toast(page, 'Undone')).toBeVisible();
    expect(await bucket.contents('in/')).toEqual({ 'in/a.txt': 'old' });

    await copyBoth();
    await dialog(page).getByLabel('Bucket', { exact: true }).fill(plain.name);
    await dialog(page).getByLabel('Replace').check();
    await submit(page, 'Copy');
    await expect(button(page, 'Start')).toBeVisible();
    expect(await plain.contents()).toEqual({ 'a.txt': 'only copy' });

    await page.goBack();
    await chooseFromMenu(row(page, 'many/'), 'Delete');
    await expect(button(page, 'Start')).toBeVisible();
    expect(await bucket.keys('many/')).toHaveLength(101);
  },
);

test(
  'an editor of one prefix is warned of typing mistakes, and can still use the exact key',
  { tag: '@any-storage' },
  async ({ page, strata, bucket }) => {
    await bucket.fill({ 'team/q3/a.txt': 'a', 'team/q3/notes/n.txt': 'n', 'secret/s.txt': 's' });
    const grant = { role: 'editor', connection: bucket.connection, bucket: bucket.name, prefix: 'team/' };
    await become(page, strata.url, await newUser(strata.url, [grant]));
    await page.goto(bucket.page({ prefix: 'team/q3/' }));
    const corrects = async (field: string, typed: string, warning: string, offer: string, value: string) => {
      await dialog(page).getByLabel(field, { exact: true }).fill(typed);
      await expect(dialog(page).getByRole('status')).toContainText(warning);
      await button(dialog(page), offer).click();
      await expect(dialog(page).getByLabel(field, { exact: true })).toHaveValue(value);
    };

    await chooseFromMenu(row(page, 'a.txt'), 'Move');
    await expect(dialog(page).getByRole('list', { name: 'Folders' })).toContainText('notes');
    await expect(dialog(page).getByRole('list', { name: 'Folders' })).not.toContainText('secret');
    await corrects('Bucket', bucket.name.slice(1), 'lists no bucket', `Use ${bucket.name}`, bucket.name);
    await corrects('Destination folder', '/team/', 'slash at the start', 'Use team/', 'team/');
    await corrects('Destination folder', `${bucket.name}/team/`, 'bucket’s name', 'Use team/', 'team/');
    await submit(page, 'Cancel');

    await button(page, 'New folder').click();
    await dialog(page).getByLabel('Name').fill('notes');
    await expect(dialog(page)).toContainText('The folder notes already exists.');
    await dialog(page).getByLabel('Name').fill('drafts ');
    await expect(dialog(page).getByRole('status')).toContainText('Spaces at the start or end');
    await submit(page, 'Create folder');
    await expect(toast(page, 'Created the folder')).toBeVisible();

    await chooseFromMenu(row(page, 'a.txt'), 'Rename');
    await corrects('New name', 'notes/', 'look like a folder', 'Use notes/a.txt', 'notes/a.txt');
    await corrects('New name', 'notes', 'already exists', 'Use notes/a.txt', 'notes/a.txt');
    await corrects('New name', '../b.txt', 'does not follow', 'Use b.txt in team/', 'b.txt');
    await submit(page, 'Rename');
    await expect(toast(page, 'Moved a.txt to team/b.txt')).toBeVisible();
    expect(await bucket.keys('team/')).toEqual(['team/b.txt', 'team/q3/drafts /', 'team/q3/notes/n.txt']);
  },
);

test(
  'a form is sent once, however fast it is submitted again',
  { tag: '@any-storage' },
  async ({ page, api, bucket }) => {
    await bucket.put('a.txt', 'a');
    await page.goto(bucket.page({ key: 'a.txt' }));
    await button(panel(page), 'Share').click();
    const sent = [];
    page.on('request', (request) => request.method() === 'POST' && sent.push(request.url()));
    await button(dialog(page), 'Create and copy link').evaluate(({ form }: HTMLButtonElement) => {
      for (let round = 0; round < 3; round++) form.requestSubmit();
    });
    await expect(dialog(page).getByLabel('Link', { exact: true })).toBeVisible();
    expect(sent).toHaveLength(1);
    expect((await api.all('/shares')).filter((share) => share.bucket === bucket.name)).toHaveLength(1);
  },
);

test('after a conflict, Edit details reloads and keeps what was typed', async ({ page, bucket }) => {
  await bucket.put('a.csv', 'one', { ContentType: 'text/csv', Metadata: { run: '7' } });
  await page.goto(bucket.page({ key: 'a.csv' }));
  await button(panel(page), 'Edit details').click();
  await dialog(page).getByLabel('Cache-Control').fill('max-age=60');
  await bucket.put('a.csv', 'two', { ContentType: 'text/csv', Metadata: { run: '8' } });
  await submit(page, 'Save');
  await expect(dialog(page).getByRole('alert')).toContainText('was changed while you were editing');
  await expect(dialog(page).getByLabel('Value of metadata 1')).toHaveValue('8');
  await expect(dialog(page).getByLabel('Cache-Control')).toHaveValue('max-age=60');
  await submit(page, 'Save');
  await expect(toast(page, 'Changed the details')).toBeVisible();
  expect([await bucket.text('a.csv'), await bucket.head('a.csv')]).toMatchObject([
    'two',
    { CacheControl: 'max-age=60', Metadata: { run: '8' } },
  ]);
});

test('a warning stays readable under later successes', { tag: '@any-storage' }, async ({ page, bucket }) => {
  await bucket.fill({ 'a.txt': '', 'b.txt': '', 'c.txt': '', 'd.txt': '', 'in/a.txt': '' });
  await page.goto(bucket.page());
  await row(page, 'a.txt').dragTo(row(page, 'in/'));
  for (const name of ['b.txt', 'c.txt', 'd.txt']) {
    await chooseFromMenu(row(page, name), 'Delete');
    await expect(toast(page, `Deleted ${name}`)).toBeVisible();
  }
  // A trial click passes only if nothing covers the button.
  await button(toast(page, 'a.txt: The destination already exists'), 'Close toast').click({ trial: true });
});
