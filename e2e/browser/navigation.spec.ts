import type { Page } from '@playwright/test';
import pLimit from 'p-limit';
import { apiClient, signedIn } from '../support/api-client';
import { sdkFor } from '../support/back-ends';
import { expect, test } from '../support/fixtures';
import { freePorts } from '../support/free-ports';
import { jobsOf, to } from '../support/jobs';
import { newUser } from '../support/people';
import { scan } from '../support/scans';
import { admin, startStrata, storeKeys } from '../support/strata';
import { publicRead, TestBucket } from '../support/test-bucket';
import { expectAccessible } from './support/accessible';
import { become, bucketTab, button, confirm, dialog, link, names, rowsOf } from './support/screen';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const sidebar = (page: Page) => page.getByRole('navigation', { name: 'Main' });
const group = (page: Page, name: string) => sidebar(page).getByRole('group', { name, exact: true });

test(
  'home and the sidebar cope with 200 buckets on three connections, one of which is down',
  { tag: '@any-storage' },
  async ({ page }) => {
    const strata = await startStrata();
    try {
      const api = apiClient(strata.url);
      const access = { endpoint: strata.storeEndpoint, region: 'us-east-1', ...storeKeys };
      const s3 = sdkFor(access);
      const logs = Array.from({ length: 197 }, (_, index) => `logs-${String(index).padStart(3, '0')}`);
      await pLimit(8).map([...logs, 'assets', 'website'], (Bucket) => s3.createBucket({ Bucket }));
      await s3.createBucket({ Bucket: 'contracts', ObjectLockEnabledForBucket: true });
      const { Owner } = await s3.getBucketAcl({ Bucket: 'website' });
      await s3.putBucketAcl({ Bucket: 'website', AccessControlPolicy: { Owner, Grants: [publicRead] } });
      await new TestBucket(s3, 'local', 'website').fill({ 'team/a': 'x'.repeat(100), b: 'x'.repeat(400) });
      await new TestBucket(s3, 'local', 'assets').put('logo', 'x');
      const [closedPort] = await freePorts(1);
      for (const json of [
        { ...access, id: 'office', buckets: ['assets', 'contracts', 'website'] },
        { ...access, id: 'old-server', endpoint: `http://127.0.0.1:${closedPort}` },
      ])
        expect((await api.post('/connections', { json })).status).toBe(201);
      await become(page, strata.url, { api: await signedIn(strata.url, admin) });
      const asked: string[] = [];
      page.on('request', (request) => {
        if (request.url().endsWith('/bucket-traits')) asked.push(...request.postDataJSON().buckets);
      });
      const rows = rowsOf(page, 'Buckets');
      const headers = page.getByRole('table', { name: 'Buckets' }).getByRole('columnheader');

      await test.step('home asks only about the rows on screen, and has no empty columns', async () => {
        await page.goto(strata.url);
        await expect(page.getByRole('main').getByRole('heading', { level: 2 })).toHaveText([
          'Needs attention',
          'Connections',
          'Buckets',
        ]);
        await expect(region(page, 'Needs attention')).toContainText('old-server could not be listed');
        await expect(region(page, 'local')).toContainText('Buckets200');
        await expect(rows.nth(2)).toHaveText('contractslocalVersionedObject lock');
        await expect(rows.last()).toContainText('Not versioned');
        expect(asked.length).toBeLessThan(40);
        await expect(headers).toHaveText(['Name', 'Connection', 'Protection']);
        await expect(rows.getByRole('button')).toHaveCount(0);
        await expect(page.getByRole('main').locator('.bg-accent')).toHaveText(['Create bucket']);
      });

      await test.step('a new connection offers its first scan, and gets a schedule', async () => {
        await page.goto(`${strata.url}/connections?added=office`);
        await button(region(page, 'office'), 'Scan all').click();
        await link(sidebar(page), 'Home').click();
        await expect(region(page, 'office')).toContainText(
          /Buckets3Stored501\sBEvery bucket has been scanned/,
        );
        await region(page, 'office').getByLabel('Scan schedule').selectOption('Scan every day');
        await expect
          .poll(async () => (await api.get('/connections/office/scan')).body.schedule)
          .toMatchObject({ everyHours: 24 });
        await expect(region(page, 'Needs attention')).toContainText('office / website: The bucket is public');
        await button(page, '2 buckets do not have versioning enabled').click();
        await expect(region(page, 'Needs attention')).toContainText('office / assets: Versioning is not');
        await expectAccessible(page, 'home');
      });

      await test.step('the list is sorted and filtered, and keeps that in its address', async () => {
        await button(headers, 'Stored').click();
        await expect(rows.first()).toHaveText(/^websiteofficePublicNot versioned500\sB/);
        await page.getByLabel('Filter buckets').fill('TS office');
        await expect(rows).toHaveText([/^assets/, /^contracts/]);
        await page.getByLabel('Show only').selectOption('Object lock');
        await page.reload();
        await expect(rows).toHaveText([/^contractsoffice/]);
        await page.goto(`${strata.url}/#connection-office`);
        await expect(rows).toHaveCount(3);
      });

      await test.step('the sidebar has a filter, and puts favourite and recent buckets first', async () => {
        await expect(link(group(page, 'local'), '196 more')).toBeVisible();
        await page.getByLabel('Filter the sidebar').fill('196');
        await link(sidebar(page), 'logs-196').click();
        await expect(page.getByText('This bucket is empty')).toBeVisible();
        await page.request.put(
          `${strata.url}/api/v1/me/favourites?connection=local&bucket=logs-150&prefix=`,
          {
            headers: { origin: strata.url },
          },
        );
        await page.reload();
        await expect(sidebar(page).getByRole('group')).toHaveText([
          /^Favouriteslogs-150/,
          /^Recentlogs-196/,
          /^local200/,
          /^office3/,
          /^old-serverUnavailable/,
        ]);
        await expect(group(page, 'old-server')).toBeInViewport();
      });

      await test.step('buckets that were deleted outside Strata leave nothing behind', async () => {
        await page.goto(`${strata.url}/b/local/assets`);
        await expect(names(page)).toHaveText(['logo']);
        await s3.deleteObject({ Bucket: 'assets', Key: 'logo' });
        for (const Bucket of ['logs-150', 'logs-196', 'assets']) await s3.deleteBucket({ Bucket });
        await page.getByLabel('Show deleted').check();
        await expect(page.getByText('There is no such bucket.')).toBeVisible();
        await page.getByLabel('Show deleted').uncheck();
        await expect(page.getByText('There is no such bucket.')).toBeVisible();
        await expect(names(page)).toHaveCount(0);
        await page.goto(strata.url);
        await expect(region(page, 'local')).toContainText('Buckets197');
        for (const name of ['Favourites', 'Recent']) await expect(group(page, name)).toBeHidden();
        // This connection names its buckets, so the deleted one is still listed.
        await expect(rows.first()).toContainText('assetsofficeBucket not found');
        await expect(region(page, 'Needs attention')).toContainText('office / website: Versioning is not');
        await expect(region(page, 'Needs attention')).not.toContainText('assets');
      });

      await test.step('someone with one prefix sees one bucket, and the size of that prefix', async () => {
        const grant = { role: 'viewer', connection: 'office', bucket: 'website', prefix: 'team/' };
        await become(page, strata.url, await newUser(strata.url, [grant]));
        await page.reload();
        await expect(rows).toHaveText([/^websiteNot versioned100\sB/]);
        await expect(region(page, 'office')).toContainText('only the folders that you can list');
        await expect(button(page, 'Scan all')).toBeDisabled();
        await expect(region(page, 'Needs attention')).toBeHidden();
      });
    } finally {
      await strata.stop();
    }
  },
);

