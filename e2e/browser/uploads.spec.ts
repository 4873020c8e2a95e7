import { randomBytes } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { leastPartSize } from '@/lib/model/parts';
import { expect, test } from '../support/fixtures';
import { button, chooseFiles, confirm, dialog, link, names, tray } from './support/screen';

const summary = (page: Page) => tray(page).getByRole('status');

function putsOf(page: Page) {
  const urls: URL[] = [];
  page.on('request', (request) => request.method() === 'PUT' && urls.push(new URL(request.url())));
  return urls;
}

/** Keeps every PUT waiting until `release`. */
async function holdPuts(page: Page) {
  const held = [];
  let open = false;
  await page.route('**', (route) =>
    route.request().method() === 'PUT' && !open ? held.push(route) : route.continue(),
  );
  return {
    count: () => held.length,
    release: () => {
      open = true;
      // A request that the page has given up can no longer be continued.
      return Promise.allSettled(held.map((route) => route.continue()));
    },
  };
}

test(
  'small files go whole where storage guards the write, and otherwise as a part',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    const puts = putsOf(page);
    await page.goto(bucket.page({ prefix: 'in/' }));
    await chooseFiles(page, { 'a b+c.txt': 'text', 'empty.txt': '' });
    await expect(summary(page)).toHaveText('2 uploaded');
    await expect(names(page)).toHaveText(['a b+c.txt', 'empty.txt']);
    expect(await bucket.text('in/a b+c.txt')).toBe('text');
    expect(await bucket.head('in/empty.txt')).toMatchObject({ ContentLength: 0, ContentType: 'text/plain' });
    expect(puts.map((url) => url.searchParams.has('partNumber'))).toEqual(
      backEnd.name === 'local' ? [false, false] : [true],
    );
  },
);

test(
  'a large file goes straight to storage in parts, and carries on across navigation',
  { tag: '@main-job' },
  async ({ page, bucket, strata }, testInfo) => {
    const bytes = randomBytes(2 * leastPartSize + 1);
    await writeFile(testInfo.outputPath('large.bin'), bytes);
    const puts = putsOf(page);
    await page.goto(bucket.page());
    await page.locator('input[type=file]').setInputFiles(testInfo.outputPath('large.bin'));
    await expect(tray(page).getByRole('progressbar', { name: 'large.bin' })).toBeVisible();
    await link(page, 'All buckets').click();
    await expect(summary(page)).toHaveText('1 uploaded', { timeout: 60_000 });
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
    expect(puts.map((url) => url.searchParams.get('partNumber')).sort()).toEqual(['1', '2', '3']);
    expect(puts.filter((url) => url.origin === strata.url)).toEqual([]);
  },
);

test('a bucket without CORS takes uploads through the relay', async ({ page, makeBucket }) => {
  const bucket = await makeBucket({ corsFor: undefined });
  await page.goto(bucket.page());
  await chooseFiles(page, { 'a.txt': 'relayed' });
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.text('a.txt')).toBe('relayed');
});

test('the relay takes over when the browser cannot reach storage', async ({
  page,
  bucket,
  backEnd,
  strata,
}) => {
  await page.route(`${backEnd.access(strata).endpoint}/**`, (route) => route.abort());
  await page.goto(bucket.page());
  await chooseFiles(page, { 'a.txt': 'relayed' });
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.text('a.txt')).toBe('relayed');
});

test('an upload whose last reply is lost is stored once, and reported as done', async ({
  page,
  bucket,
  backEnd,
}) => {
  await page.goto(bucket.page());
  let lost = 0;
  await page.route('**', async (route) => {
    const request = route.request();
    const commits =
      backEnd.name === 'local' ? request.method() === 'PUT' : request.url().endsWith('/complete');
    if (!commits || lost > 0) return route.continue();
    lost++;
    await route.fetch({
      headers: await request.allHeaders(),
      ...(request.method() === 'PUT' && { postData: 'text' }),
    });
    await route.abort();
  });
  await chooseFiles(page, { 'a.txt': 'text' });
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(lost).toBe(1);
  expect((await bucket.history('a.txt')).versions).toHaveLength(1);
});

test('a file uploads below a dot segment as itself', async ({ page, bucket }) => {
  await page.goto(bucket.page({ prefix: 'dots/../' }));
  await chooseFiles(page, { up: 'text' });
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.keys()).toEqual(['dots/../up']);
});

