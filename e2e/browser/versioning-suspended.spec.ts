import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { button, chooseFiles, confirm, dialog, link, openTab, panel, tray } from './support/screen';
import { allButLastPart, fileInput, largeFile, partOf, putsOf, summary } from './support/uploads';

const suspended = 'Versioning is suspended.';

// In each test the page has read that the bucket is versioned, and versioning is then suspended behind its back.

for (const [way, files] of [
  ['alone', { 'a.txt': 'mine' }],
  ['in a batch', { 'a.txt': 'mine', 'b.txt': 'new' }],
] as const) {
  test(`a file that replaces another ${way} asks again once that is permanent`, async ({ page, bucket }) => {
    await bucket.put('a.txt', 'old');
    await page.goto(bucket.page());
    await chooseFiles(page, files);
    await expect(dialog(page)).toContainText('What you replace stays in the history.');
    await bucket.setVersioning('Suspended');
    await button(page, 'Replace').click();
    await expect(dialog(page)).toContainText(suspended);
    expect(await bucket.text('a.txt')).toBe('old');
    await button(page, 'Replace').click();
    await confirm(page, 'a.txt', 'Replace');
    await expect.poll(() => bucket.contents()).toEqual(files);
  });
}

test('a resumed upload asks again, and keeps its parts', async ({ page, bucket }, testInfo) => {
  const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
  await bucket.put('large.bin', 'old');
  await page.goto(bucket.page());
  const [held] = await Promise.all([allButLastPart(page, bucket, path), button(page, 'Replace').click()]);
  await bucket.setVersioning('Suspended');
  await page.reload();
  held.open();
  const puts = putsOf(page);
  await expect(tray(page)).toContainText('Interrupted');
  await fileInput(page).setInputFiles(path);
  await expect(dialog(page)).toContainText(suspended);
  expect(await bucket.text('large.bin')).toBe('old');
  await button(page, 'Replace').click();
  await confirm(page, 'large.bin', 'Replace');
  await expect(summary(page)).toHaveText('1 uploaded');
  expect([puts.map(partOf), (await bucket.bytes('large.bin')).equals(bytes)]).toEqual([['3'], true]);
});

async function openObject(page: Page, bucket) {
  await bucket.put('app.ini', 'first');
  await bucket.put('app.ini', 'second');
  await page.goto(bucket.page());
  await link(page, 'app.ini').click();
}

async function expectAsked(page: Page, bucket) {
  await expect(dialog(page).getByLabel('Type app.ini to confirm')).toBeVisible();
  await expect(dialog(page)).toContainText(suspended);
  expect(await bucket.entryCount()).toBe(2);
}

test('a save asks first, and keeps the draft', async ({ page, bucket }) => {
  await openObject(page, bucket);
  await openTab(page, 'Edit');
  await page.getByRole('textbox', { name: 'Text', exact: true }).press('Control+End');
  await page.keyboard.insertText(' edited');
  await bucket.setVersioning('Suspended');
  await button(page, 'Save').click();
  await expectAsked(page, bucket);
  await confirm(page, 'app.ini', 'Replace');
  await expect.poll(() => bucket.text('app.ini')).toBe('second edited');
});

test('a delete asks first', async ({ page, bucket }) => {
  await openObject(page, bucket);
  await bucket.setVersioning('Suspended');
  await button(panel(page), 'Delete').click();
  await expectAsked(page, bucket);
  await confirm(page, 'app.ini', 'Delete permanently');
  await expect.poll(() => bucket.contents()).toEqual({});
});

test('a restore asks first', async ({ page, bucket }) => {
  await openObject(page, bucket);
  await openTab(page, 'History');
  await bucket.setVersioning('Suspended');
  await button(page, 'Restore').click();
  await expectAsked(page, bucket);
  await confirm(page, 'app.ini', 'Restore');
  await expect.poll(() => bucket.text('app.ini')).toBe('first');
});

test('an edit of details asks first, and keeps what was typed', async ({ page, bucket }) => {
  await openObject(page, bucket);
  await openTab(page, 'Details');
  await button(panel(page), 'Edit details').click();
  await dialog(page).getByLabel('Cache-Control').fill('no-cache');
  await bucket.setVersioning('Suspended');
  await button(dialog(page), 'Save').click();
  await expectAsked(page, bucket);
  await confirm(page, 'app.ini', 'Save');
  await expect.poll(async () => (await bucket.head('app.ini')).CacheControl).toBe('no-cache');
});