test(
  'tabs keep the folder, and the job list says what each job did and where',
  { tag: '@any-storage' },
  async ({ page, api, makeBucket }) => {
    const [bucket, backup] = [await makeBucket({ objectLock: true }), await makeBucket()];
    await bucket.fill({ 'case/a.txt': 'a', 'case/b.txt': 'b' });
    await backup.put('copy/b.txt', 'taken');
    const jobs = jobsOf(() => api);
    const copy = await jobs.run(bucket, {
      kind: 'copy',
      prefix: 'case/',
      to: to(backup, { prefix: 'copy/' }),
    });
    for (const on of [true, false])
      await jobs.run(bucket, { kind: 'legal-hold', prefix: 'case/', on, reason: 'Case 7' });
    await scan(api, bucket);

    await page.goto(bucket.page({ prefix: 'case/' }));
    for (const tab of ['Usage', 'Protection', 'Activity', 'Files']) {
      await bucketTab(page, tab).click();
      await expect(bucketTab(page, tab)).toHaveAttribute('aria-current', 'page');
      await expect(page).toHaveURL(/\?prefix=case%2F$/);
    }

    await link(page, 'Jobs').click();
    await page.getByLabel('Filter by bucket, path or person').fill(bucket.name.toUpperCase());
    const rows = rowsOf(page, 'Jobs');
    const source = `${bucket.connection} / ${bucket.name} / case/`;
    await expect(page).toHaveURL(/q=/);
    await expect(rows).toContainText([
      `Lifted legal hold from 2 versions${source}`,
      `Placed legal hold on 2 versions${source}`,
      `Copied 1 file${source} to ${backup.connection} / ${backup.name} / copy/`,
    ]);
    await expect(rows).toHaveCount(3);
    await expectAccessible(page, 'the job list');
    await button(page, 'Show scans').click();
    await expect(rows).toHaveText([/^Scanned 2 versions/]);
    await page.getByLabel('Type').selectOption('Legal hold');
    await expect(rows).toHaveCount(2);
    await rows.first().getByRole('link').click();
    await expect(page.getByRole('heading', { level: 1 })).toContainText('Lift legal hold');

    await page.setViewportSize({ width: 390, height: 800 });
    await page.goto(`/jobs/${copy.id}`);
    const reason = rowsOf(page, 'Rows').getByText('The destination already exists.');
    await reason.scrollIntoViewIfNeeded();
    await expect(reason).toBeInViewport({ ratio: 1 });
    await expectAccessible(page, 'a job’s rows on a phone');
  },
);

