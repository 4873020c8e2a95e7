import { expect, test } from '../support/fixtures';
import { freshName } from '../support/test-bucket';
import {
  button,
  confirm,
  dialog,
  historyRows,
  link,
  names,
  openTab,
  panel,
  scrollTo,
} from './support/screen';

test(
  'a bucket is created with versioning, object lock and a CORS rule',
  { tag: '@main-job' },
  async ({ page, backEnd, s3, strata }) => {
    const Bucket = freshName();
    await page.goto('/');
    await button(page.getByRole('region', { name: backEnd.connection }), 'Create bucket').click();
    await page.getByLabel('Name').fill('Bad_Name');
    await expect(dialog(page)).toContainText('only lower-case letters, digits, dots and hyphens, not "B"');
    await expect(button(dialog(page), 'Create bucket')).toBeDisabled();

    await page.getByLabel('Name').fill(Bucket);
    if (backEnd.lacks.includes('object lock')) {
      for (const name of ['Versioning', 'Object lock'])
        await expect(page.getByRole('checkbox', { name })).toBeDisabled();
      await expect(dialog(page)).toContainText('has no object lock');
      await button(dialog(page), 'Create bucket').click();
      await expect(page.getByRole('button', { name: /No versioning/ })).toBeVisible();
      expect((await s3.getBucketCors({ Bucket })).CORSRules[0].AllowedOrigins).toContain(strata.url);
      return;
    }
    await page.getByLabel('Object lock').check();
    await button(dialog(page), 'Create bucket').click();
    await expect(page.getByText('This bucket is empty')).toBeVisible();
    await page.getByRole('button', { name: /Versioned Object lock/ }).click();
    await expect(dialog(page)).toContainText('Every version is kept');

    expect((await s3.getBucketVersioning({ Bucket })).Status).toBe('Enabled');
    expect((await s3.getObjectLockConfiguration({ Bucket })).ObjectLockConfiguration.ObjectLockEnabled).toBe(
      'Enabled',
    );
    if (!backEnd.lacks.includes('CORS rules'))
      expect((await s3.getBucketCors({ Bucket })).CORSRules[0].AllowedOrigins).toContain(strata.url);
  },
);

test(
  'one button makes a sample bucket with histories, deletions and a hold',
  { tag: '@main-job' },
  async ({ page, backEnd }) => {
    await page.goto('/');
    const addSample = button(page.getByRole('region', { name: backEnd.connection }), 'Add sample bucket');
    if (backEnd.lacks.includes('object lock'))
      return expect(addSample).toHaveAccessibleDescription(/needs object lock/);
    await addSample.click();
    await link(page, 'app.ini').click();
    await openTab(page, 'History');
    await expect(historyRows(page)).toHaveText([/Current/, /Restore/, /Delete marker/, /Restore/, /Restore/]);

    await page.getByLabel('Show deleted').check();
    await expect(names(page).filter({ hasText: 'old-prices.csv' })).toBeVisible();
    await link(page, 'legal/').click();
    await link(page, 'supplier-agreement.txt').click();
    await expect(panel(page).getByText('Hold', { exact: true })).toBeVisible();
  },
);

test('only an empty bucket can be deleted', async ({ page, backEnd, s3 }) => {
  // Named to come last, so that it is found at the end of a list of any length.
  const Bucket = `zz-${Date.now()}`;
  await s3.createBucket({ Bucket });
  await s3.putObject({ Bucket, Key: 'kept', Body: 'x' });
  await page.goto('/');
  const rows = page.getByRole('table', { name: `Buckets on ${backEnd.connection}` }).getByRole('row');

  await scrollTo(rows, button(page, `Delete ${Bucket}`));
  await button(page, `Delete ${Bucket}`).click();
  await page.getByLabel(`Type ${Bucket} to confirm`).fill(Bucket);
  await button(dialog(page), 'Delete bucket').click();
  await expect(dialog(page).getByRole('alert')).toContainText(/empty|holds/);

  await s3.deleteObject({ Bucket, Key: 'kept' });
  await confirm(page, Bucket, 'Delete bucket');
  await expect(s3.headBucket({ Bucket })).rejects.toMatchObject({ name: 'NotFound' });
});

test('a missing bucket and a missing page each say so', async ({ page, backEnd }) => {
  await page.goto(`/b/${backEnd.connection}/${freshName()}`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/bucket/);
  await page.goto('/nowhere');
  await expect(page.getByRole('heading', { name: 'No such page' })).toBeVisible();
});
