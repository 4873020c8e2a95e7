import { randomBytes } from 'node:crypto';
import { md5 } from '../support/api-client';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { button, dialog, download, link, objectRows, openTab, panel } from './support/screen';

test('an object under a customer key asks for it, and says what cannot be done without', async ({
  page,
  bucket,
}) => {
  const key = randomBytes(32);
  await bucket.put('secret.txt', 'the secret', {
    SSECustomerAlgorithm: 'AES256',
    SSECustomerKey: key.toString('base64'),
    SSECustomerKeyMD5: md5(key),
  });
  await page.goto(bucket.page({ key: 'secret.txt' }));
  await expect(panel(page)).toContainText('storage hides its headers and metadata');
  await expect(button(panel(page), 'Share')).toHaveAccessibleDescription(/customer key/);
  await openTab(page, 'Edit');
  await expect(panel(page)).toContainText(
    'This file is encrypted with a customer key. Download it with that key.',
  );

  await link(objectRows(page), 'Download').click();
  await dialog(page).getByLabel('Customer key').fill(randomBytes(32).toString('base64'));
  await button(dialog(page), 'Download').click();
  await expect(dialog(page).getByRole('alert')).toContainText('not the key of this object');
  await expectAccessible(page, 'customer key');
  await dialog(page).getByLabel('Customer key').fill(key.toString('base64'));
  expect(await download(button(dialog(page), 'Download'))).toEqual({
    name: 'secret.txt',
    text: 'the secret',
  });
  await expect(dialog(page)).toBeHidden();
});
