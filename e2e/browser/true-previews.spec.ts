import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { inflatingParquet, parquet } from '../support/sample-parquet';
import { japanesePdf, png, wav } from './support/sample-media';
import { button, dialog, link, openTab, panel, rowsOf } from './support/screen';

const tag = '@minio-too';
const cells = (page: Page, row: number) => rowsOf(page, 'Rows').nth(row).getByRole('cell');
const editor = (page: Page) => page.getByRole('textbox', { name: 'Text', exact: true });
/** The page checks what it shows when the user comes back to it, unless it has just done so. */
async function comeBackLater(page: Page) {
  await page.clock.setSystemTime((await page.evaluate(() => Date.now())) + 5000);
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
}

async function append(page: Page, text: string) {
  await editor(page).press('Control+End');
  await page.keyboard.insertText(text);
}

async function save(page: Page) {
  await button(page, 'Save').click();
  await expect(button(page, 'Save')).toHaveAccessibleDescription('Nothing has changed.');
}

test('tables show the stored values, or say why they cannot', { tag }, async ({ page, bucket }) => {
  const series = (valueAt) => Array.from({ length: 103 }, (_, row) => valueAt(row));
  const orders = parquet(
    [
      {
        name: 'total',
        type: 'INT64',
        converted_type: 'DECIMAL',
        precision: 19,
        scale: 2,
        data: series((row) => 1234567890123456789n + BigInt(row)),
      },
      {
        name: 'at',
        type: 'INT64',
        converted_type: 'TIMESTAMP_MICROS',
        data: series(() => 1700000000123456n),
      },
      { name: 'day', type: 'INT32', converted_type: 'DATE', data: series(() => 19_782) },
      { name: 'price', type: 'FLOAT', data: series((row) => (row === 1 ? null : 19.99)) },
    ],
    { rowGroupSize: 2 },
  );
  await bucket.fill({
    'a.parquet': orders,
    'b.parquet': inflatingParquet(),
    'c.parquet': Buffer.from('PARE\x10\0\0\0 secret \x08\0\0\0PARE'),
    'd.parquet': orders.subarray(0, -20),
    'e.csv': 'name,,,,\nAnn,1,2,3,4\nBob\0,5,6,7,8\n',
  });
  await page.goto(bucket.page({ key: 'a.parquet', tab: 'preview' }));
  await expect(cells(page, 0)).toHaveText([
    '1',
    '12345678901234567.89',
    '2023-11-14T22:13:20.123456Z',
    '2024-02-29',
    '19.99',
  ]);
  await expect(cells(page, 1).last()).toHaveText('null');
  await button(page, 'Go forward').click();
  await expect(cells(page, 2)).toContainText(['103', '12345678901234568.91']);
  for (const [key, cause] of Object.entries({
    'b.parquet': 'unpacks to more than the 256 MiB',
    'c.parquet': 'This Parquet file is encrypted',
    'd.parquet': 'It was cut short',
  })) {
    await link(page, key).click();
    await expect(panel(page)).toContainText(cause);
  }

  await link(page, 'e.csv').click();
  await expect(panel(page).getByRole('columnheader').nth(1)).toHaveText('name');
  await expect(cells(page, 0)).toHaveText(['1', 'Ann', '1', '2', '3', '4']);
  await expect(cells(page, 1).nth(1)).toHaveText('Bob␀');
  await page.getByLabel('First row is a header').uncheck();
  await expect(cells(page, 0)).toHaveText(['1', 'name', '', '', '', '']);
});

test('a Japanese PDF shows its text, from one version to the next', { tag }, async ({ page, bucket }) => {
  const version = await bucket.put('letter.pdf', japanesePdf('日本語'));
  await bucket.put('letter.pdf', japanesePdf('こんにちは'));
  const mapOrigins = new Set();
  page.on(
    'request',
    (request) => request.url().includes('.bcmap') && mapOrigins.add(new URL(request.url()).origin),
  );
  await page.goto(bucket.page({ key: 'letter.pdf', tab: 'preview', version }));
  await expect(page.getByRole('group', { name: 'Page 1' })).toHaveText('日本語');
  expect([...mapOrigins]).toEqual([new URL(page.url()).origin]);
  await link(page, 'Show current').click();
  await expect(page.getByRole('group', { name: 'Page 1' })).toHaveText('こんにちは');
});

