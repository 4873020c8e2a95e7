import type { Page } from '@playwright/test';
import { expect, test } from '../support/fixtures';
import { expectAccessible } from './support/accessible';
import { bucketTab, button, confirm, dialog, link, panel, toast } from './support/screen';

const open = (page: Page, setting: string) =>
  link(page.getByRole('navigation', { name: 'Settings' }), setting).click();
const json = (page: Page) => page.getByRole('textbox', { name: 'JSON' });

test('a setting says what it will do, is saved only as it was read, and can be reverted', async ({
  page,
  bucket,
}) => {
  const at = { Bucket: bucket.name };
  await bucket.fill({ 'logs/a.txt': 'aaa', 'keep.txt': 'k' });
  await page.goto(bucket.page({ key: 'keep.txt' }));
  await button(panel(page), 'Expire on a date').click();
  await page.getByLabel('Date, in UTC').fill('2099-03-04');
  await expect(dialog(page)).toContainText(/It is due [34] Mar 2099/);
  await button(page, 'Set the expiry').click();
  await expect(panel(page)).toContainText('strata-expires-after-days');
  await bucketTab(page, 'Settings').click();

  await open(page, 'Lifecycle');
  await button(page, 'Add a rule').click();
  const rule = page.getByRole('group', { name: 'Rule 2' });
  await rule.getByLabel('Days until objects expire').fill('300');
  await expect(rule).toContainText(
    'This rule covers the whole bucket. Objects get a delete marker 300 days after',
  );
  await rule.getByLabel('Keys that start with').fill('/logs/');
  await button(rule, 'Use logs/').click();
  await expectAccessible(page, 'the lifecycle form');
  await button(page, 'Review and save').click();
  await expect(dialog(page)).toContainText(
    'Expires 0 objects (0 B) immediately, and 1 object (3 B) when they are due.',
  );
  await expect(dialog(page).locator('.cm-merge-b')).toContainText('"Prefix": "logs/"');
  await confirm(page, bucket.name, 'Save');
  expect((await bucket.s3.getBucketLifecycleConfiguration(at)).Rules).toHaveLength(2);
  await button(page, 'Revert this change').first().click();
  await button(dialog(page), 'Save').click();
  await expect(rule).toBeHidden();
  expect((await bucket.s3.getBucketLifecycleConfiguration(at)).Rules).toHaveLength(1);

  await open(page, 'Tags');
  await json(page).fill('{\n"TagSet": [{"Key": "a" "Value": "b"}]}');
  await expect(page.getByRole('alert').filter({ hasText: 'JSON' })).toContainText('line 2, column 24');
  await json(page).fill('{"TagSet": [{"Key": "a"}]}');
  await expect(page.getByText('“Value” in item 1 of “TagSet” is missing.')).toBeVisible();
  await json(page).fill('{"TagSet": [{"Key": "a", "Value": "mine"}]}');
  await open(page, 'CORS');
  await expect(page.getByLabel('Origins')).toBeVisible();
  await open(page, 'Tags Unsaved');
  await expect(page.getByLabel('Value of tag 1')).toHaveValue('mine');
  await bucket.s3.putBucketTagging({ ...at, Tagging: { TagSet: [{ Key: 'a', Value: 'theirs' }] } });
  await button(page, 'Review and save').click();
  await button(dialog(page), 'Save').click();
  await expect(dialog(page)).toContainText('Nothing was overwritten');
  await button(dialog(page), 'Cancel').click();
  await button(page, 'Keep my draft').click();
  await button(page, 'Review and save').click();
  await expect(dialog(page).locator('.cm-merge-a')).toContainText('theirs');
  await expectAccessible(page, 'the review of a change');
  await button(dialog(page), 'Save').click();
  await expect(dialog(page)).toBeHidden();
  expect((await bucket.s3.getBucketTagging(at)).TagSet).toEqual([{ Key: 'a', Value: 'mine' }]);

  await open(page, 'Policy');
  await button(page, 'Set it up').click();
  await button(page, 'Add from a template').click();
  await dialog(page).getByLabel('Template').selectOption('Public read');
  await dialog(page).getByLabel('Keys that start with').fill('logs/');
  await button(page, 'Add to the policy').click();
  await button(page, 'Test a request').click();
  await dialog(page).getByLabel('Key').fill('logs/a.txt');
  await button(dialog(page), 'Test').click();
  await expect(dialog(page).getByRole('alert')).toContainText('Allowed. PublicRead');
  await button(dialog(page), 'Close').click();
  await button(page, 'Review and save').click();
  await expect(dialog(page)).toContainText('public');
  await confirm(page, bucket.name, 'Save');
  expect((await bucket.s3.getBucketPolicy(at)).Policy).toContain(`${bucket.name}/logs/*`);

  await open(page, 'Encryption');
  await expect(page.getByText('This server does not have this setting.')).toBeVisible();
  await open(page, 'Versioning');
  await page.getByLabel('Suspended').check();
  await button(page, 'Review and save').click();
  await expect(dialog(page)).toContainText('destroys the object’s “null” version');
  await confirm(page, bucket.name, 'Save');
  expect((await bucket.s3.getBucketVersioning(at)).Status).toBe('Suspended');
});

