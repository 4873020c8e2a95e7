import { expect, test } from '../support/fixtures';
import { chooseFiles } from './support/screen';
import { fileInput, largeFile, summary } from './support/uploads';

test(
  'small and large files upload in a browser that lacks AbortSignal.any',
  { tag: '@any-storage' },
  async ({ page, bucket }, testInfo) => {
    await page.addInitScript(() => delete AbortSignal.any);
    await page.goto(bucket.page());
    expect(await page.evaluate(() => 'any' in AbortSignal)).toBe(false);

    await chooseFiles(page, { 'one.txt': 'one', 'two.txt': 'two' });
    await expect(summary(page)).toHaveText('2 uploaded');
    const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
    await fileInput(page).setInputFiles(path);
    await expect(summary(page)).toHaveText('3 uploaded', { timeout: 60_000 });
    expect(await bucket.text('two.txt')).toBe('two');
    expect((await bucket.bytes('large.bin')).equals(bytes)).toBe(true);
  },
);
