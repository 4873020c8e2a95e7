import { readFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Locator, Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { putWithHeaders, storedHeaders } from '../support/raw-headers';
import { share } from '../support/shares';
import { unzip } from '../support/zip';
import { button, chooseFromMenu, dialog, link, objectRows, openTab, panel, toast } from './support/screen';

const tag = '@minio-too';
const row = (page: Page, name: string) => objectRows(page).filter({ has: link(page, name) });
const editor = (page: Page) => page.getByRole('textbox', { name: 'Text' });

async function saved(control: Locator) {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return [file.suggestedFilename(), await readFile(await file.path())];
}

async function append(page: Page, text: string) {
  await editor(page).press('Control+End');
  await page.keyboard.insertText(text);
}

test(
  'every gzip member is downloaded, previewed and edited, and an archive stays packed',
  { tag },
  async ({ page, api, bucket }) => {
    const packed = Buffer.concat([gzipSync('first\n'), gzipSync('second\n')]);
    await bucket.fill({ 'lb.log': packed, 'x.tar.gz': packed }, { ContentEncoding: 'gzip' });
    await bucket.put('chunked.txt', packed, { ContentEncoding: 'aws-chunked,gzip' });
    const whole = Buffer.from('first\nsecond\n');
    await page.goto(bucket.page());
    for (const file of [
      ['chunked.txt', whole],
      ['lb.log', whole],
      ['x.tar.gz', packed],
    ])
      expect(await saved(link(row(page, file[0]), 'Download'))).toEqual(file);
    await link(page, 'lb.log').click();
    expect(await saved(link(panel(page), 'Download without decoding'))).toEqual(['lb.log.gz', packed]);
    await openTab(page, 'Preview');
    await expect(panel(page)).toContainText('second');
    await openTab(page, 'Edit');
    await append(page, 'third');
    await button(panel(page), 'Save').click();
    await expect(toast(page, 'Saved')).toBeVisible();
    expect(gunzipSync(await bucket.bytes('lb.log')).toString()).toBe('first\nsecond\nthird');

    await page.goto((await share(api, bucket, { key: 'chunked.txt' })).url);
    expect(await saved(page.getByText('Download', { exact: true }))).toEqual(['chunked.txt', whole]);
  },
);

test(
  'a ZIP is named after its folder, keeps real folders, and lists the names that change',
  { tag },
  async ({ page, bucket, backEnd }) => {
    // On MinIO, an object hides the folder of the same name, so no request could find both.
    const namesakes = backEnd.name === 'minio' ? {} : { 'site/docs': '', 'site/img': 'a file' };
    await bucket.fill({
      ...namesakes,
      'site/docs/a.txt': 'a',
      'site/docs_$folder$': '',
      'site/img/b?.png': 'b',
    });
    await page.goto(bucket.page());
    await chooseFromMenu(row(page, 'site/'), 'Download as ZIP');
    await expect(dialog(page).getByRole('list', { name: 'Changed names' })).toContainText(
      'site/img/b?.png → site/img/b_.png',
    );
    const [name, bytes] = await saved(button(dialog(page), 'Download'));
    const files = Object.entries(await unzip(bytes)).map(([path, content]) => [path, content.toString()]);
    expect([name, Object.fromEntries(files)]).toEqual([
      'site.zip',
      {
        'site/docs/': '',
        'site/docs/a.txt': 'a',
        'site/img/b_.png': 'b',
        ...(namesakes['site/img'] && { 'site/img (2)': 'a file' }),
      },
    ]);
  },
);

test(
  'an edit keeps odd headers, and a file that is created again keeps its class and checksum',
  { tag },
  async ({ page, bucket, backEnd }) => {
    const headers = { expires: '3600', 'content-disposition': 'attachment; filename="résumé 报告.txt"' };
    await putWithHeaders(bucket, 'a.txt', 'text', headers);
    await page.goto(bucket.page({ key: 'a.txt' }));
    await expect(panel(page)).toContainText('résumé 报告.txt');
    await button(panel(page), 'Edit details').click();
    await dialog(page).getByLabel('Cache-Control').fill('no-cache');
    await button(dialog(page), 'Save').click();
    await expect(toast(page, 'Changed the details')).toBeVisible();
    expect(await storedHeaders(bucket, 'a.txt', Object.keys(headers))).toEqual({
      ...headers,
      // MinIO does not return an Expires that is no date.
      expires: backEnd.name === 'minio' ? undefined : '3600',
    });

    const StorageClass = backEnd.name === 'minio' ? 'REDUCED_REDUNDANCY' : 'STANDARD_IA';
    await bucket.put('b.txt', 'text', { StorageClass, ChecksumAlgorithm: 'SHA256' });
    await page.goto(bucket.page({ key: 'b.txt', tab: 'edit' }));
    await append(page, ' and more');
    await bucket.remove('b.txt');
    await button(panel(page), 'Save').click();
    await button(panel(page), 'Create it again').click();
    await expect(toast(page, 'Saved')).toBeVisible();
    expect(await bucket.text('b.txt')).toBe('text and more');
    expect(await bucket.s3.headObject({ ...bucket.at('b.txt'), ChecksumMode: 'ENABLED' })).toMatchObject({
      StorageClass,
      ChecksumSHA256: expect.any(String),
    });
  },
);

test(
  'saving or deleting says first what stays protected, and that an expiry date ends',
  { tag },
  async ({ page, makeBucket }) => {
    const bucket = await makeBucket({ objectLock: true });
    const held = await bucket.put('deed.txt', 'text', { Tagging: 'strata-expires-after-days=30' });
    await bucket.s3.putObjectLegalHold({ ...bucket.at('deed.txt'), LegalHold: { Status: 'ON' } });
    await page.goto(bucket.page({ key: 'deed.txt', tab: 'edit' }));
    const says =
      /stays under a legal hold\. The version that you save is not protected\. Saving cancels the expiry date/;
    await expect(panel(page)).toContainText(says);
    await openTab(page, 'Details');
    await button(panel(page), 'Edit details').click();
    await dialog(page).getByLabel('Cache-Control').fill('no-cache');
    await expect(dialog(page)).toContainText(says);
    await button(dialog(page), 'Cancel').click();

    await chooseFromMenu(row(page, 'deed.txt'), 'Delete');
    await expect(page.getByText('1 file in this plan is under a legal hold or retention')).toBeVisible();
    await page.goBack();
    await button(panel(page), 'Delete').click();
    await expect(dialog(page)).toContainText('stays protected in the history');
    expect(await bucket.keys()).toEqual(['deed.txt']);
    await button(dialog(page), 'Delete').click();
    await expect(toast(page, 'Deleted deed.txt')).toBeVisible();
    expect([await bucket.keys(), await bucket.text('deed.txt', held)]).toEqual([[], 'text']);
  },
);
