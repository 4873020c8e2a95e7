import { expect } from '../support/fixtures';
import { test } from './support/proxied';
import { button, chooseFromMenu, confirm, dialog, folderAction, historyRows, toast } from './support/screen';

test.use({ timezoneId: 'UTC' });

const inMinutes = (minutes: number) => new Date((Math.floor(Date.now() / 60_000) + minutes) * 60_000);

test(
  'a folder is retained in bulk, and its copies get locks of their own',
  { tag: '@any-storage' },
  async ({ page, makeBucket }) => {
    const bucket = await makeBucket({ objectLock: true });
    const versions = [await bucket.put('case/a.txt', 'old'), await bucket.put('case/a.txt', 'new')];
    await bucket.put('other.txt', 'other');
    const lockOf = async (key: string, version?: string) => {
      const head = await bucket.head(key, version);
      return [head.ObjectLockMode, head.ObjectLockRetainUntilDate, head.ObjectLockLegalHoldStatus];
    };
    const planUntil = async (time: Date, action: string) => {
      await dialog(page).getByLabel('Keep until', { exact: true }).fill(time.toISOString().slice(0, 16));
      await button(dialog(page), action).click();
      await button(page, 'Start').click();
    };
    const [soon, later] = [inMinutes(30), inMinutes(60)];

    await page.goto(bucket.page({ prefix: 'case/' }));
    await folderAction(page, 'Set retention');
    await dialog(page).getByLabel('Include old versions').check();
    await planUntil(later, 'Review the plan');
    await expect(page.getByText('2 done, 0 skipped, 0 failed')).toBeVisible();
    for (const version of versions)
      expect(await lockOf('case/a.txt', version)).toEqual(['GOVERNANCE', later, undefined]);
    expect(await lockOf('other.txt')).toEqual([undefined, undefined, undefined]);

    await page.goBack();
    await folderAction(page, 'Copy');
    await dialog(page).getByLabel('Destination folder').fill('sealed/');
    await dialog(page).getByLabel('Place a legal hold on the copies').check();
    await dialog(page).getByLabel('Set retention on the copies').check();
    await dialog(page).getByLabel('Compliance').check();
    await planUntil(soon, 'Copy');
    await expect(dialog(page)).toContainText('Nobody can delete these versions until');
    expect(await bucket.keys('sealed/')).toEqual([]);
    await confirm(page, bucket.name, 'Start');
    await expect(page.getByText('1 done, 0 skipped, 0 failed')).toBeVisible();
    expect(await lockOf('sealed/a.txt')).toEqual(['COMPLIANCE', soon, 'ON']);
  },
);

test(
  'a bucket with MFA delete asks for the device, and storage gets its code',
  { tag: '@any-storage' },
  async ({ page, proxied: { bucket, intercept } }) => {
    const versionId = await bucket.put('a.txt', 'text');
    const deletes = [];
    // Neither test server has MFA delete, so the proxy claims it and takes the delete.
    intercept(({ request, response, url, pass }) => {
      if (url.searchParams.has('versioning'))
        return response.end(
          '<VersioningConfiguration><Status>Enabled</Status><MfaDelete>Enabled</MfaDelete></VersioningConfiguration>',
        );
      if (request.method !== 'DELETE') return pass();
      deletes.push([url.searchParams.get('versionId'), request.headers['x-amz-mfa']]);
      response.writeHead(204).end();
    });
    await page.goto(bucket.page({ key: 'a.txt', tab: 'history' }));
    await chooseFromMenu(historyRows(page).first(), 'Delete version permanently');
    await page.getByLabel('Type a.txt to confirm').fill('a.txt');
    await button(page, 'Delete permanently').click();
    const prompt = page.getByRole('dialog', { name: 'This bucket has MFA delete' });
    await button(prompt, 'Cancel').click();
    await expect(dialog(page).getByRole('alert')).toContainText('MFA delete');
    expect(deletes).toEqual([]);

    await button(page, 'Delete permanently').click();
    await prompt.getByLabel('Device serial number or ARN').fill(' device-1 ');
    await prompt.getByLabel('Code', { exact: true }).fill('123 456');
    await button(prompt, 'Continue').click();
    await expect(toast(page, 'Permanently deleted the version')).toBeVisible();
    expect(deletes).toEqual([[versionId, 'device-1 123456']]);
  },
);
