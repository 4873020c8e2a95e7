import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { unzip } from '../support/zip';
import { expectAccessible } from './support/accessible';
import { button, dialog, download, link, objectRows, toast } from './support/screen';

const bar = (page: Page) => page.getByRole('group', { name: 'Selection' });
const tick = (page: Page, name: string) =>
  page.getByRole('checkbox', { name: `Select ${name}`, exact: true });
const rowDownload = (page: Page, name: string) =>
  link(objectRows(page).filter({ hasText: name }), 'Download');

async function startZip(page: Page) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(dialog(page), 'Download').click()]);
  return file;
}

async function savedZip(page: Page) {
  const file = await startZip(page);
  const entries = Object.entries(await unzip(await readFile(await file.path())));
  return {
    name: file.suggestedFilename(),
    files: Object.fromEntries(entries.map(([name, bytes]) => [name, bytes.toString()])),
  };
}

test('a selection, and then a whole folder, comes as a ZIP', async ({ page, bucket }) => {
  await Promise.all(
    ['a', 'b', 'c', 'd', 'gone', 'sub/x', 'sub/back\\slash'].map((name) => bucket.put(`报告/${name}`, name)),
  );
  await bucket.remove('报告/gone');
  await page.goto(bucket.page({ prefix: '报告/', deleted: 'true' }));
  const place = await objectRows(page).first().boundingBox();

  await tick(page, 'gone').check();
  expect(await objectRows(page).first().boundingBox()).toEqual(place);
  await expect(button(bar(page), 'Download as ZIP')).toHaveAccessibleDescription(/deleted/);
  await tick(page, 'a').check();
  await link(page, 'd').click({ modifiers: ['Shift'] });
  await expect(bar(page)).toContainText('5 selected');
  await tick(page, 'c').click({ modifiers: ['Shift'] });
  await tick(page, 'sub/').check();
  await expect(bar(page)).toContainText('4 selected');
  await expectAccessible(page, 'selection');

  await button(bar(page), 'Download as ZIP').click();
  await expect(dialog(page)).toContainText(/4 files, 21 B.*1 name will be changed.*leaves out 1 deleted row/);
  await expectAccessible(page, 'ZIP');
  const { name, files } = await savedZip(page);
  expect(name).toBe('报告.zip');
  expect(files).toMatchObject({ a: 'a', b: 'b', 'sub/x': 'sub/x' });
  expect(Object.values(files).sort()).toEqual(['a', 'b', 'sub/back\\slash', 'sub/x']);

  await tick(page, 'all loaded rows').click();
  await expect(bar(page)).toContainText('6 selected');
  await bucket.put('报告/not loaded', 'late');
  await button(bar(page), 'Select everything in this folder').click();
  await button(bar(page), 'Download as ZIP').click();
  await expect(dialog(page)).toContainText('7 files');
  expect((await savedZip(page)).files).toMatchObject({ d: 'd', 'not loaded': 'late' });

  await link(page, 'sub/').click();
  await expect(tick(page, 'x')).not.toBeChecked();
  await expect(bar(page)).toBeHidden();
});

test('a file keeps its name and all its bytes, and a failure is never saved', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  const log = 'a line of a log\n'.repeat(50_000);
  await Promise.all([
    bucket.put('季度 报告.txt', '内容'),
    bucket.put('log.txt', gzipSync(log), { ContentEncoding: 'gzip', ContentType: 'text/plain' }),
    bucket.put('a.bin', randomBytes(1 << 20)),
    ...['early', 'late', 'z-lost'].map((key) => bucket.put(key, key)),
  ]);
  await page.goto(bucket.page());
  expect(await download(rowDownload(page, '季度'))).toEqual({ name: '季度 报告.txt', text: '内容' });
  expect((await download(rowDownload(page, 'log.txt'))).text === log).toBe(true);

  await test.step('a refusal is shown with its reason', async () => {
    await bucket.remove('early');
    await tick(page, 'early').check();
    await button(bar(page), 'Download as ZIP').click();
    await expect(dialog(page).getByRole('alert')).toContainText('"early" is not there any more');
    await expect(button(dialog(page), 'Download')).toBeDisabled();
    await button(dialog(page), 'Cancel').click();
    await rowDownload(page, 'early').click();
    await expect(toast(page, /no |not /i)).toBeVisible();
  });

  await test.step('an object that goes after the page has looked fails in the browser', async () => {
    await page.route(/\/object\?key=late/, async (route) => {
      const response = await route.fetch();
      await bucket.remove('late');
      await route.fulfill({ response });
    });
    const [file] = await Promise.all([page.waitForEvent('download'), rowDownload(page, 'late').click()]);
    expect(await file.failure()).not.toBeNull();
  });

  await test.step('a ZIP that breaks off fails in the browser', async () => {
    await button(page, 'Folder actions').click();
    await page.getByRole('menuitem', { name: 'Download as ZIP' }).click();
    await expect(dialog(page)).toContainText('4 files');
    await bucket.remove('z-lost');
    expect(await (await startZip(page)).failure()).not.toBeNull();
  });
  expect(new URL(page.url()).pathname).toBe(`/b/${bucket.connection}/${bucket.name}`);
  await expect(link(page, 'log.txt')).toBeVisible();
});