test('deleting a full bucket offers to empty it, and leaves no favourite or listing', async ({
  page,
  bucket,
  s3,
  strata,
}) => {
  const place = `${bucket.connection} / ${bucket.name}`;
  const query = new URLSearchParams({ connection: bucket.connection, bucket: bucket.name, prefix: '' });
  await page.request.put(`/api/v1/me/favourites?${query}`, { headers: { origin: strata.url } });
  await bucket.fill({ 'a.txt': 'a', 'old/b.txt': 'b' });
  const openDialog = async () => {
    await bucketTab(page, 'Settings').click();
    await link(page, 'Delete bucket').click();
    await button(page, 'Delete this bucket').click();
  };
  await page.goto(bucket.page());
  await expect(names(page)).toHaveCount(2);
  await expect(link(group(page, 'Favourites'), bucket.name)).toBeVisible();
  await openDialog();
  await expect(dialog(page)).toContainText(`Empty and delete ${place}?`);
  await button(dialog(page), 'Review the plan').click();
  await expect(button(page, 'Start')).toBeEnabled();
  await button(page, 'Start').click();
  await expect(dialog(page)).toContainText(place);
  await confirm(page, bucket.name, 'Start');
  await expect(link(sidebar(page), bucket.name)).toHaveCount(0);
  await expect(s3.headBucket({ Bucket: bucket.name })).rejects.toMatchObject({ name: 'NotFound' });

  await s3.createBucket({ Bucket: bucket.name });
  await page.evaluate(() => history.go(-3));
  await expect(page.getByText('This bucket is empty')).toBeVisible();
  await openDialog();
  await confirm(page, bucket.name, 'Delete bucket');
  await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  await expect(s3.headBucket({ Bucket: bucket.name })).rejects.toMatchObject({ name: 'NotFound' });
});
