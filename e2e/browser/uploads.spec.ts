import { randomBytes } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { mkdir, writeFile } from 'node:fs/promises';
import { leastPartSize } from '@/lib/model/objects/parts';
import { expect, test } from '../support/fixtures';
import { keepsKey } from '../support/kept-keys';
import { button, chooseFiles, confirm, dialog, link, names, tray } from './support/screen';
import {
  chooseWith,
  fileInput,
  fromUploadMenu,
  holdPuts,
  largeFile,
  partOf,
  putsOf,
  replaceTaken,
  summary,
} from './support/uploads';

test(
  'a lone small file goes whole where storage guards the write, and several go as a batch',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    const puts = putsOf(page);
    await page.goto(bucket.page({ prefix: 'in/' }));
    await chooseFiles(page, { 'a b+c.txt': 'text' });
    await expect(summary(page)).toHaveText('1 uploaded');
    await chooseFiles(page, { 'empty.txt': '' });
    await expect(summary(page)).toHaveText('2 uploaded');
    await chooseFiles(page, { 'groß.txt': 'one', 'nothing.txt': '' });
    await expect(summary(page)).toHaveText('4 uploaded');
    await expect(names(page)).toHaveText(['a b+c.txt', 'empty.txt', 'groß.txt', 'nothing.txt']);
    expect([await bucket.text('in/a b+c.txt'), await bucket.text('in/groß.txt')]).toEqual(['text', 'one']);
    for (const key of ['in/empty.txt', 'in/nothing.txt'])
      expect(await bucket.head(key)).toMatchObject({ ContentLength: 0, ContentType: 'text/plain' });
    expect(puts.map(partOf)).toEqual(backEnd.name === 'local' ? [null, null] : ['1']);

    await page.goto(bucket.page({ prefix: 'dots/../' }));
    if (!keepsKey(backEnd, 'dots/../up'))
      return expect(page.getByRole('main')).toContainText('cannot keep a key');
    await chooseFiles(page, { up: 'text' });
    await expect(summary(page)).toHaveText('1 uploaded');
    expect(await bucket.keys('dots')).toEqual(['dots/../up']);
  },
);

test(
  'a file of exactly two parts goes straight to storage across navigation, and is then known as identical',
  { tag: '@main-job' },
  async ({ page, bucket, strata, backEnd }, testInfo) => {
    const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'), randomBytes(2 * leastPartSize));
    const puts = putsOf(page);
    await page.goto(bucket.page());
    const held = await holdPuts(page);
    await fileInput(page).setInputFiles(path);
    await expect(tray(page).getByRole('progressbar', { name: 'large.bin' })).toBeVisible();
    await link(page, 'Home').click();
    await expect(page).toHaveURL((url) => !url.pathname.includes(bucket.name));
    await held.release();
    await expect(summary(page)).toHaveText('1 uploaded', { timeout: 60_000 });
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);

    await page.goBack();
    await fileInput(page).setInputFiles(path);
    await page.getByLabel('Skip files that are identical').check();
    await replaceTaken(page, backEnd, 'large.bin');
    await expect(summary(page)).toHaveText('1 uploaded, 1 skipped');
    expect(puts.map(partOf).sort()).toEqual(['1', '2']);
    expect(puts.filter((url) => url.origin === strata.url)).toEqual(backEnd.ignoresCorsRules ? puts : []);
  },
);

test('without CORS the relay carries the file, and the missing rule is offered', async ({
  page,
  makeBucket,
  strata,
  s3,
}) => {
  const bucket = await makeBucket({ corsFor: 'https://other.example.test' });
  const puts = putsOf(page);
  await page.goto(bucket.page());
  await chooseFiles(page, { 'a.txt': 'relayed' });
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.text('a.txt')).toBe('relayed');

  await button(page, 'Review the rule').click();
  await expect(dialog(page)).toContainText(strata.url);
  await button(page, 'Add rule').click();
  await expect(button(page, 'Review the rule')).toBeHidden();
  await expect(dialog(page)).toBeHidden();
  expect((await s3.getBucketCors({ Bucket: bucket.name })).CORSRules).toHaveLength(2);
  await chooseFiles(page, { 'b.txt': 'direct' });
  await expect(summary(page)).toHaveText('2 uploaded');
  expect(puts.at(-1).origin).not.toBe(strata.url);
});

