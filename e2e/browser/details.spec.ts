import { expect, test } from '../support/fixtures';
import { button, dialog, panel, toast } from './support/screen';

test('editing one detail leaves the others, says whether it makes a version, and can be undone', async ({
  page,
  bucket,
}) => {
  await bucket.put('a.csv', 'text', { ContentType: 'text/csv', Metadata: { run: '7' }, Tagging: 'team=a' });
  await page.goto(bucket.page({ key: 'a.csv' }));
  await button(panel(page), 'Edit details').click();
  await dialog(page).getByLabel('Value of tag 1').fill('a&b');
  await expect(dialog(page).getByText(/A tag holds only/)).toBeVisible();
  await dialog(page).getByLabel('Value of tag 1').fill('b');
  await expect(dialog(page)).toContainText('no new version');
  await dialog(page).getByLabel('Value of metadata 1').fill('groß');
  await expect(dialog(page)).toContainText('makes a new version');
  await button(dialog(page), 'Save').click();

  await expect(panel(page).getByText('groß')).toBeVisible();
  expect([await bucket.head('a.csv'), await bucket.tags('a.csv'), await bucket.text('a.csv')]).toMatchObject([
    { ContentType: 'text/csv', Metadata: { run: '=?UTF-8?B?Z3Jvw58=?=' } },
    { team: 'b' },
    'text',
  ]);
  await button(toast(page, 'Changed the details'), 'Undo').click();
  await expect(toast(page, 'Undone')).toBeVisible();
  expect([(await bucket.head('a.csv')).Metadata, await bucket.tags('a.csv')]).toEqual([
    { run: '7' },
    { team: 'a' },
  ]);
});
