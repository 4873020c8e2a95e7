import { sdkFor } from '../support/back-ends';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { button, dialog } from './support/screen';

test('an admin finds keys that open the local store, and is on record for it @local-only', async ({
  page,
  api,
  context,
}) => {
  await context.grantPermissions(['clipboard-read']);
  await page.goto('/connections');
  await button(page.getByRole('region', { name: 'local', exact: true }), 'Client settings').click();
  const value = (label: string) => dialog(page).getByLabel(label, { exact: true }).inputValue();
  const secretAccessKey = await value('Secret key');
  const s3 = sdkFor({
    endpoint: await value('Endpoint'),
    accessKeyId: await value('Access key'),
    secretAccessKey,
  });
  expect((await s3.listBuckets({})).Owner.ID).toBe('strata');

  await dialog(page).getByRole('tab', { name: 'rclone' }).click();
  await expectAccessible(page);
  await button(dialog(page), 'Copy settings').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
    `secret_access_key = ${secretAccessKey}`,
  );
  const audit = JSON.stringify((await api.get('/audit?action=local-store.read-keys')).body);
  expect([audit.includes('local-store.read-keys'), audit.includes(secretAccessKey)]).toEqual([true, false]);
});