test('existing names are asked about once for the batch: skip, keep both or replace', async ({
  page,
  bucket,
}) => {
  for (const key of ['a.txt', 'a (2).txt', 'b.txt']) await bucket.put(key, 'old');
  const texts = async () =>
    Object.fromEntries(
      await Promise.all((await bucket.keys()).map(async (key) => [key, await bucket.text(key)])),
    );
  await page.goto(bucket.page());

  await chooseFiles(page, { 'a.txt': 'skipped', 'b.txt': 'skipped', 'c.txt': 'new' });
  await expect(dialog(page)).toContainText('2 names already exist');
  await button(page, 'Skip').click();
  await expect(summary(page)).toHaveText('1 uploaded, 2 skipped');
  await chooseFiles(page, { 'a.txt': 'beside' });
  await button(page, 'Keep both').click();
  await expect(summary(page)).toHaveText('2 uploaded, 2 skipped');
  await chooseFiles(page, { 'b.txt': 'replaced' });
  await button(page, 'Replace').click();
  await expect(summary(page)).toHaveText('3 uploaded, 2 skipped');
  expect(await texts()).toEqual({
    'a.txt': 'old',
    'a (2).txt': 'old',
    'a (3).txt': 'beside',
    'b.txt': 'replaced',
    'c.txt': 'new',
  });
});

test('Replace applies only to the object that was seen, and Retry asks again', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  await bucket.put('a.txt', 'seen');
  await page.goto(bucket.page());
  await chooseFiles(page, { 'a.txt': 'mine' });
  await button(page, 'Replace').click();
  await bucket.put('a.txt', 'written meanwhile');
  await confirm(page, 'a.txt', 'Replace');
  await expect(tray(page)).toContainText('Nothing was overwritten');
  expect(await bucket.text('a.txt')).toBe('written meanwhile');

  await button(page, 'Retry a.txt').click();
  await button(page, 'Replace').click();
  await confirm(page, 'a.txt', 'Replace');
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.text('a.txt')).toBe('mine');
});

test('a name that is taken while the bytes travel is not overwritten', async ({ page, bucket }) => {
  await page.goto(bucket.page());
  const puts = await holdPuts(page);
  await chooseFiles(page, { 'a.txt': 'mine' });
  await expect.poll(puts.count).toBe(1);
  await bucket.put('a.txt', 'theirs');
  await puts.release();
  await expect(summary(page)).toHaveText('1 failed');
  expect(await bucket.text('a.txt')).toBe('theirs');
  expect(await bucket.openUploads()).toEqual([]);
});

test('parts travel together, and Cancel stores nothing and frees them', async ({
  page,
  bucket,
}, testInfo) => {
  await writeFile(testInfo.outputPath('large.bin'), Buffer.alloc(leastPartSize + 1));
  await page.goto(bucket.page());
  const puts = await holdPuts(page);
  await page.locator('input[type=file]').setInputFiles(testInfo.outputPath('large.bin'));
  await expect.poll(puts.count).toBe(2);
  await button(page, 'Cancel large.bin').click();
  await expect(summary(page)).toHaveText('1 cancelled');
  await expect.poll(() => bucket.openUploads()).toEqual([]);
  expect(await bucket.keys()).toEqual([]);

  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await button(page, 'Retry large.bin').click();
  await expect(summary(page)).toHaveText('1 uploaded', { timeout: 60_000 });
  expect((await bucket.head('large.bin')).ContentLength).toBe(leastPartSize + 1);
});

test('a file and a folder of 101 files, dropped anywhere, all arrive', async ({ page, bucket }, testInfo) => {
  const inside = Array.from({ length: 101 }, (_, index) => `many/${index}.txt`);
  await mkdir(testInfo.outputPath('many'));
  for (const path of ['loose.txt', ...inside]) await writeFile(testInfo.outputPath(path), path);
  await page.goto(bucket.page());
  await expect(page.getByText('This bucket is empty')).toBeVisible();

  // Only the browser's own protocol can drag real folders in.
  const browser = await page.context().newCDPSession(page);
  const data = {
    items: [],
    files: [testInfo.outputPath('many'), testInfo.outputPath('loose.txt')],
    dragOperationsMask: 1,
  };
  const drag = (type) => browser.send('Input.dispatchDragEvent', { type, x: 100, y: 600, data });
  await drag('dragEnter');
  await drag('dragOver');
  await expect(page.getByText(`Drop to upload to ${bucket.name}`)).toBeVisible();
  await drag('drop');
  await expect(summary(page)).toHaveText('102 uploaded', { timeout: 90_000 });
  expect(await bucket.keys()).toEqual(['loose.txt', ...inside].sort());
});
