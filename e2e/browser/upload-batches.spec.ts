import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from '../support/fixtures';
import { share } from '../support/shares';
import { expectAccessible } from './support/accessible';
import { button, chooseFiles, dialog, tray } from './support/screen';
import {
  chooseWith,
  fileInput,
  fromUploadMenu,
  holdPuts,
  largeFile,
  partOf,
  summary,
} from './support/uploads';

const tag = '@minio-too';

test.beforeEach(async ({ context, page }) => {
  page.on('dialog', (leaving) => leaving.accept());
  // A test can answer only the file input's chooser.
  await context.addInitScript(() => delete window.showDirectoryPicker);
});

async function folderWith(root: string, files: Record<string, string | Buffer>) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  return root;
}

test(
  'after a reload the tray counts the files that were not sent, and continues with only those',
  { tag },
  async ({ page, bucket }, info) => {
    const small = Array.from({ length: 14 }, (_, index) => [`notes/${index}.txt`, `note ${index}`]);
    const large = Array.from({ length: 7 }, (_, index) => [
      `scan-${index}.txt`,
      String(index).repeat((1 << 20) + 1),
    ]);
    const folder = await folderWith(info.outputPath('trip'), Object.fromEntries([...small, ...large]));
    await page.goto(bucket.page());
    const held = await holdPuts(page);
    await chooseWith(page, () => fromUploadMenu(page, 'Upload a folder'), folder);
    await expect(summary(page)).toHaveText('Uploading 7 files, 14 uploaded');
    await page.reload();
    held.open();
    await expect(tray(page)).toContainText('7 of 21 files were not sent');
    await page.reload();
    await expect(summary(page)).toHaveText('7 not sent');
    await expectAccessible(page, 'files that were not sent');

    const again = () => button(tray(page), 'Choose the folder again').click();
    await chooseWith(
      page,
      again,
      await folderWith(info.outputPath('other'), { 'scan-0.txt': 'another file' }),
    );
    await expect(page.getByText('None of the missing files is among those that you chose')).toBeVisible();
    // This is what a write whose reply never reached the closed page leaves behind.
    await bucket.put('trip/scan-0.txt', large[0][1]);
    await chooseWith(page, again, folder);
    await expect(summary(page)).toHaveText('6 uploaded, 1 skipped');
    expect(await bucket.contents()).toEqual(
      Object.fromEntries([...small, ...large].map(([path, text]) => [`trip/${path}`, text])),
    );
    expect(await bucket.entryCount()).toBe(21);

    await page.reload();
    await chooseFiles(page, { 'later.txt': 'x' });
    await expect(summary(page)).toHaveText('1 uploaded');
  },
);

test(
  'a file that changes on disk stops its upload, and can be chosen again',
  { tag },
  async ({ page, bucket }, info) => {
    const { path } = await largeFile(info.outputPath('report.bin'));
    await page.goto(bucket.page());
    const held = await holdPuts(page, (url) => partOf(url) !== null);
    await fileInput(page).setInputFiles(path);
    await expect.poll(held.count).toBe(3);
    await writeFile(path, 'saved again');
    held.open();
    await held.abort();
    await expect(tray(page)).toContainText('The file changed on disk');
    await expect.poll(() => bucket.openUploads()).toEqual([]);
    await button(tray(page), 'Retry report.bin').click();
    await chooseWith(page, () => button(tray(page), 'Choose the file again').click(), path);
    await expect(summary(page)).toHaveText('1 uploaded');
    expect(await bucket.contents()).toEqual({ 'report.bin': 'saved again' });
  },
);

test(
  'an upload to a request that is revoked or full fails at once',
  { tag },
  async ({ page, api, bucket }, info) => {
    const { path } = await largeFile(info.outputPath('large.bin'));
    const [full, revoked] = [
      await share(api, bucket, { prefix: 'full/', upload: { maxFiles: 1 } }),
      await share(api, bucket, { prefix: 'revoked/', upload: {} }),
    ];
    await page.goto(full.url);
    await chooseFiles(page, { 'a.txt': 'a', 'b.txt': 'b' });
    await expect(summary(page)).toHaveText('1 uploaded, 1 failed');
    await expect(page.getByText(/received all the files|takes no more files/)).toBeVisible();
    let begun = 0;
    page.on('request', (request) => (begun += Number(request.url().endsWith('/uploads'))));
    await chooseFiles(page, { 'c.txt': 'c' });
    await expect(summary(page)).toHaveText('1 uploaded, 2 failed');
    expect(begun).toBe(1);

    await page.goto(revoked.url);
    const held = await holdPuts(page);
    await fileInput(page).setInputFiles(path);
    await expect.poll(held.count).toBe(3);
    await api.delete(`/shares/${revoked.id}`);
    await held.release();
    await expect(page.getByText(/revoked/).first()).toBeVisible();
    await expect(page.getByText(/Uploading|Waiting/)).toHaveCount(0);
    expect(await bucket.keys('revoked/')).toEqual([]);
  },
);

test(
  'the question about taken names shows paths, and a name in another Unicode form',
  { tag },
  async ({ page, bucket }, info) => {
    const decomposed = 'site/cafe\u0301.html';
    await bucket.fill({ 'site/a/index.html': 'old', 'site/b/index.html': 'old', [decomposed]: 'old' });
    const files = { 'a/index.html': 'new', 'b/index.html': 'new', 'caf\u00e9.html': 'new' };
    await page.goto(bucket.page());
    await chooseWith(
      page,
      () => fromUploadMenu(page, 'Upload a folder'),
      await folderWith(info.outputPath('site'), files),
    );
    for (const path of ['site/a/index.html', 'site/b/index.html'])
      await expect(dialog(page).getByText(path)).toBeVisible();
    await expect(dialog(page)).toContainText('another Unicode form');
    await button(dialog(page), 'Replace').click();
    await expect(summary(page)).toHaveText('3 uploaded');
    expect(await bucket.contents()).toEqual({
      'site/a/index.html': 'new',
      'site/b/index.html': 'new',
      [decomposed]: 'new',
    });
  },
);
