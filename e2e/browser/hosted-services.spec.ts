import { aws, type BackEnd, gcs, sdkFor, standIn } from '../support/back-ends';
import { test as base, expect } from '../support/fixtures';
import { jobsOf, to } from '../support/jobs';
import { awsLayers } from '../support/stand-ins/aws';
import type { Layer } from '../support/stand-ins/layers';
import { staleSettings } from '../support/stand-ins/stale-settings';
import { freshName, TestBucket } from '../support/test-bucket';
import { expectAccessible } from './support/accessible';
import { button, dialog, download, historyRows, names, openTab, panel } from './support/screen';

type Connect = (service: BackEnd, options?: { objectLock: boolean }) => Promise<TestBucket>;

/** `bucketOn` starts a stand-in, connects it, and gives a versioned bucket in it. */
const test = base.extend<{ bucketOn: Connect }>({
  bucketOn: async ({ api, strata }, provide) => {
    const cleanUp = [];
    await provide(async (service, options) => {
      const running = await service.start();
      const [id, access] = [freshName(), service.access(strata)];
      cleanUp.push(() => api.delete(`/connections/${id}`), running.stop);
      await api.post('/connections', { json: { id, provider: service.name, ...access } });
      const { name } = await TestBucket.create(running.store, id, options);
      return new TestBucket(sdkFor(access), id, name);
    });
    for (const step of cleanUp) await step();
  },
});

test('an admin opens a requester-pays bucket, and chooses an addressing style @any-storage', async ({
  page,
  bucketOn,
}) => {
  const bucket = await bucketOn(aws);
  await bucket.put('data.csv', 'a,b');
  await bucket.s3.putBucketRequestPayment({
    Bucket: bucket.name,
    RequestPaymentConfiguration: { Payer: 'Requester' },
  });
  await page.goto('/connections');
  const card = page.getByRole('region', { name: bucket.connection });
  await button(card, 'Edit').click();
  await dialog(page).getByLabel('Requester pays').check();
  await dialog(page).getByText('Network and limited keys').click();
  const style = dialog(page).getByLabel('Addressing style');
  await style.selectOption('virtual');
  await button(dialog(page), 'Save').click();
  await expect(style).toHaveAccessibleDescription(/is an IP address/);
  await expectAccessible(page, 'the connection form');
  await style.selectOption('path');
  await button(dialog(page), 'Save').click();
  await expect(card).toContainText('Path style');
  await page.goto(bucket.page());
  await expect(names(page)).toHaveText(['data.csv']);
});

test('a saved setting waits until storage shows it @any-storage', async ({ page, bucketOn }) => {
  let stale = true;
  const bucket = await bucketOn(standIn('aws', () => [staleSettings(() => stale)]));
  await page.goto(`/b/${bucket.connection}/${bucket.name}/settings?name=tags`);
  await page.getByRole('textbox', { name: 'JSON' }).fill('{"TagSet": [{"Key": "team", "Value": "red"}]}');
  await button(page, 'Review and save').click();
  await button(dialog(page), 'Save').click();
  const setting = page.getByRole('region', { name: 'Tags' });
  await expect(setting).toContainText('Saved, waiting for storage to show it.');
  await expect(setting).toContainText('Storage has not confirmed this change.');
  stale = false;
  await expect(setting).not.toContainText(/waiting for storage|has not confirmed/);
  await expect(page.getByRole('textbox', { name: 'JSON' })).toContainText('"red"');
});

test('an event hold shows as protection without a date @any-storage', async ({ page, bucketOn }) => {
  const bucket = await bucketOn(aws, { objectLock: true });
  const versionId = await bucket.put('contract.txt', 'terms');
  await bucket.s3.putObjectRetention({
    ...bucket.at('contract.txt', versionId),
    Retention: { Mode: 'COMPLIANCE', EventHold: 'ON', EventHoldDuration: { Years: 7 } },
  });
  await page.goto(bucket.page({ key: 'contract.txt', tab: 'protection' }));
  await expect(panel(page)).toContainText('cannot be deleted while its event hold is on');
  await expect(panel(page)).toContainText('for 7 years after that');
  await openTab(page, 'History');
  await expect(historyRows(page)).toContainText('Event hold');
});

test('a manifest is offered with a separate list of the objects over 5 GB @any-storage', async ({
  page,
  api,
  bucketOn,
}) => {
  const enlarging: Layer = async (_, next) => {
    const reply = await next();
    return { ...reply, xml: reply.xml?.replace('<Size>4<', `<Size>${6 * 2 ** 30}<`) };
  };
  const bucket = await bucketOn(standIn('aws', () => [enlarging, ...awsLayers()]));
  await bucket.fill({ 'd/small': 's', 'd/huge': 'huge' });
  const job = await jobsOf(() => api).plan(bucket, {
    kind: 'copy',
    prefix: 'd/',
    to: to(bucket, { prefix: 'e/' }),
  });
  await page.goto(`/jobs/${job.id}`);
  await button(page, 'Exports').click();
  await page.getByRole('menuitem', { name: 'Manifest for S3 Batch Operations' }).click();
  await expect(dialog(page)).toContainText('It leaves out 1 object over 5 GB');
  await expectAccessible(page, 'the manifest dialog');
  expect((await download(button(dialog(page), 'Download manifest'))).text).toMatch(
    /^[^,]+,d\/small,[^,]+\n$/,
  );
  expect((await download(button(dialog(page), 'Objects over 5 GB'))).text).toContain('d/huge');
});

test('on Google, an older generation downloads, and a delete promises no undo @any-storage', async ({
  page,
  bucketOn,
}) => {
  const bucket = await bucketOn(gcs);
  await bucket.put('notes.txt', 'first');
  await bucket.put('notes.txt', 'the second');
  await page.goto(bucket.page({ key: 'notes.txt', tab: 'history' }));
  await expect(page.getByText('No undo', { exact: true })).toBeVisible();
  await expect(historyRows(page)).toHaveCount(2);
  expect((await download(historyRows(page).last().getByLabel('Download this version'))).text).toBe('first');
  await button(panel(page), 'Delete').click();
  await expect(dialog(page)).toContainText('treat every overwrite and delete as permanent');
  await bucket.remove('notes.txt');
  await page.goto(bucket.page({ key: 'notes.txt' }));
  await button(panel(page), 'See its versions').click();
  await expect(historyRows(page)).toHaveCount(2);
  await expect(page.getByLabel('Show deleted')).toBeHidden();
});
