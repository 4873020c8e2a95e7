import { absent } from '../support/api-client';
import { expect, test } from '../support/fixtures';
import { jobsOf } from '../support/jobs';
import { newUser } from '../support/people';
import { expectAccessible } from './support/accessible';
import { become, bucketTab, button, dialog, download, link, rowsOf, scrollTo } from './support/screen';

test('the log is filtered, paged, read in full, exported and verified', async ({
  page,
  strata,
  api,
  bucket,
}) => {
  const key = '=sum\u202E.txt';
  const content = `/connections/${bucket.connection}/buckets/${bucket.name}/content`;
  const viewer = await newUser(strata.url, [{ role: 'viewer', connection: bucket.connection }]);
  await api.put(content, { query: { key }, body: 'x', headers: absent });
  await viewer.api.get(content, { query: { key } });
  await viewer.api.put(content, { query: { key }, body: 'y', headers: absent });

  await page.goto(bucket.page({ key, tab: 'activity' }));
  await expect(rowsOf(page, 'Activity')).toHaveText([
    /^Tried to save =sum.*user-.*Refused$/,
    /^Downloaded =sum.*user-.*Done$/,
    /^Saved =sum.*STRATA_ADMIN_TOKEN.*Done$/,
  ]);
  await expectAccessible(page, 'activity');
  await link(page, 'Open in the audit log').click();
  const rows = rowsOf(page, 'Audit log');
  await expect(rows).toHaveCount(3);
  await expect(rows.first()).toContainText('=sum\\u{202E}.txt');

  await page.getByLabel('Search by file name').fill(viewer.email.slice(2, 14).toUpperCase());
  await expect(rows).toHaveCount(2);
  await page.getByLabel('Outcome').selectOption('Refused');
  await expect(rows).toHaveCount(1);
  await rows.getByRole('link').click();
  await page.reload();
  const entry = page.getByRole('region', { name: 'Tried to save' });
  await expect(entry).toContainText('You need the editor role to write here.');
  await expect(rows).toHaveCount(1);
  await expectAccessible(page, 'audit entry');

  const lines = (await download(link(page, 'Export as JSON Lines'))).text.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { actor: viewer.email, key, outcome: 'refused' },
  ]);
  const csv = await download(link(page, 'Export as CSV'));
  expect(csv.text.trim().split('\n')).toEqual([
    expect.stringContaining('actor'),
    expect.stringContaining(`'${key}`),
  ]);

  await button(page, 'More filters').click();
  await dialog(page).getByLabel('Before', { exact: true }).fill('2020-01-01T00:00');
  await expectAccessible(page, 'audit filters');
  await button(page, 'Apply').click();
  await expect(page.getByText('No entry matches')).toBeVisible();
  await expect(entry).toContainText(viewer.email);
  await button(page, 'Close the panel').click();
  await button(page, 'Clear the filters').click();
  await expect(page).toHaveURL('/audit');
  await expect(rows.filter({ hasText: `Invited ${viewer.email}` })).toBeVisible();
  await expectAccessible(page, 'audit log');

  await Promise.all(Array.from({ length: 210 }, () => viewer.api.get('/users')));
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(`/audit?actor=${viewer.email}`);
  await scrollTo(rows, rows.filter({ hasText: 'Downloaded' }));
  await expectAccessible(page, 'audit log on a phone');
  await button(page, 'Verify').click();
  await expect(dialog(page)).toContainText('The log is intact');
  await expectAccessible(page, 'verdict');
});

test(
  'the Deletes filter and a bucket’s Activity tab say who deleted a file',
  { tag: '@any-storage' },
  async ({ page, strata, api, bucket }) => {
    const place = { connection: bucket.connection, bucket: bucket.name };
    await Promise.all(Array.from({ length: 25 }, (_, n) => bucket.put(`finance/Q${n} Report.csv`, 'x')));
    await bucket.put('notes.txt', 'x');
    const manager = await newUser(strata.url, [{ role: 'manager', ...place, prefix: 'finance/' }]);
    const jobs = jobsOf(() => api);
    await jobs.finish(
      await jobsOf(() => manager.api).plan(bucket, { kind: 'purge', what: 'all', prefix: 'finance/' }),
    );
    await jobs.run(bucket, { kind: 'delete', keys: ['notes.txt'] });
    const json = { Status: 'Suspended' };
    await api.put(`${bucket.path}/settings/versioning`, { json, headers: { 'if-match': '*' } });

    await page.goto(bucket.page());
    await bucketTab(page, 'Activity').click();
    const activity = rowsOf(page, 'Activity');
    await expect(activity).toHaveText([
      /^Suspended versioning/,
      /^Deleted notes.txt/,
      /^Permanently deleted 25 files/,
      /^Gave user-/,
    ]);
    await link(page, 'Open in the audit log').click();
    await expect(page.getByRole('heading', { name: 'Audit', exact: true })).toBeVisible();
    await page.getByLabel('Category').selectOption('Deletes');
    const rows = rowsOf(page, 'Audit log');
    await expect(rows).toContainText([
      'Deleted notes.txt',
      `Permanently deleted 25 files in finance/${bucket.connection} / ${bucket.name}`,
    ]);
    await expect(rows.last()).toContainText(`Started by STRATA_ADMIN_TOKENPlanned by ${manager.email}`);
    expect((await download(link(page, 'Export as JSON Lines'))).text.trim().split('\n')).toHaveLength(26);
    await rows.getByRole('button', { expanded: false }).click();
    await expect(rows.nth(2)).toContainText(/version of Q\d+ Report.csv/);
    await expectAccessible(page, 'an unfolded job');
    await scrollTo(rows, link(page, 'Show all 25 entries of this job'));
    await link(page, 'Show all 25 entries of this job').click();
    await expect(page.getByText('25 lines')).toBeVisible();

    await become(page, strata.url, manager);
    await page.goto('/');
    await expect(page.getByRole('region', { name: 'Recent activity' })).toContainText(
      'Permanently deleted 25 files in finance/',
    );
    await page.goto(`/b/${bucket.connection}/${bucket.name}/activity`);
    await expect(page.getByText('Your role does not cover this whole bucket')).toBeVisible();
    await link(page, 'finance/').click();
    await page.getByLabel('Search by file name').fill('q17 REP');
    await expect(activity).toHaveCount(1);
    await activity.getByRole('link').click();
    await expect(page.getByRole('region', { name: 'Q17 Report.csv' })).toContainText(
      `Planned by${manager.email}Started bySTRATA_ADMIN_TOKEN`,
    );
  },
);
