import { absent } from '../support/api-client';
import { expect, test } from '../support/fixtures';
import { newUser } from '../support/people';
import { expectAccessible } from './support/accessible';
import { become, bucketTab, button, confirm, dialog, link, rowsOf } from './support/screen';

test('the manager of a folder sees its incomplete uploads, whoever began them, and aborts one', async ({
  page,
  bucket,
  strata,
  s3,
}) => {
  for (const key of ['team/deep/old.bin', 'other/kept.bin']) {
    const { UploadId } = await s3.createMultipartUpload(bucket.at(key));
    for (const PartNumber of [1, 2])
      await s3.uploadPart({ ...bucket.at(key), UploadId, PartNumber, Body: Buffer.alloc(1024) });
  }
  const manager = await newUser(strata.url, [
    { role: 'manager', connection: bucket.connection, bucket: bucket.name, prefix: 'team/' },
  ]);
  await manager.api.post(`${bucket.path}/uploads`, {
    json: { key: 'team/mine.bin', size: 64 << 20 },
    headers: absent,
  });
  await become(page, strata.url, manager);
  await page.goto(bucket.page({ prefix: 'team/' }));
  await bucketTab(page, 'Usage').click();
  await link(page, 'Incomplete uploads').click();

  const rows = rowsOf(page, 'Incomplete uploads');
  await expect(rows).toHaveText([
    /^team\/deep\/old\.binOutside Strata.*22\.0 KiB/,
    new RegExp(`^team/mine.bin${manager.email}`),
  ]);
  await expectAccessible(page, 'incomplete uploads');
  await button(rows.first(), 'Abort').click();
  await expect(dialog(page)).toContainText('2 parts (2.0 KiB)');
  await confirm(page, 'old.bin', 'Abort upload');
  await expect(rows).toHaveCount(1);
  expect((await bucket.openUploads()).map(({ Key }) => Key)).toEqual(['other/kept.bin', 'team/mine.bin']);

  await page.goto(page.url().replace(/\?.*/, ''));
  await expect(page.getByText('Your role does not cover this whole bucket')).toBeVisible();
  await link(page, 'team/').click();
  await expect(rows).toHaveCount(1);
});
