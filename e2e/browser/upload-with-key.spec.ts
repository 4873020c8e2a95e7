import { randomBytes } from 'node:crypto';
import { leastPartSize } from '@/lib/model/objects/parts';
import { expect, test } from '../support/fixtures';
import { button, dialog } from './support/screen';
import { fromUploadMenu, holdPuts, summary } from './support/uploads';

test('a stored handle resumes without a chooser, and the customer key is asked for again', async ({
  page,
  context,
  bucket,
  s3,
}) => {
  const key = randomBytes(32);
  page.on('dialog', (leaving) => leaving.accept());
  await page.goto(bucket.page());
  await page.evaluate(async (size) => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('in', { create: true });
    const writing = await (await folder.getFileHandle('secret', { create: true })).createWritable();
    await writing.write(new Uint8Array(size).fill(7));
    await writing.close();
    window.showDirectoryPicker = () => Promise.resolve(folder);
  }, leastPartSize + 1);
  const held = await holdPuts(page);
  await fromUploadMenu(page, 'Upload with options');
  await button(page, 'Choose a folder').click();
  await page.getByText('Class and encryption').click();
  await page.getByLabel('Encryption').selectOption('customer');
  await page.getByLabel('Customer key').fill(key.toString('base64'));
  await button(dialog(page), 'Upload').click();
  await expect.poll(held.count).toBe(2);
  const stored = JSON.stringify(await context.storageState({ indexedDB: true }));
  expect(stored).toContain('in/secret');
  expect(stored).not.toContain(key.toString('base64'));

  await page.reload();
  held.open();
  await button(page, 'Resume secret').click();
  await page.getByLabel('Customer key').fill(key.toString('base64'));
  await button(dialog(page), 'Resume').click();
  await expect(summary(page)).toHaveText('1 uploaded');
  const { Body } = await s3.getObject({
    ...bucket.at('in/secret'),
    SSECustomerAlgorithm: 'AES256',
    SSECustomerKey: key.toString('base64'),
  });
  expect(Buffer.alloc(leastPartSize + 1, 7).equals(await Body.transformToByteArray())).toBe(true);
});
