import { readFile } from 'node:fs/promises';
import { expect } from '../support/fixtures';
import { moment } from '../support/jobs';
import { inHours, share } from '../support/shares';
import { unzip } from '../support/zip';
import { expectAccessible } from './support/accessible';
import { button, chooseFiles, dialog, download, folderAction, link, panel, rowsOf } from './support/screen';
import { createLink, heading, test } from './support/sharing';
import { fileInput, holdPuts, largeFile, putsOf, summary } from './support/uploads';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('a file is shared with a password and a limit, used up, given more, and revoked', async ({
  page,
  outsider,
  bucket,
}) => {
  await bucket.put('offer.txt', 'the terms');
  await page.goto(bucket.page({ key: 'offer.txt' }));
  await button(panel(page), 'Share').click();
  await page.getByLabel('Password').fill('open sesame');
  await page.getByLabel('Download limit').fill('1');
  await page.getByLabel('Note for the recipient').fill('<b>For you</b>');
  await expectAccessible(page, 'the share dialog');
  const url = await createLink(page);
  await bucket.put('offer.txt', 'changed since');

  await outsider.goto(url);
  await outsider.getByLabel('Password').fill('wrong');
  await button(outsider, 'Open').click();
  await expect(outsider.getByText('The password is wrong.')).toBeVisible();
  await expect(outsider.locator('body')).not.toContainText(/offer|For you/);
  await outsider.getByLabel('Password').fill('open sesame');
  await button(outsider, 'Open').click();
  await expect(outsider.getByText('<b>For you</b>')).toBeVisible();
  await button(outsider, 'Preview').click();
  await expect(outsider.getByText('the terms')).toBeVisible();
  expect(await download(link(outsider, 'Download'))).toEqual({ name: 'offer.txt', text: 'the terms' });
  await expectAccessible(outsider, 'a shared file');
  await outsider.reload();
  await expect(heading(outsider)).toHaveText('This link has been used up');

  await link(page, 'Manage').click();
  await expect(rowsOf(page, 'Access log').filter({ hasText: 'Previewed' })).toHaveCount(1);
  await button(page, 'Edit').click();
  await page.getByLabel('Download limit').fill('5');
  await button(page, 'Save').click();
  await expect(page.getByRole('definition').filter({ hasText: '1 of 5 downloads' })).toBeVisible();
  await expectAccessible(page, 'the shares page');
  await expect(page.getByRole('group', { name: 'Access log' })).toHaveAttribute('tabindex', '0');
  await outsider.reload();
  await expect(heading(outsider)).toHaveText('offer.txt');
  await button(page, 'Revoke').click();
  await button(dialog(page), 'Revoke').click();
  await expect(dialog(page)).toBeHidden();
  await outsider.reload();
  await expect(heading(outsider)).toHaveText('This link has been revoked');
});

test('a folder is browsed, previewed and zipped, but not too early or too late', async ({
  page,
  outsider,
  api,
  bucket,
}) => {
  await bucket.fill({ 'trip/notes.md': '# Day one', 'trip/maps/route.txt': 'north' });
  const brief = await share(api, bucket, { prefix: 'trip/', expiresAt: inHours(0.001) });
  await page.goto(bucket.page({ prefix: 'trip/' }));
  await folderAction(page, 'Share');
  await outsider.goto(await createLink(page));
  await link(outsider, 'maps/').click();
  await link(outsider, 'route.txt').click();
  await expect(outsider.getByText('north')).toBeVisible();
  expect((await download(link(outsider, 'Download'))).text).toBe('north');
  await link(outsider, 'maps').click();
  await link(outsider, 'trip').click();
  await expectAccessible(outsider, 'a shared folder');
  const [zip] = await Promise.all([
    outsider.waitForEvent('download'),
    link(outsider, 'Download all as ZIP').click(),
  ]);
  expect(Object.keys(await unzip(await readFile(await zip.path())))).toEqual(['maps/route.txt', 'notes.md']);
  // With one entry to a page, the file lies beyond the first.
  await outsider.route('**/entries?*', (route) =>
    route.continue({ url: `${route.request().url()}&limit=1` }),
  );
  await outsider.goto(new URL('?path=notes.md', outsider.url()).href);
  await expect(outsider.getByText('Day one')).toBeVisible();

  await outsider.goto((await share(api, bucket, { prefix: 'trip/', notBefore: inHours(0.5) })).url);
  await expect(heading(outsider)).toHaveText('This link is not open yet');
  await expect.poll(async () => (await brief.now()).state).toBe('expired');
  await outsider.goto(brief.url);
  await expect(heading(outsider)).toHaveText('This link has expired');
});