test('replaced media and text are shown anew without versioning', { tag }, async ({ page, makeBucket }) => {
  const bucket = await makeBucket({ versioning: false });
  await bucket.fill({ 'a.png': await png(page, 16), 'b.wav': wav(2), 'c.txt': 'first' });
  await page.goto(bucket.page({ key: 'a.png', tab: 'preview' }));
  await expect(panel(page)).toContainText('16 × 16 pixels');
  await button(page, 'Show thumbnails').click();
  const thumbnail = page.locator('img[loading=lazy]');
  await expect(thumbnail).toHaveJSProperty('naturalWidth', 16);
  await bucket.put('a.png', await png(page, 32));
  await comeBackLater(page);
  await expect(panel(page)).toContainText('32 × 32 pixels');
  await expect(thumbnail).toHaveJSProperty('naturalWidth', 32);

  await link(page, 'b.wav').click();
  await expect(page.locator('audio')).toHaveJSProperty('duration', 2);
  await openTab(page, 'Details');
  await bucket.put('b.wav', wav(3));
  await openTab(page, 'Preview');
  await expect(page.locator('audio')).toHaveJSProperty('duration', 3);

  await link(page, 'c.txt').click();
  await openTab(page, 'Edit');
  await expect(editor(page)).toHaveText('first');
  await bucket.put('c.txt', 'second');
  await comeBackLater(page);
  await expect(editor(page)).toHaveText('second');
  await append(page, ' mine');
  await bucket.put('c.txt', 'third');
  await comeBackLater(page);
  await expect(panel(page)).toContainText('This file has changed in storage');
  await expect(editor(page)).toHaveText('second mine');
});

test(
  'the editor opens the current text, and says so to a reader of an earlier version',
  { tag },
  async ({ page, bucket }) => {
    const version = await bucket.put('notes.txt', 'earlier');
    await bucket.put('notes.txt', 'current');
    await page.goto(bucket.page({ key: 'notes.txt', tab: 'edit', version }));
    await expect(editor(page)).toHaveText('current');
    await expect(panel(page)).toContainText('not the earlier version that you selected');

    // The save ends after the editor has closed.
    const saving = new Promise((resolve) => page.route(/\/content\?key=notes.txt$/, resolve, { times: 1 }));
    await append(page, ' saved');
    await button(page, 'Save').click();
    const route = await saving;
    await link(page, 'Show the earlier version').click();
    await expect(panel(page)).toContainText('An earlier version');
    await route.continue();
    await expect(page.getByText('Saved', { exact: true })).toBeVisible();
    expect(await bucket.text('notes.txt')).toBe('current saved');

    const exported = 'a fixed-width export with one NUL\0\r\n';
    await bucket.put('notes.txt', exported);
    await openTab(page, 'Edit');
    await expect(editor(page)).toContainText('a fixed-width export');
    await append(page, 'more\n');
    await save(page);
    expect(await bucket.bytes('notes.txt')).toEqual(Buffer.from(`${exported}more\r\n`));
  },
);

for (const origin of ['a secure origin', 'plain HTTP'])
  test(
    `a draft stays with its tab until that tab closes, on ${origin}`,
    { tag: origin === 'plain HTTP' ? '@any-storage' : tag },
    async ({ page, context, bucket }) => {
      if (origin === 'plain HTTP') await context.addInitScript(() => delete Navigator.prototype.locks);
      await bucket.put('notes.txt', 'start');
      const address = bucket.page({ key: 'notes.txt', tab: 'edit' });
      await page.goto(address);
      await append(page, ' first');
      await expect(panel(page)).toContainText('Not saved');

      // Like a duplicated tab, a window that a page opens gets a copy of sessionStorage.
      const [copy] = await Promise.all([
        context.waitForEvent('page'),
        page.evaluate(() => void open(location.href)),
      ]);
      await expect(editor(copy)).toHaveText('start');
      await append(copy, ' second');
      await button(copy, 'Discard draft').click();
      await button(dialog(copy), 'Discard').click();
      await expect(editor(copy)).toHaveText('start');
      await page.reload();
      await expect(editor(page)).toHaveText('start first');

      await page.goto('about:blank');
      await copy.reload();
      await expect(editor(copy)).toHaveText('start first');
      await save(copy);
      expect(await bucket.bytes('notes.txt')).toEqual(Buffer.from('start first'));
    },
  );
