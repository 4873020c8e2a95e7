import { expect, test } from '../support/fixtures';
import { seedVersions } from '../support/seed-versions';
import { link, names, objectRows } from './support/screen';

test(
  'among 25,000 sibling folders, the first rows need one page and the filter finds the last',
  { tag: '@local-only' },
  async ({ page, bucket, strata }) => {
    seedVersions(strata.data, bucket, { versions: 25_000, key: `printf('f%05d/inside.txt', i)` });
    // No later page ever comes, so nothing below can have waited for one.
    await page.route(/\/objects\?.*cursor=/, () => undefined);
    await page.goto(bucket.page());
    await expect(names(page).first()).toHaveText('f00000/');
    expect(await objectRows(page).count()).toBeLessThan(60);
    await page.getByRole('main').getByRole('searchbox').fill('f24999');
    await expect(names(page)).toHaveText(['f24999/']);
    await link(page, 'f24999/').click();
    await expect(names(page)).toHaveText(['inside.txt']);
    await link(page.getByRole('navigation', { name: 'Path' }), bucket.name).click();
    await expect(names(page).first()).toHaveText('f00000/');
  },
);