test('a share whose versions are gone is broken for its owner and incomplete for its visitor', async ({
  page,
  outsider,
  api,
  bucket,
}) => {
  await bucket.put('audit/summary.txt', 'kept');
  const versionId = await bucket.put('audit/ledger.csv', 'erased');
  const file = await share(api, bucket, { key: 'audit/ledger.csv' });
  const folder = await share(api, bucket, { prefix: 'audit/', at: await moment() });
  await bucket.remove('audit/ledger.csv', versionId);

  await page.goto(`/shares?id=${folder.id}`);
  await expect(rowsOf(page, 'Shares').filter({ hasText: bucket.name })).toContainText(['Broken', 'Broken']);
  await expect(page.getByText('This share has lost 1 file')).toBeVisible();
  await outsider.goto(file.url);
  await expect(heading(outsider)).toHaveText('This link is incomplete');
  await outsider.goto(folder.url);
  await expect(outsider.getByText('This link is incomplete')).toBeVisible();
  await expect(link(outsider, 'summary.txt')).toBeVisible();
  await expectAccessible(outsider, 'an incomplete folder');
});

/** Silence, at 176,400 bytes a second. */
function wave(size: number) {
  const header = Buffer.from(
    '524946460000000057415645666d7420100000000100020044ac000010b10200040010006461746100000000',
    'hex',
  );
  header.writeUInt32LE(size + 36, 4);
  header.writeUInt32LE(size, 40);
  return Buffer.concat([header, Buffer.alloc(size)]);
}

test('seeking all over a recording takes one download @any-storage', async ({ outsider, api, bucket }) => {
  await bucket.put('talk.wav', wave(176_400 * 180), { ContentType: 'audio/wav' });
  const talk = await share(api, bucket, { key: 'talk.wav', maxDownloads: 1 });
  await outsider.goto(talk.url);
  await button(outsider, 'Preview').click();
  const player = outsider.locator('audio');
  await expect(player).toHaveJSProperty('duration', 180);
  for (const second of [170, 150, 130, 110, 90, 70, 50, 30, 160, 140, 120, 100, 80, 60, 40]) {
    const outcome = await player.evaluate(
      (audio: HTMLAudioElement, time) =>
        new Promise((resolve) => {
          audio.onseeked = audio.onerror = (event) => resolve(event.type);
          audio.currentTime = time;
        }),
      second,
    );
    expect(outcome).toBe('seeked');
  }
  const [saved] = await Promise.all([outsider.waitForEvent('download'), link(outsider, 'Download').click()]);
  expect(await saved.failure()).toBeNull();
  expect((await talk.now()).downloads).toBe(1);
});

test('an outsider sends files, and resumes one after a reload', async ({ page, outsider, bucket }, info) => {
  await bucket.put('inbox/a.txt', 'theirs');
  await page.goto(bucket.page({ prefix: 'inbox/' }));
  await folderAction(page, 'Ask for files');
  await page.getByLabel('Allowed file types').fill('txt, bin');
  await outsider.goto(await createLink(page));
  await expect(heading(outsider)).toHaveText('Send files');
  await chooseFiles(outsider, { 'a.txt': 'mine', 'empty.txt': '', 'b.exe': 'no' });
  await expect(summary(outsider)).toHaveText('2 uploaded, 1 failed');
  await expect(outsider.getByText('Only these types are accepted')).toBeVisible();
  await expectAccessible(outsider, 'an upload request');
  expect(Object.values(await bucket.contents())).toEqual(['mine', 'theirs', '']);

  const { path, bytes } = await largeFile(info.outputPath('large.bin'));
  const held = await holdPuts(outsider, (url) => url.includes('number=3'));
  let stored = 0;
  outsider.on('response', (reply) => reply.request().method() === 'PUT' && stored++);
  await fileInput(outsider).setInputFiles(path);
  await expect.poll(() => stored + held.count()).toBe(3);
  outsider.on('dialog', (question) => question.accept());
  await outsider.reload();
  held.open();
  await expect(summary(outsider)).toHaveText('1 interrupted, 1 not sent');
  const puts = putsOf(outsider);
  await fileInput(outsider).setInputFiles(path);
  await expect(summary(outsider)).toHaveText('1 uploaded, 1 not sent');
  expect(puts.map((url) => url.searchParams.get('number'))).toEqual(['3']);
  expect((await bucket.bytes('inbox/large.bin')).equals(bytes)).toBe(true);
});