test('the relay takes over when the browser cannot reach storage, and is remembered', async ({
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
  const puts = putsOf(page);
  await chooseFiles(page, { 'b.txt': 'relayed' });
  await expect(summary(page)).toHaveText('2 uploaded');
  expect(puts.map(({ origin }) => origin)).toEqual([strata.url]);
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

  // The batch reaches the console, and only its reply is cut off.
  const browser = await page.context().newCDPSession(page);
  await page.unrouteAll();
  await browser.send('Fetch.enable', { patterns: [{ urlPattern: '*/batch*', requestStage: 'Response' }] });
  browser.on('Fetch.requestPaused', ({ requestId }) =>
    lost++ === 1
      ? browser.send('Fetch.failRequest', { requestId, errorReason: 'ConnectionReset' })
      : browser.send('Fetch.continueRequest', { requestId }),
  );
  await chooseFiles(page, { 'b.txt': 'one', 'c.txt': 'two' });
  await expect(summary(page)).toHaveText('3 uploaded');
  expect(lost).toBe(3);
  expect((await bucket.history('b.txt')).versions).toHaveLength(1);
});

test('existing names are asked about once for the batch: skip, keep both, replace, or skip the identical', async ({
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
  await chooseFiles(page, { 'a.txt': 'old', 'c.txt': 'wen' });
  await page.getByLabel('Skip files that are identical').check();
  await button(page, 'Replace').click();
  await expect(summary(page)).toHaveText('4 uploaded, 3 skipped');
  expect((await bucket.history('a.txt')).versions).toHaveLength(1);
  expect(await texts()).toEqual({
    'a.txt': 'old',
    'a (2).txt': 'old',
    'a (3).txt': 'beside',
    'b.txt': 'replaced',
    'c.txt': 'wen',
  });
});

test('Replace applies only to the object that was seen, and a newer one is asked about', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  await bucket.put('a.txt', 'seen');
  await page.goto(bucket.page());
  await chooseFiles(page, { 'a.txt': 'mine' });
  await button(page, 'Replace').click();
  await bucket.put('a.txt', 'written meanwhile');
  await dialog(page).getByLabel('Type a.txt to confirm').fill('a.txt');
  const askedAbout = await page.evaluateHandle(() => {
    const objects = new Set();
    new MutationObserver(() => {
      for (const item of document.querySelectorAll('[role=dialog] li')) objects.add(item.textContent);
    }).observe(document.body, { childList: true, subtree: true });
    return objects;
  });
  await button(dialog(page), 'Replace').click();
  await expect(dialog(page)).toContainText('a.txt already exists');
  expect(await askedAbout.evaluate((objects) => [...objects])).toEqual([expect.stringMatching(/^a\.txt17/)]);
  expect(await bucket.text('a.txt')).toBe('written meanwhile');

  await button(page, 'Replace').click();
  await confirm(page, 'a.txt', 'Replace');
  await expect(summary(page)).toHaveText('1 uploaded');
  expect(await bucket.text('a.txt')).toBe('mine');

  const puts = await holdPuts(page);
  await chooseFiles(page, { 'b.txt': 'mine' });
  await expect.poll(puts.count).toBe(1);
  await bucket.put('b.txt', 'theirs');
  await puts.release();
  await button(page, 'Skip').click();
  await expect(summary(page)).toHaveText('1 uploaded, 1 skipped');
  expect(await bucket.text('b.txt')).toBe('theirs');
  await expect.poll(() => bucket.openUploads()).toEqual([]);
});

test('parts travel together, and Cancel stores nothing and frees them', async ({
  page,
  bucket,
}, testInfo) => {
  const { path } = await largeFile(testInfo.outputPath('large.bin'), Buffer.alloc(leastPartSize + 1));
  await page.goto(bucket.page());
  const puts = await holdPuts(page);
  await fileInput(page).setInputFiles(path);
  await expect.poll(puts.count).toBe(2);
  await button(page, 'Cancel large.bin').click();
  await expect(summary(page)).toHaveText('1 cancelled');
  await expect.poll(() => bucket.openUploads()).toEqual([]);
  expect(await bucket.keys()).toEqual([]);

  puts.open();
  await button(page, 'Retry large.bin').click();
  await expect(summary(page)).toHaveText('1 uploaded', { timeout: 60_000 });
  expect((await bucket.head('large.bin')).ContentLength).toBe(leastPartSize + 1);
});

test('options reach every file, text is compressed, and compliance asks first', async ({
  page,
  makeBucket,
  s3,
}) => {
  const bucket = await makeBucket({ objectLock: true });
  await page.goto(bucket.page());
  await fromUploadMenu(page, 'Upload with options');
  const form = dialog(page);
  await chooseWith(page, () => button(form, 'Choose files').click(), [
    { name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from('a,b\n'.repeat(99)) },
    { name: 'b.png', mimeType: 'image/png', buffer: Buffer.from('picture') },
    { name: 'c.log', mimeType: 'text/plain', buffer: Buffer.alloc(2 ** 21, 'c') },
  ]);
  await form.getByLabel('Compress text with gzip').check();
  for (const title of ['Headers', 'Metadata and tags', 'Retention and hold'])
    await form.getByText(title, { exact: true }).click();
  await form.getByLabel('Cache-Control').fill('max-age=60');
  await button(form, 'Add field').click();
  await form.getByLabel('Name of field 1').fill('Size');
  await expect(button(form, 'Upload')).toHaveAccessibleDescription(/only lower-case letters/);
  await form.getByLabel('Name of field 1').fill('size');
  await form.getByLabel('Value of field 1').fill('large');
  await button(form, 'Add tag').click();
  await form.getByLabel('Name of tag 1').fill('team');
  await form.getByLabel('Value of tag 1').fill('data');
  await form.getByLabel('Compliance').check();
  await form
    .getByLabel('Keep until', { exact: true })
    .fill(new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 16));
  await form.getByLabel('Legal hold').check();
  await button(form, 'Upload').click();
  await confirm(page, bucket.name, 'Upload and lock');
  await expect(summary(page)).toHaveText('3 uploaded');

  for (const [key, ContentType, encoding] of [
    ['a.csv', 'text/csv', 'gzip'],
    ['b.png', 'image/png'],
    ['c.log', 'text/plain', 'gzip'],
  ]) {
    const head = await bucket.head(key);
    expect(head).toMatchObject({ ContentType, CacheControl: 'max-age=60', Metadata: { size: 'large' } });
    expect(head.ContentEncoding).toBe(encoding);
    expect(await bucket.tags(key)).toEqual({ team: 'data' });
    expect((await s3.getObjectRetention(bucket.at(key))).Retention.Mode).toBe('COMPLIANCE');
    expect((await s3.getObjectLegalHold(bucket.at(key))).LegalHold.Status).toBe('ON');
  }
  expect(gunzipSync(await bucket.bytes('a.csv')).toString()).toBe('a,b\n'.repeat(99));
  expect(gunzipSync(await bucket.bytes('c.log')).equals(Buffer.alloc(2 ** 21, 'c'))).toBe(true);
  expect(await bucket.text('b.png')).toBe('picture');
});

test('a file and a folder of 101 files, dropped anywhere, all arrive, and so do empty folders', async ({
  page,
  bucket,
}, testInfo) => {
  const inside = Array.from({ length: 101 }, (_, index) => `many/${index}.txt`);
  await mkdir(testInfo.outputPath('many/empty'), { recursive: true });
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
  await expect(summary(page)).toHaveText('103 uploaded', { timeout: 90_000 });
  expect(await bucket.keys()).toEqual(['loose.txt', 'many/empty/', ...inside].sort());
  expect(await bucket.text('many/100.txt')).toBe('many/100.txt');

  // No test can work the system's folder chooser, so the page is handed a folder of the browser's own.
  await page.evaluate(async () => {
    const folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle('picked', { create: true });
    await folder.getDirectoryHandle('empty', { create: true });
    await folder.getFileHandle('file', { create: true });
    window.showDirectoryPicker = () => Promise.resolve(folder);
  });
  await fromUploadMenu(page, 'Upload a folder');
  await expect(summary(page)).toHaveText('105 uploaded');
  expect(await bucket.keys('picked')).toEqual(['picked/empty/', 'picked/file']);
});
