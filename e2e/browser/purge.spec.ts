import { expect, test } from '../support/fixtures';
import { jobsOf } from '../support/jobs';
import { share } from '../support/shares';
import { expectAccessible } from './support/accessible';
import { button, confirm, dialog, folderAction, rowsOf } from './support/screen';

test('a purge spares deleted files and shared versions by default, and says what it would end otherwise', async ({
  page,
  api,
  bucket,
}) => {
  await bucket.fill({ 'd/edited': 'old', 'd/deleted': 'only copy', 'd/shared': 'as shared' });
  const link = await share(api, bucket, { key: 'd/shared' });
  await Promise.all([bucket.fill({ 'd/edited': 'new', 'd/shared': 'new' }), bucket.remove('d/deleted')]);
  const summary = page.getByRole('region', { name: 'Summary' });

  await page.goto(bucket.page({ prefix: 'd/' }));
  await folderAction(page, 'Purge');
  await dialog(page).getByLabel('Keep the last version of deleted files').uncheck();
  await dialog(page).getByLabel('Keep versions that active shares need').uncheck();
  await button(page, 'Review the plan').click();
  await expect(summary).toContainText('1 deleted file can never be recovered');
  await expect(summary).toContainText(/breaks 1 active share:d\/shared/);

  await page.goto(bucket.page({ prefix: 'd/' }));
  await folderAction(page, 'Purge');
  await button(page, 'Review the plan').click();
  await expect(summary).toContainText(/Deleted files keep their last version.*needed by 1 active share/);
  await expect(rowsOf(page, 'Rows')).toHaveText([/d\/edited.*20\d\d, .*To do/, /d\/shared.*Skipped/]);
  await expectAccessible(page, 'the plan of a purge');
  await button(page, 'Start').click();
  await confirm(page, bucket.name, 'Start');
  await expect(page.getByText('Done, some skipped')).toBeVisible();

  await jobsOf(() => api).run(bucket, { kind: 'undelete' });
  expect([await bucket.text('d/deleted'), await (await link.download()).text()]).toEqual([
    'only copy',
    'as shared',
  ]);
});
