import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { button, chooseItem, confirm, dialog, download, link, names, rowsOf, toast } from './support/screen';

test('each kind of job runs from the selection bar', async ({ page, makeBucket }) => {
  const [bucket, other] = [await makeBucket(), await makeBucket()];
  await bucket.fill(
    { 'docs/a.css': 'a', 'docs/b.txt': 'b', 'note.txt': 'n' },
    { ContentType: 'application/octet-stream' },
  );
  await page.goto(bucket.page({ deleted: 'true' }));

  const begin = async (row: string, action: string) => {
    const bar = page.getByRole('group', { name: 'Selection' });
    await page.getByRole('checkbox', { name: `Select ${row}`, exact: true }).check();
    if (action === 'Delete') return button(bar, action).click();
    await button(bar, 'More').click();
    await chooseItem(page, action);
  };
  const review = async (rows: number) => {
    await button(dialog(page), 'Review the plan').click();
    await expect(page.getByText('To review')).toBeVisible();
    await expect(rowsOf(page, 'Rows')).toHaveCount(rows);
  };
  const run = async (rows: number) => {
    await review(rows);
    await button(page, 'Start').click();
    await expect(page.getByText(`${rows} done, 0 skipped, 0 failed`)).toBeVisible();
    await page.goBack();
  };

  await begin('docs/', 'Rename');
  await dialog(page).getByLabel('New name').fill('manual');
  await button(dialog(page), 'Rename').click();
  await expect(names(page)).toHaveText(['docs/', 'manual/', 'note.txt']);
  expect(await bucket.keys()).toEqual(['manual/a.css', 'manual/b.txt', 'note.txt']);

  await begin('manual/', 'Edit details');
  await dialog(page).getByLabel('Fix content types by extension').check();
  await button(dialog(page), 'Add header').click();
  await dialog(page).getByLabel('Name of header 1').fill('Cache-Control');
  await dialog(page).getByLabel('Value of header 1').fill('max-age=60');
  await run(2);
  expect(await bucket.head('manual/a.css')).toMatchObject({
    ContentType: 'text/css',
    CacheControl: 'max-age=60',
  });

  await begin('manual/', 'Move');
  await dialog(page).getByLabel('Destination folder').fill('manual/inner');
  await button(dialog(page), 'Move').click();
  await expect(dialog(page).getByRole('alert')).toContainText('A folder cannot move into itself');
  await expectAccessible(page, 'the move dialog');
  await button(dialog(page), 'Cancel').click();

  await begin('manual/', 'Copy');
  await dialog(page).getByLabel('Bucket', { exact: true }).fill(other.name);
  await button(dialog(page), 'Copy').click();
  await expect(toast(page, 'Copied manual/ (2 objects)')).toContainText(other.name);
  expect(await other.contents()).toEqual({ 'manual/a.css': 'a', 'manual/b.txt': 'b' });

  await begin('note.txt', 'Delete');
  await expect(toast(page, 'Deleted note.txt')).toBeVisible();
  expect(await bucket.text('note.txt')).toBeUndefined();
  await begin('note.txt', 'Undelete');
  await run(1);
  expect(await bucket.text('note.txt')).toBe('n');

  await begin('docs/', 'Purge');
  await dialog(page).getByLabel('What to purge').selectOption('Everything');
  await review(4);
  await button(page, 'Start').click();
  await expect(dialog(page)).toContainText('Purge: 4 rows, 2 B.');
  await confirm(page, bucket.name, 'Start');
  await expect(page.getByText('4 done')).toBeVisible();
  await expect(button(page.getByRole('main'), 'Undo')).toHaveAttribute(
    'aria-description',
    /permanently deleted/,
  );
  await button(page, 'Exports').click();
  expect(
    (await download(page.getByRole('menuitem', { name: 'Report as CSV' }))).text.match(/purge,,\d,done/g),
  ).toHaveLength(4);
  expect(await bucket.history('docs/a.css')).toEqual({ versions: [], markers: [] });
  await link(page, `${bucket.connection} / ${bucket.name} / docs/`).click();
  await expect(names(page)).toHaveText(['manual/', 'note.txt']);
});
