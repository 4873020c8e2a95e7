import { absent } from '../support/api-client';
import { expect, test } from '../support/fixtures';
import { newUser } from '../support/people';
import { expectAccessible } from './support/accessible';
import { button, dialog, download, link, rowsOf, scrollTo } from './support/screen';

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
    /^Write by user-.*Refused$/,
    /^Download by user-.*Done$/,
    /^Write by STRATA_ADMIN_TOKEN.*Done$/,
  ]);
  await expectAccessible(page, 'activity');
  await link(page, 'Open in the audit log').click();
  const rows = rowsOf(page, 'Audit log');
  await expect(rows).toHaveCount(3);
  await expect(rows.first()).toContainText('=sum\\u{202E}.txt');

  await page.getByLabel('Filter by who').fill(viewer.email);
  await expect(rows).toHaveCount(2);
  await page.getByLabel('Outcome').selectOption('Refused');
  await expect(rows).toHaveCount(1);
  await rows.getByRole('link').click();
  await page.reload();
  const entry = page.getByRole('region', { name: 'Write' });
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

  await button(page, 'Place and time').click();
  await dialog(page).getByLabel('Before').fill('2020-01-01T00:00');
  await expectAccessible(page, 'audit filters');
  await button(page, 'Apply').click();
  await expect(page.getByText('No entry matches')).toBeVisible();
  await expect(entry).toContainText(viewer.email);
  await button(page, 'Close the panel').click();
  await button(page, 'Clear the filters').click();
  await expect(page).toHaveURL('/audit');
  await expect(link(rows, 'Invite a user').first()).toBeVisible();
  await expectAccessible(page, 'audit log');

  await Promise.all(Array.from({ length: 210 }, () => viewer.api.get('/users')));
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(`/audit?actor=${viewer.email}`);
  await scrollTo(rows, rows.filter({ hasText: 'Download' }));
  await expectAccessible(page, 'audit log on a phone');
  await button(page, 'Verify').click();
  await expect(dialog(page)).toContainText('The log is intact');
  await expectAccessible(page, 'verdict');
});
