import { expect, test } from '../support/fixtures';
import { moment } from '../support/jobs';
import { expectAccessible } from './support/accessible';
import { bucketTab, button, confirm, dialog, download, link, objectRows, rowsOf } from './support/screen';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const toDashboard = (page) => link(page.getByRole('navigation', { name: 'Main' }), 'Home').click();

async function start(page) {
  await expect(button(page, 'Start')).toBeEnabled();
  await button(page, 'Start').click();
}

test('a finding leads to a purge and a smaller bucket, and an alert to a restore', async ({
  page,
  bucket,
}) => {
  await bucket.fill({ 'site/index.html': 'x'.repeat(900), 'site/js/app.js': 'good', 'notes.txt': 'n' });
  await bucket.put('site/index.html', 'good');
  await page.goto(bucket.page());
  await bucketTab(page, 'Usage').click();
  await expect(page.getByText('A scan costs one request for each 1,000 versions')).toBeVisible();
  await button(page, 'Scan now').click();
  const totals = page.getByRole('list', { name: 'Totals' });
  await expect(totals).toContainText(/Current objects9\sB3 objectsOld versions900\sB1 version/);
  await link(region(page, 'Size by folder'), /^site\//).click();
  await expect(totals).toContainText('2 objects');
  await expect(totals).toContainText('0 orphaned delete markers');
  await button(page, 'Watch this folder').click();
  await expect(region(page, 'Watches')).toContainText('site/');
  await expectAccessible(page, 'a bucket’s usage');

  await toDashboard(page);
  const attention = region(page, 'Needs attention');
  await expect(attention).toContainText('old version');
  // The findings of several buckets are folded under one line.
  for (const folded of await attention.getByRole('button', { name: /old versions/ }).all())
    await folded.click();
  const finding = attention
    .getByRole('listitem')
    .filter({ hasText: `${bucket.connection} / ${bucket.name}` });
  await button(finding.last(), 'Plan a purge').click();
  await start(page);
  await confirm(page, bucket.name, 'Start');
  await expect(page.getByText('1 done, 0 skipped')).toBeVisible();
  expect(await bucket.entryCount()).toBe(3);
  await page.goto(`/b/${bucket.connection}/${bucket.name}/usage`);
  await expect(totals).toContainText(/Old versions0\sB0 versions/);

  const scanAgain = async () => {
    const ended = page.waitForResponse(/\/usage\?/);
    await button(page, 'Scan now').click();
    await ended;
  };
  await scanAgain();
  await toDashboard(page);
  const alert = finding.filter({ has: button(page, 'Dismiss') });
  await expect(alert).toContainText('1 file permanently lost a version.');
  await button(alert, 'Dismiss').click();
  await expect(alert).toBeHidden();
  await moment();
  await Promise.all([bucket.put('site/index.html', 'bad'), bucket.remove('site/js/app.js')]);
  await page.goBack();
  await expect(totals).toContainText('3 objects');
  await scanAgain();
  await toDashboard(page);
  await expect(alert).toContainText('1 file was overwritten. 1 file was deleted.');
  await expectAccessible(page, 'the dashboard');
  await link(alert, 'Rewind to just before this').click();
  await button(page, 'Restore this folder').click();
  await button(page, 'Review the plan').click();
  await start(page);
  await expect
    .poll(() => bucket.contents('site/'))
    .toEqual({ 'site/index.html': 'good', 'site/js/app.js': 'good' });
  await page.goto(bucket.page());
  await expect(objectRows(page).filter({ hasText: 'site/' })).toContainText(/8\sB/);
});

test(
  'a search from the filter is narrowed, exported, and handed to a job',
  { tag: '@any-storage' },
  async ({ page, bucket }) => {
    await bucket.fill({
      'a/Report.tmp': 'x',
      'a/b/old report.tmp': 'x'.repeat(2000),
      'c/report.tmp': 'x',
      'a/keep.txt': 'x',
    });
    await page.goto(bucket.page({ prefix: 'a/', filter: 'REPORT' }));
    await link(page, 'Search here and in every subfolder').click();
    const hits = rowsOf(page, 'Results');
    await expect(hits).toHaveText([/a\/Report.tmp/, /a\/b\/old report.tmp/]);
    await expect(page.getByText('3 names read from storage')).toBeVisible();
    await button(page, 'Search the whole bucket').click();
    await button(page, 'Filters').click();
    await page.getByLabel('Maximum size (MiB)').fill('0.001');
    await button(dialog(page), 'Apply').click();
    await expect(hits).toHaveText([/a\/Report.tmp/, /c\/report.tmp/]);
    await expectAccessible(page, 'a search');
    expect((await download(button(page, 'Export CSV'))).text.trim().split('\r\n')).toHaveLength(3);
    await page.getByLabel('Select all results so far').check();
    await button(page, 'Delete').click();
    await expect(hits).toHaveCount(0);
    await expect.poll(() => bucket.keys()).toEqual(['a/b/old report.tmp', 'a/keep.txt']);

    await page.keyboard.press('Control+k');
    await dialog(page).getByRole('combobox').fill('old report');
    await page.getByRole('option', { name: 'Search all buckets for old report' }).click();
    await expect(page.getByRole('main').getByRole('searchbox')).toHaveValue('old report');
    await expect(page.getByText('All buckets', { exact: true })).toBeVisible();
  },
);
