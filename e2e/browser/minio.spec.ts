import { randomBytes } from 'node:crypto';
import { leastPartSize } from '@/lib/model/objects/parts';
import { expect, test } from '../support/fixtures';
import { freshName, TestBucket } from '../support/test-bucket';
import { button, dialog } from './support/screen';
import { fileInput, largeFile, putsOf, summary } from './support/uploads';

const kms = { ApplyServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: 'test-key' } };

test(
  'a KMS bucket that is addressed by host name is probed, takes uploads straight from the page, and skips identical files',
  { tag: '@main-job' },
  async ({ page, api, s3, backEnd, strata }, testInfo) => {
    const access = backEnd.access(strata);
    const [id, host] = [freshName(), `localhost:${new URL(access.endpoint).port}`];
    const bucket = await TestBucket.create(s3, id);
    await s3.putBucketEncryption({
      Bucket: bucket.name,
      ServerSideEncryptionConfiguration: { Rules: [kms] },
    });
    const json = {
      ...access,
      id,
      provider: 'minio',
      region: 'us-east-1',
      buckets: [bucket.name],
      endpoint: `http://${host}`,
      addressing: 'virtual',
    };
    expect((await api.post('/connections', { json })).status).toBe(201);

    await page.goto(`/connections?added=${id}`);
    await button(page, 'Test a bucket').last().click();
    await button(dialog(page), 'Test bucket').click();
    await expect(page.getByText('Three versions of one key were listed newest first.')).toBeVisible();

    const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'), randomBytes(leastPartSize + 1));
    const small = await largeFile(testInfo.outputPath('small.bin'), randomBytes(100));
    const theirs = await largeFile(testInfo.outputPath('theirs.bin'), randomBytes(100));
    await bucket.put('theirs.bin', theirs.bytes, { ChecksumAlgorithm: 'SHA256' });
    const puts = putsOf(page);
    await page.goto(bucket.page());
    await fileInput(page).setInputFiles([path, small.path]);
    await expect(summary(page)).toHaveText('2 uploaded', { timeout: 60_000 });
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
    expect(new Set(puts.map((url) => url.host))).toEqual(new Set([`${bucket.name}.${host}`]));

    await fileInput(page).setInputFiles([path, small.path, theirs.path]);
    await page.getByLabel('Skip files that are identical').check();
    await button(page, 'Replace').click();
    await expect(summary(page)).toHaveText('2 uploaded, 3 skipped');
    expect(await bucket.entryCount()).toBe(3);
    await api.delete(`/connections/${id}`);
  },
);
