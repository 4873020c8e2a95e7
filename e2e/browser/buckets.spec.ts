import { expect, test } from '../support/fixtures';
import { freshName } from '../support/test-bucket';
import { button, dialog, historyRows, link, names, openTab, panel } from './support/screen';

test(
  'a bucket is created with versioning, object lock and a CORS rule',
  { tag: '@main-job' },
  async ({ page, backEnd, s3, strata }) => {
    const Bucket = freshName();
    await page.goto('/');
    await button(page, 'Create bucket').click();
    if (backEnd.connection !== 'local')
      await dialog(page).getByLabel('Connection').selectOption(backEnd.connection);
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
    await button(page, `Actions on ${backEnd.connection}`).click();
    const addSample = page.getByRole('menuitem', { name: 'Add sample bucket' });
    if (backEnd.lacks.includes('object lock')) return expect(addSample).toContainText('needs object lock');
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

test('a missing bucket and a missing page each say so', async ({ page, backEnd }) => {
  await page.goto(`/b/${backEnd.connection}/${freshName()}`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/bucket/);
  await page.goto('/nowhere');
  await expect(page.getByRole('heading', { name: 'No such page' })).toBeVisible();
});
