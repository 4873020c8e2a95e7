import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect } from '../support/fixtures';
import { inHours, share } from '../support/shares';
import { unzip } from '../support/zip';
import { expectAccessible } from './support/accessible';
import { png } from './support/sample-media';
import { button, chooseFiles, chooseItem, dialog, folderAction, link, panel, rowsOf } from './support/screen';
import { createLink, heading, test } from './support/sharing';
import { summary } from './support/uploads';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });
const tag = '@minio-too';

const alert = (page) => page.getByRole('main').getByRole('alert');

async function savedBytes(control) {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return readFile(await file.path());
}

async function shareSelected(page, names: string[]) {
  for (const name of names) await page.getByRole('checkbox', { name: `Select ${name}` }).check();
  await page.getByRole('group', { name: 'Selection' }).getByRole('button', { name: /^More/ }).click();
  await chooseItem(page, 'Share');
  return createLink(page);
}

test(
  'a selection is shared from the file list and from search results',
  { tag },
  async ({ page, outsider, bucket }) => {
    await bucket.fill({
      'work/plan.txt': 'plan',
      'work/pay.txt': 'secret',
      'work/maps/north plan.txt': 'north',
      'work/maps/south.txt': 'south',
    });
    const zipped = async () =>
      Object.keys(await unzip(await savedBytes(link(outsider, 'Download all as ZIP')))).sort();
    await page.goto(bucket.page({ prefix: 'work/' }));
    await outsider.goto(await shareSelected(page, ['maps/', 'plan.txt']));
    await expect(rowsOf(outsider, 'Files')).toHaveText([/^maps\//, /^plan\.txt/]);
    await expect(outsider.getByText(/ shared this with you/)).toBeVisible();
    expect(await zipped()).toEqual(['maps/north plan.txt', 'maps/south.txt', 'plan.txt']);

    await page.goto(
      `/search?${new URLSearchParams({ q: 'plan', connection: bucket.connection, bucket: bucket.name })}`,
    );
    await outsider.goto(await shareSelected(page, ['work/plan.txt', 'work/maps/north plan.txt']));
    expect(await zipped()).toEqual(['maps/north plan.txt', 'plan.txt']);
    await link(outsider, 'maps/').click();
    await expect(rowsOf(outsider, 'Files')).toHaveText([/^north plan\.txt/]);
  },
);

test('the page says why a download was refused', { tag }, async ({ outsider, api, bucket }) => {
  await bucket.put('tool.bin', Buffer.from([0, 1, 2, 3, 0, 0, 0, 1]));
  const tool = await share(api, bucket, { key: 'tool.bin', maxDownloads: 2 });
  const change = (json) => api.patch(`/shares/${tool.id}`, { json });
  const tryDownload = () => link(outsider, 'Download').click();
  await outsider.goto(tool.url);
  await expect(outsider.getByText('This type of file has no preview.')).toBeVisible();
  await expect(button(outsider, 'Preview')).toHaveCount(0);
  expect(await savedBytes(link(outsider, 'Download'))).toEqual(await bucket.bytes('tool.bin'));
  await expect(outsider.getByText('1 download left')).toBeVisible();

  await (await tool.download()).arrayBuffer();
  await tryDownload();
  await expect(alert(outsider)).toHaveText('The download failed. This link has been used up.');
  await expect(outsider.getByText('0 downloads left')).toBeVisible();

  await change({ maxDownloads: 9, password: 'new words' });
  await tryDownload();
  await expect(dialog(outsider)).toContainText('The password has changed');
  await outsider.getByLabel('Password', { exact: true }).fill('new words');
  await button(outsider, 'Open').click();
  await expect(outsider.getByText('7 downloads left')).toBeVisible();

  await change({ expiresAt: inHours(0.0002) });
  await expect.poll(async () => (await tool.now()).state).toBe('expired');
  await tryDownload();
  await expect(alert(outsider)).toHaveText('This link has expired.');
  await api.delete(`/shares/${tool.id}`);
  await tryDownload();
  await expect(alert(outsider)).toHaveText('This link has been revoked.');

  const notBefore = '2099-01-01T00:00:00Z';
  await outsider.goto(
    (await share(api, bucket, { key: 'tool.bin', notBefore, expiresAt: '2099-02-01T00:00:00Z' })).url,
  );
  await expect(outsider.getByText('It opens at 1 Jan 2099, 09:00:00 UTC+9.')).toBeVisible();
});

test(
  'a ZIP that fails is explained, given back and logged',
  { tag },
  async ({ page, outsider, api, bucket, backEnd }) => {
    await bucket.put('out/a.bin', randomBytes(300_000));
    await bucket.put('out/b.txt', gzipSync(randomBytes(2000)).subarray(0, 1000), { ContentEncoding: 'gzip' });
    const out = await share(api, bucket, { prefix: 'out/', maxDownloads: 1 });
    await outsider.goto(out.url);
    await link(outsider, 'Download all as ZIP').click();
    await expect(alert(outsider)).toContainText('The download failed. "b.txt" cannot go into a ZIP.');
    await expect(outsider.getByText('1 download left')).toBeVisible();
    await page.goto(`/shares?id=${out.id}`);
    await expect(rowsOf(page, 'Access log').filter({ hasText: /download/i })).toHaveText([/b\.txt.*Failed/]);

    if (backEnd.name === 'local') {
      await bucket.put('out/b.txt', 'cold', { StorageClass: 'GLACIER' });
      await link(outsider, 'Download all as ZIP').click();
      await expect(alert(outsider)).toContainText('"b.txt" is archived');
    }
    await bucket.put('out/b.txt', 'whole');
    expect(Object.keys(await unzip(await savedBytes(link(outsider, 'Download all as ZIP'))))).toEqual([
      'a.bin',
      'b.txt',
    ]);
    await expect(outsider.getByText('0 downloads left')).toBeVisible();
    await expect(alert(outsider)).toHaveCount(0);
  },
);

test('a counted download survives a reload', { tag }, async ({ page, outsider, api, bucket }) => {
  const picture = Buffer.from(await png(page, 40));
  await bucket.put('logo.png', picture, { ContentType: 'image/png' });
  const logo = await share(api, bucket, { key: 'logo.png', maxDownloads: 1 });
  await outsider.goto(logo.url);
  await button(outsider, 'Preview').click();
  await expect(outsider.getByRole('main').locator('img')).toHaveJSProperty('naturalWidth', 40);
  await expect(outsider.getByText('0 downloads left')).toBeVisible();
  await outsider.reload();
  await expect(outsider.getByText('without using up a download')).toBeVisible();
  expect(await savedBytes(link(outsider, 'Download'))).toEqual(picture);
  await page.goto(logo.url);
  await expect(heading(page)).toHaveText('This link has been used up');
});

test(
  'the dialog says that a file is public, and that its link follows overwrites',
  { tag },
  async ({ page, makeBucket, request }) => {
    const bucket = await makeBucket({ versioning: false });
    await bucket.fill({ 'open/read me.txt': 'for all', 'closed.txt': 'ours' });
    const Statement = [
      {
        Effect: 'Allow',
        Principal: '*',
        Action: 's3:GetObject',
        Resource: `arn:aws:s3:::${bucket.name}/open/*`,
      },
    ];
    await bucket.s3.putBucketPolicy({
      Bucket: bucket.name,
      Policy: JSON.stringify({ Version: '2012-10-17', Statement }),
    });
    await page.goto(bucket.page({ prefix: 'open/', key: 'open/read me.txt' }));
    await button(panel(page), 'Share').click();
    await expect(dialog(page)).toContainText('the link follows later overwrites');
    await expect(dialog(page)).toContainText('This file is already public.');
    const address = await page.getByRole('textbox', { name: 'Public address' }).inputValue();
    expect([new URL(address).search, await (await request.get(address)).text()]).toEqual(['', 'for all']);
    const closed = await page.request.get(`/api/v1${bucket.path}/public-address?key=closed.txt`);
    expect(await closed.json()).toEqual({ url: null });
  },
);

test(
  'an upload request asks for a name, and its owner sees what did not arrive',
  { tag },
  async ({ page, outsider, api, bucket }) => {
    await bucket.put('inbox/', '');
    await page.goto(bucket.page({ prefix: 'inbox/' }));
    await folderAction(page, 'Ask for files');
    await expect(page.getByLabel('Maximum total size')).toHaveValue('100 GB');
    await page.getByLabel('Maximum file size').fill('10');
    await button(page, 'Create and copy link').click();
    await expect(page.getByLabel('Maximum file size')).toHaveAccessibleDescription(/with its unit/);
    await page.getByLabel('Maximum file size').fill('1 KiB');
    await page.getByLabel('File limit').fill('1');
    await page.getByLabel('Ask for the sender’s name').check();
    const url = await createLink(page);
    const [{ id }] = (await api.get('/shares')).body.entries;
    const begin = url.replace('/s/', '/api/v1/s/') + '/uploads';
    await outsider.request.post(begin, {
      data: { path: 'abandoned.txt', size: 5, sender: 'An earlier tab' },
    });

    await outsider.goto(url);
    await expect(outsider.getByText(/ asks you for files/)).toBeVisible();
    await expect(button(outsider, 'Choose files')).toHaveAccessibleDescription('Enter your name first.');
    await outsider.getByLabel('Your name').fill('Zoë 田中');
    await chooseFiles(outsider, { 'large.txt': 'x'.repeat(2000), 'small.txt': 'mine' });
    await expect(outsider.getByText(/Other uploads through this link are not finished/)).toBeVisible();

    await page.goto(`/shares?id=${id}`);
    await expect(rowsOf(page, 'Access log').filter({ hasText: 'large.txt' })).toHaveText([
      /at most 1 KiB.*Zoë 田中.*Refused/,
    ]);
    await expect(page.getByRole('list', { name: 'Unfinished uploads' })).toContainText(
      /abandoned\.txt.*An earlier tab/,
    );
    await expectAccessible(page, 'an upload request with an unfinished upload');
    await button(page, 'Cancel upload').click();
    await button(dialog(page), 'Cancel upload').click();
    await expect(summary(outsider)).toHaveText('1 uploaded, 1 failed', { timeout: 20_000 });
    expect(await bucket.contents()).toEqual({ 'inbox/': '', 'inbox/small.txt': 'mine' });
    const details = await api.get(`${bucket.path}/object`, { query: { key: 'inbox/small.txt' } });
    expect(details.body.metadata).toEqual({ sender: 'Zoë 田中' });
  },
);

test(
  'a damaged file is explained and logged, and its stored bytes can still be saved',
  { tag },
  async ({ outsider, api, bucket }) => {
    const stored = Buffer.concat([gzipSync('lines'), Buffer.from('trailing text')]);
    await bucket.put('app.log', stored, { ContentEncoding: 'gzip' });
    const log = await share(api, bucket, { key: 'app.log', maxDownloads: 1 });
    await outsider.goto(log.url);
    await Promise.all([outsider.waitForEvent('download'), link(outsider, 'Download').click()]);
    await expect(alert(outsider)).toContainText('The file is damaged in storage');
    expect((await api.get(`/shares/${log.id}/log`)).body.entries[0]).toMatchObject({ outcome: 'failed' });
    expect(await savedBytes(button(outsider, 'Download without decoding'))).toEqual(stored);
  },
);

test(
  'a preview does not pay for a file that has been replaced since',
  { tag },
  async ({ outsider, api, bucket }) => {
    await bucket.put('note.txt', 'first');
    const note = await share(api, bucket, { key: 'note.txt', followLatest: true, maxDownloads: 3 });
    await outsider.goto(note.url);
    await button(outsider, 'Preview').click();
    await expect(outsider.getByText('first')).toBeVisible();
    await bucket.put('note.txt', 'second');
    expect(String(await savedBytes(link(outsider, 'Download')))).toBe('second');
    await expect(outsider.getByText('1 download left')).toBeVisible();
  },
);
