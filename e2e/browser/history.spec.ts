import { expect, test } from '../support/fixtures';
import {
  button,
  chooseFromMenu,
  confirm,
  dialog,
  download,
  historyRows,
  link,
  names,
  openTab,
  panel,
  toast,
} from './support/screen';

test(
  'an object shows its details, and its history in true order',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    const first = await bucket.put('报告.txt', '1');
    await bucket.remove('报告.txt');
    await bucket.put('报告.txt', '22');
    await bucket.put('报告.txt', '333', {
      ContentType: 'text/x-report',
      Metadata: { owner: 'finance' },
      Tagging: 'stage=final',
    });
    await bucket.put('报告.txt2', 'a neighbour');
    await page.goto(bucket.page());
    await link(page, '报告.txt').click();
    const tag = backEnd.lacks.includes('object tags') ? 'This server has no tags.' : 'final';
    for (const fact of ['text/x-report', 'finance', tag])
      await expect(panel(page).getByText(fact)).toBeVisible();
    expect(await download(link(panel(page), 'Download'))).toEqual({ name: '报告.txt', text: '333' });

    await openTab(page, 'History');
    if (backEnd.lacks.includes('versioning')) return expect(panel(page)).toContainText('keeps no versions');
    await expect(historyRows(page)).toHaveText([/^3 B\+1 BCurrent/, /^2 B\+1 B/, /^Delete marker/, /^1 B/]);
    expect((await download(link(historyRows(page).nth(1), 'Download this version'))).text).toBe('22');

    await historyRows(page).last().getByRole('link').first().click();
    await page.reload();
    await expect(panel(page)).toContainText('An earlier version');
    await expect(panel(page)).toContainText(first);
    await page.keyboard.press('Escape');
    await expect(panel(page)).toBeHidden();
  },
);

test('a history that comes in short pages is read to its end', async ({ page, bucket }) => {
  for (let size = 1; size <= 7; size++) await bucket.put('a.txt', 'x'.repeat(size));
  await page.route(/\/versions\?/, (route) => route.continue({ url: `${route.request().url()}&limit=2` }));
  await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
  await expect(historyRows(page)).toHaveText([7, 6, 5, 4, 3, 2, 1].map((size) => new RegExp(`^${size} B`)));
});

test(
  'restoring adds a version, and Undo puts the newer text back',
  { tag: '@main-job' },
  async ({ page, bucket, backEnd }) => {
    await bucket.put('app.ini', 'good');
    await bucket.put('app.ini', 'broken');
    await page.goto(bucket.page({ key: 'app.ini', tab: 'history' }));
    if (backEnd.lacks.includes('versioning')) {
      await expect(panel(page)).toContainText('keeps no versions');
      return expect(button(page, 'Restore')).toBeHidden();
    }
    await button(page, 'Restore').click();
    await expect(historyRows(page)).toHaveCount(3);
    expect(await bucket.text('app.ini')).toBe('good');

    await button(toast(page, 'Restored app.ini'), 'Undo').click();
    await expect(historyRows(page)).toHaveCount(4);
    expect(await bucket.text('app.ini')).toBe('broken');
  },
);

test('a restore or delete from a stale view changes nothing', async ({ page, bucket }) => {
  await bucket.put('app.ini', 'one');
  await bucket.put('app.ini', 'two');
  await page.goto(bucket.page({ key: 'app.ini', tab: 'history' }));
  await expect(button(page, 'Restore')).toBeVisible();
  await bucket.put('app.ini', 'three');
  await button(page, 'Restore').click();
  await expect(toast(page, 'changed after you read it')).toHaveCount(1);
  await expect(historyRows(page)).toHaveCount(3);

  await bucket.put('app.ini', 'four');
  await button(panel(page), 'Delete').click();
  await expect(toast(page, 'changed after you read it')).toHaveCount(2);
  expect(await bucket.text('app.ini')).toBe('four');
});

test('a delete in a versioned bucket just happens, and can be taken back', async ({ page, bucket }) => {
  const version = await bucket.put('a.txt', 'text');
  await page.goto(bucket.page({ key: 'a.txt' }));
  await button(panel(page), 'Delete').click();
  await expect(names(page)).toHaveCount(0);
  expect(await bucket.text('a.txt')).toBeUndefined();
  await button(toast(page, 'Deleted a.txt'), 'Undo').click();
  await expect(names(page)).toHaveText(['a.txt']);

  await button(panel(page), 'Delete').click();
  await button(panel(page), 'Undelete').click();
  await expect(link(panel(page), 'Download')).toBeVisible();
  expect(await bucket.history('a.txt')).toEqual({ versions: [version], markers: [] });
});

test('without versioning a delete says that it is for good, and wants the name typed', async ({
  page,
  makeBucket,
}) => {
  const bucket = await makeBucket({ versioning: false });
  await bucket.put('a.txt', 'text');
  await page.goto(bucket.page({ key: 'a.txt' }));
  await button(panel(page), 'Delete').click();
  await expect(dialog(page)).toContainText('Versioning is off');
  await dialog(page).getByRole('textbox').fill('a.tx');
  await page.keyboard.press('Enter');
  await expect(button(dialog(page), 'Delete permanently')).toHaveAccessibleDescription(
    'Type a.txt to confirm.',
  );
  expect(await bucket.keys()).toEqual(['a.txt']);

  await confirm(page, 'a.txt', 'Delete permanently');
  expect(await bucket.keys()).toEqual([]);
});

test('a version, a marker and the version from before versioning can each be deleted for good', async ({
  page,
  makeBucket,
  s3,
}) => {
  const bucket = await makeBucket({ versioning: false });
  await bucket.put('a.txt', '1');
  await s3.putBucketVersioning({ Bucket: bucket.name, VersioningConfiguration: { Status: 'Enabled' } });
  await bucket.put('a.txt', '22');
  const kept = await bucket.put('a.txt', '333');
  await bucket.remove('a.txt');
  await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
  for (const [row, kind] of [
    [/^2 B/, 'version'],
    [/^Delete marker/, 'marker'],
    [/^1 B/, 'version'],
  ] as const) {
    await chooseFromMenu(historyRows(page).filter({ hasText: row }), `Delete ${kind} permanently`);
    await confirm(page, 'a.txt', 'Delete permanently');
  }
  await expect(historyRows(page)).toHaveText([/^3 BCurrent/]);
  expect(await bucket.history('a.txt')).toEqual({ versions: [kept], markers: [] });
});
