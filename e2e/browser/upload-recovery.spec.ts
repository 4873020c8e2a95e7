import { rmSync } from 'node:fs';
import { signedIn } from '../support/api-client';
import { sdkFor } from '../support/back-ends';
import { expect, test } from '../support/fixtures';
import { admin, scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { become, button, dialog, expireSignInAt, tray } from './support/screen';
import {
  allButLastPart,
  chooseWith,
  fileInput,
  largeFile,
  partOf,
  putsOf,
  replaceTaken,
  summary,
} from './support/uploads';

test.beforeEach(async ({ context, page }) => {
  page.on('dialog', (leaving) => leaving.accept());
  // What a page on plain HTTP lacks.
  await context.addInitScript(() => {
    for (const name of ['subtle', 'randomUUID']) delete Crypto.prototype[name];
    delete Navigator.prototype['locks' as string];
  });
});

test(
  'after a reload another file is refused, and the right one sends only what is missing',
  { tag: '@main-job' },
  async ({ page, context, bucket, backEnd }, testInfo) => {
    const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
    const altered = Buffer.from(bytes);
    altered[bytes.length - 2] ^= 1;
    const swapped = await largeFile(testInfo.outputPath('swapped/large.bin'), altered);
    const shorter = await largeFile(testInfo.outputPath('shorter/large.bin'), Buffer.from('short'));
    await bucket.put('large.bin', 'old');
    await page.goto(bucket.page());
    const [held] = await Promise.all([
      allButLastPart(page, bucket, path),
      replaceTaken(page, backEnd, 'large.bin'),
    ]);

    // The other tab's own upload starts only once it has decided what to offer.
    const other = await context.newPage();
    await other.goto(bucket.page());
    await fileInput(other).setInputFiles({ name: 'small', mimeType: 'text/plain', buffer: Buffer.from('x') });
    await expect(summary(other)).toHaveText('1 uploaded');
    await other.close();

    await page.reload();
    held.open();
    const puts = putsOf(page);
    await expect(tray(page)).toContainText('Interrupted at 99%');
    const resume = () => button(page, 'Resume large.bin').click();
    await chooseWith(page, resume, shorter.path);
    await expect(tray(page)).toContainText('not the file that was being uploaded: its size differs');
    await chooseWith(page, resume, swapped.path);
    await expect(tray(page)).toContainText('not the file that was being uploaded: its content differs');
    expect(await bucket.text('large.bin')).toBe('old');

    if (backEnd.writesEndUploads) await chooseWith(page, resume, path);
    else {
      await bucket.put('large.bin', 'written meanwhile');
      await fileInput(page).setInputFiles(path);
      await expect(dialog(page)).toContainText('large.bin already exists');
      expect(await bucket.text('large.bin')).toBe('written meanwhile');
      await button(page, 'Replace').click();
    }
    await expect(summary(page)).toHaveText('1 uploaded');
    expect(puts.map(partOf)).toEqual(['3']);
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
    expect(await bucket.openUploads()).toEqual([]);
  },
);

test('an upload outlasts a stall, a cut network, a pause past its sign-in, an expired URL, a 503 and damage', async ({
  page,
  context,
  bucket,
  strata,
}, testInfo) => {
  const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
  await page.clock.install();
  await page.goto(bucket.page());
  const puts = putsOf(page);
  const held = await allButLastPart(page, bucket, path);
  await page.clock.fastForward('03:00');
  await expect.poll(held.count).toBe(2);

  await context.setOffline(true);
  await held.abort();
  await expect(tray(page)).toContainText('Waiting: You are offline.');
  const signing = () => page.waitForEvent('requestfailed', (request) => request.url().endsWith('/parts'));
  await signing();
  await context.setOffline(false);
  await expect.poll(held.count).toBe(1);

  await button(page, 'Pause all').click();
  await expect(summary(page)).toHaveText('1 paused');
  await expireSignInAt(page, /\/v1\/uploads\//);
  held.open();
  const headers = { 'access-control-allow-origin': strata.url };
  const faults = [
    // Ceph's 403 for an expired URL has no CORS headers, so the page sees a network failure.
    (route) => route.abort(),
    (route) =>
      route.fulfill({
        status: 403,
        headers,
        body: '<Error><Code>AccessDenied</Code><Message>Request has expired</Message></Error>',
      }),
    (route) => route.fulfill({ status: 503, headers, body: '<Error><Code>SlowDown</Code></Error>' }),
    (route) => route.continue({ postData: Buffer.from([bytes.at(-1) ^ 1]) }),
  ];
  await page.route(
    (url) => partOf(url) === '3',
    (route) => (faults.shift() ?? ((next) => next.continue()))(route),
  );
  const damage = page.waitForResponse((reply) => reply.status() === 400);
  await button(page, 'Resume large.bin').click();
  await dialog(page).getByLabel('Password').fill(admin.password);
  await button(dialog(page), 'Sign in').click();
  expect(await (await damage).text()).toContain('BadDigest');
  await expect(summary(page)).toHaveText('1 uploaded');
  expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
  expect(
    puts
      .map(partOf)
      .filter((part) => part !== '3')
      .sort(),
  ).toEqual(['1', '2']);
});

test('an upload carries on after the console is killed and started again', async ({
  page,
  backEnd,
}, testInfo) => {
  const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
  const data = scratchFolder();
  let strata = await startStrata({ env: backEnd.env, data });
  try {
    const { url, storeEndpoint } = strata;
    const bucket = await TestBucket.create(sdkFor(backEnd.access(strata)), backEnd.connection, {
      corsFor: url,
    });
    await become(page, url, { api: await signedIn(url, admin) });
    await page.goto(url + bucket.page());
    const held = await allButLastPart(page, bucket, path);
    const puts = putsOf(page);
    await strata.signal('SIGKILL');
    held.open();
    await held.abort();
    await expect(tray(page)).toContainText('Waiting: The console did not answer');

    const env = { ...backEnd.env, ...(storeEndpoint && { STRATA_STORE_PORT: new URL(storeEndpoint).port }) };
    strata = await startStrata({ env, data, port: Number(new URL(url).port) });
    await expect(summary(page)).toHaveText('1 uploaded');
    expect(puts.map(partOf)).toEqual(['3']);
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
  } finally {
    await strata.stop();
    rmSync(data, { recursive: true, force: true });
  }
});
