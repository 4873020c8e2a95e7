import { expect, test } from '../support/fixtures';
import { moment } from '../support/jobs';
import { expectAccessible } from './support/accessible';
import { button, dialog, download, link, names, objectRows, panel, rowsOf } from './support/screen';

const pages = (from: number, to: number, text: string) =>
  Object.fromEntries(
    Array.from({ length: to - from }, (_, n) => [
      `site/${String(from + n).padStart(3, '0')}.html`,
      `${text} ${from + n}`,
    ]),
  );

test('after a bad script, the admin finds the spike, previews, restores and undoes', async ({
  page,
  bucket,
}) => {
  const good = pages(0, 220, 'good');
  await bucket.fill(good);
  await moment(1000);
  await Promise.all([
    bucket.fill(pages(0, 150, 'broken')),
    bucket.fill(pages(900, 902, 'junk')),
    ...Object.keys(pages(150, 210, '')).map((key) => bucket.remove(key)),
  ]);
  const damaged = await bucket.contents();

  await page.goto(bucket.page({ prefix: 'site/' }));
  await button(page, 'Rewind').click();
  const slider = page.getByRole('slider', { name: 'Time' });
  const bars = page.getByRole('region', { name: 'Rewind' }).locator('[data-changes]');
  await expect(slider).toBeVisible();
  // The spike is whatever follows the 220 good writes.
  const changes = await bars.evaluateAll((all) => all.map((bar) => Number(bar.dataset.changes)));
  let passed = 0;
  const spike = changes.findIndex((amount) => (passed += amount) > 220);
  const [from, onto] = [await slider.boundingBox(), await bars.nth(spike).boundingBox()];
  await page.mouse.move(from.x + from.width - 20, from.y + 20);
  await page.mouse.down();
  await page.mouse.move(onto.x + onto.width / 2, from.y + 20, { steps: 3 });
  await page.mouse.up();
  await expect(slider).toHaveValue(String(spike));

  await button(page, 'Changes since').click();
  await expect(page.getByText('2 added, 150 changed, 60 deleted')).toBeVisible();
  await expectAccessible(page, 'changes since');
  await button(page, 'Changes since').click();
  await link(page, '000.html').click();
  await expect(panel(page).getByText('good 0', { exact: true })).toBeVisible();
  expect((await download(link(objectRows(page).nth(1), 'Download'))).text).toBe('good 1');

  await button(page, 'Restore this folder').click();
  await button(dialog(page), 'Review the plan').click();
  await expect(page.getByRole('list', { name: 'Totals' }).getByRole('listitem')).toHaveText([
    /Bring back60/,
    /Remove2/,
    /Revert150/,
  ]);
  await expect(page.getByText(/lifecycle rules .* cannot be restored.* cannot be rewound/)).toBeVisible();
  await page.getByRole('checkbox', { name: 'Include site/900.html' }).uncheck();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText(/Remove1/);
  await expectAccessible(page, 'a plan');
  expect(await bucket.text('site/000.html')).toBe('broken 0');

  await button(page, 'Start').click();
  await expect(page.getByText('211 done, 1 skipped, 0 failed')).toBeVisible({ timeout: 90_000 });
  expect(await bucket.contents()).toEqual({ ...good, 'site/900.html': 'junk 900' });

  await button(page, 'Undo').click();
  await expect(page.getByText('211 done, 0 skipped, 0 failed')).toBeVisible({ timeout: 90_000 });
  expect(await bucket.contents()).toEqual(damaged);
  await link(page, 'Jobs').click();
  await expect(rowsOf(page, 'Jobs').filter({ hasText: bucket.name })).toHaveText([
    /Undid “Restore” for 211 files/,
    /Restored 211 files.*211 of 212 done/,
  ]);
});

test('a time typed in another zone shows the folder as it was, and a selection is restored elsewhere', async ({
  page,
  bucket,
}) => {
  await bucket.fill({ 'a.txt': 'old', 'gone/b.txt': 'old' });
  const at = Date.parse(await moment(1000));
  await moment();
  await Promise.all([bucket.fill({ 'a.txt': 'new', 'later/c.txt': 'new' }), bucket.remove('gone/b.txt')]);

  await page.goto(bucket.page());
  await button(page, 'Rewind').click();
  await page.getByLabel('Time zone of “As of”').selectOption('Asia/Tokyo');
  await page
    .getByLabel('As of', { exact: true })
    .fill(new Date(at + 9 * 3600_000).toISOString().slice(0, 23));
  await expect(names(page)).toHaveText(['gone/', 'a.txt']);
  await page.reload();
  await page.getByRole('checkbox', { name: 'Select gone/' }).check();
  await button(page.getByRole('group', { name: 'Selection' }), 'Restore').click();
  await dialog(page).getByRole('radio', { name: 'To another folder' }).check();
  await button(dialog(page), 'Review the plan').click();
  await expect(rowsOf(page, 'Rows')).toHaveText([/gone\/b.txt → restored\/gone\/b.txt/]);
  await button(page, 'Start').click();
  await expect(page.getByText('1 done')).toBeVisible();
  expect(await bucket.contents()).toEqual({
    'a.txt': 'new',
    'later/c.txt': 'new',
    'restored/gone/b.txt': 'old',
  });
});
