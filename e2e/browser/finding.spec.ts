import { expect, test } from '../support/fixtures';
import { scan } from '../support/scans';
import { seedVersions } from '../support/seed-versions';
import { expectAccessible } from './support/accessible';
import { button, dialog, link, names, objectRows, panel, rowsOf, scrollTo } from './support/screen';

test(
  'a folder of 5,000 files shows its folders first, and sorts as a whole, also on a phone',
  { tag: '@local-only' },
  async ({ page, bucket, strata }) => {
    seedVersions(strata.data, bucket, { versions: 5000, key: "printf('file-%04d.log', i)" });
    await bucket.fill({ 'x-large.bin': 'x'.repeat(5000), 'zz/inside.txt': '' });
    await page.goto(bucket.page());
    await expect(page.getByText('1 folder, 5,001 objects')).toBeVisible();
    await expect(names(page).first()).toHaveText('zz/');

    const later = [];
    await page.route(/\/objects\?.*sort=/, (route) =>
      route.request().url().includes('cursor=')
        ? void later.push(route)
        : route.continue({ url: route.request().url().replace('wait=0.5', 'wait=0') }),
    );
    await button(page, 'Size').click();
    await expect(page.getByText('Sorting the whole folder: 1,000 names read so far')).toBeVisible();
    await expect.poll(() => later.length).toBe(1);
    await later[0].continue();
    await page.unrouteAll();
    await expect(names(page).nth(1)).toHaveText('x-large.bin');
    await page.reload();
    await expect(names(page).nth(1)).toHaveText('x-large.bin');
    await scrollTo(objectRows(page), link(page, 'file-4999.log'));

    await page.setViewportSize({ width: 390, height: 800 });
    await button(page, 'Sort').click();
    await page.getByRole('menuitemradio', { name: 'Newest first' }).click();
    await expect(names(page).nth(1)).toHaveText('x-large.bin');
    await expect(page.getByRole('columnheader', { name: 'Modified' })).toHaveAttribute(
      'aria-sort',
      'descending',
    );
    await expectAccessible(page, 'a sorted folder on a phone');
  },
);

test(
  'unticking a row of “everything” leaves out only that row, even where most rows are not loaded',
  { tag: '@local-only' },
  async ({ page, bucket, strata }) => {
    seedVersions(strata.data, bucket, { versions: 5000, key: "printf('logs/%04d.log', i)" });
    await page.goto(bucket.page({ prefix: 'logs/', sort: 'name' }));
    await expect(page.getByText('1,000 objects so far')).toBeVisible();
    await page.getByLabel('Select all loaded rows').check();
    await button(page, 'Select everything in this folder').click();
    await page.getByLabel('Select 0002.log').uncheck();
    await expect(page.getByText('Everything in this folder except 0002.log')).toBeVisible();
    await button(page, 'Download as ZIP').click();
    await expect(dialog(page)).toContainText('4,999 files');
    await button(dialog(page), 'Cancel').click();

    await button(page, 'Delete').click();
    await expect(dialog(page)).toContainText('Delete everything in logs/ except 0002.log');
    await button(dialog(page), 'Review the plan').click();
    await expect(page.getByText('4,999').first()).toBeVisible();
    await expect(rowsOf(page, 'Rows').nth(2)).toContainText('0003.log');
  },
);

test(
  'the filter, the command menu and search find a file however its name is typed',
  { tag: '@any-storage' },
  async ({ page, api, bucket, makeBucket }) => {
    const other = await makeBucket();
    await other.put('2025/Board minutes and report.md', 'x'.repeat(99));
    await scan(api, other);
    await bucket.fill({
      'q3/Q3 Board_Report-FINAL.md': 'final',
      'q3/drafts/report for the board.md': '',
      'q3/Re\u0301sume\u0301.txt': '',
    });
    await page.goto(bucket.page({ prefix: 'q3/' }));
    await page.getByRole('main').getByRole('searchbox').fill('R\u00e9');
    await expect(names(page)).toHaveText(['Re\u0301sume\u0301.txt']);
    await page.getByRole('main').getByRole('searchbox').fill('');
    await expect(names(page)).toHaveCount(3);

    await page.keyboard.press('Control+k');
    await dialog(page).getByRole('combobox').fill('report board');
    await expect(dialog(page).getByRole('group', { name: 'Files' }).getByRole('option')).toHaveText([
      /^Q3 Board_Report/,
      /^report for the board/,
      /^Board minutes/,
    ]);
    await page.keyboard.press('Enter');
    await expect(panel(page).getByRole('heading', { level: 2 })).toHaveText('Q3 Board_Report-FINAL.md');

    await page.goto('/search');
    await page.getByRole('searchbox', { name: 'Search for' }).fill(' board  report ');
    const results = rowsOf(page, 'Results');
    await expect(results).toHaveText([/Board minutes/, /Q3 Board_Report/, /report for the board/]);
    await button(page, 'Sort').click();
    await page.getByRole('menuitemradio', { name: 'Smallest first' }).click();
    await expect(results).toHaveText([/report for the board/, /Q3 Board_Report/, /Board minutes/]);
  },
);
