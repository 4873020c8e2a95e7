import { gunzipSync, gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { button, dialog, link, openTab, panel } from './support/screen';

async function save(page: Page, action = 'Save') {
  await button(page, action).click();
  await expect(button(page, 'Save')).toHaveAccessibleDescription('Nothing has changed.');
}

test('saving changes only what was typed', async ({ page, bucket }) => {
  await bucket.put('app.ini', '\uFEFFname=groß\r\nport=1\r\n', {
    ContentType: 'text/x-ini',
    Metadata: { owner: 'ops' },
  });
  await page.goto(bucket.page());
  await link(page, 'app.ini').click();
  await openTab(page, 'Edit');
  await page.getByLabel('Text').press('Control+End');
  await page.keyboard.type('retries=3\n');
  await save(page);
  await page.getByLabel('Text').press('Control+End');
  await page.keyboard.type('last');
  await page.keyboard.press('Control+s');
  await expect.poll(() => bucket.text('app.ini')).toBe('\uFEFFname=groß\r\nport=1\r\nretries=3\r\nlast');
  expect(await bucket.head('app.ini')).toMatchObject({
    ContentType: 'text/x-ini',
    Metadata: { owner: 'ops' },
  });
});

test('a gzip-encoded file is edited as text and saved as gzip', async ({ page, bucket }) => {
  await bucket.put('site.css', gzipSync('a {}'), { ContentEncoding: 'gzip' });
  await page.goto(bucket.page({ key: 'site.css', tab: 'edit' }));
  await expect(page.getByLabel('Text')).toHaveValue('a {}');
  await page.getByLabel('Text').fill('b {}');
  await save(page);
  expect(gunzipSync(await bucket.bytes('site.css')).toString()).toBe('b {}');
  expect((await bucket.head('site.css')).ContentEncoding).toBe('gzip');
});

test(
  'a stale save overwrites nothing and keeps the draft, over a reload too',
  { tag: '@main-job' },
  async ({ page, bucket }) => {
    await bucket.put('notes.txt', 'start');
    await page.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
    await page.getByLabel('Text').fill('mine');
    await bucket.put('notes.txt', 'theirs');
    await button(page, 'Save').click();
    await expect(panel(page).getByRole('alert')).toContainText('Nothing was overwritten');
    expect(await bucket.text('notes.txt')).toBe('theirs');

    await page.reload();
    await expect(page.getByLabel('Your draft')).toHaveValue('mine');
    await expect(page.getByLabel('Stored now')).toHaveValue('theirs');
    await bucket.put('notes.txt', 'theirs again');
    await button(page, 'Replace with my draft').click();
    await expect(page.getByLabel('Stored now')).toHaveValue('theirs again');

    await page.getByLabel('Your draft').fill('mine and theirs');
    await save(page, 'Replace with my draft');
    expect(await bucket.text('notes.txt')).toBe('mine and theirs');
  },
);

test('a draft can give way to the other text, or bring back a deleted file', async ({ page, bucket }) => {
  await bucket.put('notes.txt', 'start');
  await page.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
  await page.getByLabel('Text').fill('mine');
  await bucket.put('notes.txt', 'theirs');
  await button(page, 'Save').click();
  await expect(page.getByLabel('Stored now')).toBeVisible();
  await button(page, 'Discard draft').click();
  await button(dialog(page), 'Discard').click();
  await expect(page.getByLabel('Text')).toHaveValue('theirs');

  await page.getByLabel('Text').fill('second try');
  await bucket.remove('notes.txt');
  await button(page, 'Save').click();
  await save(page, 'Create it again');
  expect(await bucket.text('notes.txt')).toBe('second try');
});

test('two tabs on one file each keep their own draft', async ({ page, context, bucket }) => {
  await bucket.put('notes.txt', 'start');
  const other = await context.newPage();
  for (const tab of [page, other]) {
    await tab.goto(bucket.page({ key: 'notes.txt', tab: 'edit' }));
    await expect(tab.getByLabel('Text')).toHaveValue('start');
  }
  await page.getByLabel('Text').fill('first tab');
  await other.getByLabel('Text').fill('second tab');
  await save(page);
  await expect(page.getByLabel('Text')).toHaveValue('first tab');

  await other.reload();
  await expect(other.getByLabel('Your draft')).toHaveValue('second tab');
  expect(await bucket.text('notes.txt')).toBe('first tab');
});

test('what the editor could not keep is refused, with the reason', async ({ page, bucket }) => {
  const refused = [
    ['image.png', Buffer.from([0x89, 0x50, 0, 1]), 'binary file'],
    ['latin.txt', Buffer.from('groß', 'latin1'), 'not in UTF-8'],
    ['mixed.txt', 'a\r\nb\n', 'mixes kinds of line ends'],
    ['packed.txt', gzipSync(Buffer.alloc(3 << 20, 'a')), 'up to 2 MiB', { ContentEncoding: 'gzip' }],
  ] as const;
  for (const [key, body, , more] of refused) await bucket.put(key, body, more);
  await page.goto(bucket.page({ key: 'image.png', tab: 'edit' }));
  for (const [key, , reason] of refused) {
    await link(page, key).click();
    await expect(panel(page)).toContainText(reason);
    await expect(panel(page).getByRole('textbox')).toHaveCount(0);
  }
});