test('object lock is turned on later where the server allows, and takes a default retention', async ({
  page,
  bucket,
  makeBucket,
  backEnd,
}) => {
  await page.goto(`/b/${bucket.connection}/${bucket.name}/settings?name=object-lock`);
  await button(page, 'Set it up').click();
  await button(page, 'Review and save').click();
  await expect(dialog(page)).toContainText('can never be turned off');
  await dialog(page).getByLabel('to confirm').fill(bucket.name);
  await button(dialog(page), 'Save').click();
  if (backEnd.name === 'ceph') await expect(dialog(page).getByRole('alert')).toContainText('present state');
  else await expect(toast(page, 'Saved')).toBeVisible();

  const locked = backEnd.name === 'ceph' ? await makeBucket({ objectLock: true }) : bucket;
  await page.goto(`/b/${locked.connection}/${locked.name}/settings?name=object-lock`);
  await page.getByLabel('Compliance').check();
  await page.getByLabel('Retention period').fill('2');
  await page.getByLabel('Years').check();
  await button(page, 'Review and save').click();
  await expect(dialog(page)).toContainText('Nobody will be able to delete a new version for 2 years');
  await confirm(page, locked.name, 'Save');
  const { ObjectLockConfiguration } = await locked.s3.getObjectLockConfiguration({ Bucket: locked.name });
  expect(ObjectLockConfiguration.Rule.DefaultRetention).toEqual({ Mode: 'COMPLIANCE', Years: 2 });
});

test(
  'a draft survives leaving the page and a reload, and a CORS origin’s slips are pointed out',
  { tag: '@any-storage' },
  async ({ page, bucket }) => {
    const origins = page.getByLabel('Origins');
    const typed = 'app.example.com\nhttps://b.example.com/';
    await page.goto(`/b/${bucket.connection}/${bucket.name}/settings?name=cors`);
    await origins.fill(typed);
    await bucketTab(page, 'Files').click();
    await expect(toast(page, /Not saved .*: CORS. Your draft is kept/)).toBeVisible();
    await bucketTab(page, 'Settings').click();
    await open(page, 'CORS Unsaved');
    const asked = [];
    page.on('dialog', (prompt) => (asked.push(prompt.type()), prompt.accept()));
    await page.reload();
    await expect(origins).toHaveValue(typed);
    expect(asked).toEqual(['beforeunload']);

    await expect(page.getByText('app.example.com has no scheme')).toBeVisible();
    await button(page, 'Use https://app.example.com').click();
    await expect(page.getByText('https://b.example.com/ ends with a slash')).toBeVisible();
    await button(page, 'Review and save').click();
    await button(dialog(page), 'Save').click();
    await expect(link(page, 'CORS')).toBeVisible();
    expect((await bucket.s3.getBucketCors({ Bucket: bucket.name })).CORSRules[0].AllowedOrigins).toEqual([
      'https://app.example.com',
      'https://b.example.com/',
    ]);
    await page.reload();
    expect(asked).toHaveLength(1);
  },
);
