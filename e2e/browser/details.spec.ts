import { createHash, randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from '../support/fixtures';
import { button, dialog, openTab, panel, toast } from './support/screen';

test('editing one detail leaves the others, says whether it makes a version, and can be undone', async ({
  page,
  bucket,
}) => {
  await bucket.put('a.csv', 'text', { ContentType: 'text/csv', Metadata: { run: '7' }, Tagging: 'team=a' });
  await page.goto(bucket.page({ key: 'a.csv' }));
  await button(panel(page), 'Edit details').click();
  await dialog(page).getByLabel('Value of tag 1').fill('a&b');
  await expect(dialog(page).getByText(/A tag holds only/)).toBeVisible();
  await dialog(page).getByLabel('Value of tag 1').fill('b');
  await expect(dialog(page)).toContainText('no new version');
  await dialog(page).getByLabel('Value of metadata 1').fill('groß');
  await expect(dialog(page)).toContainText('makes a new version');
  await button(dialog(page), 'Save').click();

  await expect(panel(page).getByText('groß')).toBeVisible();
  expect([await bucket.head('a.csv'), await bucket.tags('a.csv'), await bucket.text('a.csv')]).toMatchObject([
    { ContentType: 'text/csv', Metadata: { run: '=?UTF-8?B?Z3Jvw58=?=' } },
    { team: 'b' },
    'text',
  ]);
  await button(toast(page, 'Changed the details'), 'Undo').click();
  await expect(toast(page, 'Undone')).toBeVisible();
  expect([(await bucket.head('a.csv')).Metadata, await bucket.tags('a.csv')]).toEqual([
    { run: '7' },
    { team: 'a' },
  ]);
});

test('details verify a local file, check delivery and edit the ACL', async ({ page, bucket }) => {
  const bytes = Buffer.concat([gzipSync('a {}'), randomBytes(6 << 20)]);
  const upload = {
    ...bucket.at('site.css'),
    ContentType: 'text/css',
    CacheControl: 'max-age=86400, s-maxage=60',
  };
  const { UploadId } = await bucket.s3.createMultipartUpload(upload);
  const Parts = await Promise.all(
    [bytes.subarray(0, 5 << 20), bytes.subarray(5 << 20)].map(async (Body, index) => ({
      PartNumber: index + 1,
      ETag: (await bucket.s3.uploadPart({ ...upload, UploadId, PartNumber: index + 1, Body })).ETag,
    })),
  );
  await bucket.s3.completeMultipartUpload({ ...upload, UploadId, MultipartUpload: { Parts } });
  await page.goto(bucket.page({ key: 'site.css' }));
  await button(page, 'Verify a local file').click();
  const verdictOn = async (buffer: Buffer, verdict: string) => {
    await page
      .getByLabel('Local file', { exact: true })
      .setInputFiles({ name: 'site.css', mimeType: 'text/css', buffer });
    await expect(dialog(page).getByRole('alert')).toContainText(verdict);
  };
  await verdictOn(bytes, 'The file is the same. It gives the same ETag, in 2 parts.');
  bytes[100_000] ^= 1;
  await verdictOn(bytes, 'The file differs. The first difference is at byte 100,000.');
  await button(dialog(page), 'Close').click();

  await button(page, 'Check delivery').click();
  await expect(dialog(page)).toContainText('The bytes are gzip, but Content-Encoding is not set');
  await expect(dialog(page)).toContainText(/BrowsersKeep it for 1 day.*CDNsKeep it for 1 minute/);
  await button(dialog(page), 'Close').click();

  await expect(panel(page)).toContainText('The owner');
  await button(page, 'Edit the ACL').click();
  await button(dialog(page), 'Add').click();
  await expect(dialog(page)).toContainText('This is public');
  await button(dialog(page), 'Save').click();
  await expect(panel(page).getByText('Public', { exact: true })).toBeVisible();
  expect(JSON.stringify(await bucket.s3.getObjectAcl(bucket.at('site.css')))).toContain('AllUsers');
  expect(await bucket.entryCount()).toBe(1);
});

test(
  'an archived object says so, and can be read once it is restored',
  { tag: '@local-only' },
  async ({ page, bucket }) => {
    const Rules = [{ ID: 'old logs', Status: 'Enabled', Filter: {}, Expiration: { Days: 400 } }];
    await bucket.s3.putBucketLifecycleConfiguration({
      Bucket: bucket.name,
      LifecycleConfiguration: { Rules },
    });
    await bucket.put('cold.txt', 'from the archive', {
      StorageClass: 'GLACIER',
      ChecksumAlgorithm: 'SHA256',
    });
    await page.goto(bucket.page({ key: 'cold.txt', tab: 'preview' }));
    await expect(panel(page)).toContainText('Restore it from the archive under Details');
    await openTab(page, 'Details');
    await expect(panel(page)).toContainText('by the lifecycle rule “old logs”');
    await expect(panel(page)).toContainText(createHash('sha256').update('from the archive').digest('base64'));
    await button(panel(page), 'Restore from archive').click();
    await button(dialog(page), 'Restore from archive').click();
    await expect(panel(page)).toContainText('This version is restored from the archive until');
    await openTab(page, 'Preview');
    await expect(panel(page)).toContainText('from the archive');
  },
);
