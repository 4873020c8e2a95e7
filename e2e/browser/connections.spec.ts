import { expect, test } from '../support/fixtures';
import { s3Error, serveOnLoopback, startProxy } from '../support/storage-proxy';
import { freshName, TestBucket } from '../support/test-bucket';
import { expectAccessible } from './support/accessible';
import { bucketTab, button, chooseFiles, confirm, dialog, link, rowsOf, tray } from './support/screen';

test('an admin adds storage through the form, probes it, makes it read-only and removes it', async ({
  page,
  backEnd,
  strata,
  s3,
  api,
}, { project }) => {
  const onCeph = project.name === 'ceph';
  // Each back end is seen at one end of the range of screens.
  await page.emulateMedia({ colorScheme: onCeph ? 'light' : 'dark', reducedMotion: 'reduce' });
  await page.setViewportSize({ width: onCeph ? 1440 : 390, height: 900 });
  const { endpoint, accessKeyId, secretAccessKey } = backEnd.access(strata);
  const id = freshName();
  const bucket = await TestBucket.create(s3, id, { corsFor: strata.url });
  let partsSentDirect = 0;
  const outside = await startProxy(
    () => endpoint,
    ({ request, pass }) => {
      if (request.method === 'PUT') partsSentDirect++;
      return pass();
    },
  );
  const unavailable = await serveOnLoopback((_, response) => s3Error(response, 503, 'ServiceUnavailable'));
  const field = (label: string) => dialog(page).getByLabel(label, { exact: true });
  const card = page.getByRole('region', { name: id });

  try {
    await page.goto('/connections');
    await expect(
      button(page.getByRole('region', { name: 'local', exact: true }), 'Edit'),
    ).toHaveAccessibleDescription(/server’s settings/);
    await button(page, 'Add connection').click();
    await field('Name').fill('My Ceph');
    await expect(field('Name')).toHaveAccessibleDescription(/no spaces/);
    await button(dialog(page), 'Test').click();
    await expect(field('Name')).toBeFocused();
    await field('Name').fill(id);
    await field('Provider').selectOption('Wasabi');
    await field('Region').fill('eu-central-1');
    await expect(field('Endpoint')).toHaveValue('https://s3.eu-central-1.wasabisys.com');
    await field('Provider').selectOption(onCeph ? 'Ceph' : 'Other S3 server');
    await field('Endpoint').fill(endpoint);
    await field('Access key').fill(accessKeyId);
    await field('Secret key').fill('mistyped');
    await dialog(page).getByText('Network and limited keys').click();
    await field('Public endpoint').fill(outside.endpoint);
    await field('Named buckets').fill(bucket.name);
    await button(dialog(page), 'Test').click();
    await expect(dialog(page).getByRole('alert')).toHaveText('The test failed at the step “Keys”');
    await expectAccessible(page, 'form');
    await field('Secret key').fill(secretAccessKey);
    await field('Endpoint').fill(`${endpoint}/${bucket.name}`);
    await button(dialog(page), 'Test').click();
    await button(dialog(page), `Use ${endpoint}`).click();
    await expect(field('Endpoint')).toHaveValue(endpoint);
    outside.trap(
      () => true,
      ({ response }) => s3Error(response, 503, 'ServiceUnavailable'),
    );
    await button(dialog(page), 'Test').click();
    await expect(dialog(page).getByRole('alert')).toHaveText('The test failed at the step “Public endpoint”');
    await field('Endpoint').fill(unavailable.endpoint);
    await button(dialog(page), 'Test').click();
    await expect(dialog(page)).toContainText('the keys could not be checked');
    await field('Endpoint').fill(endpoint);
    await Promise.all([page.waitForEvent('load'), button(dialog(page), 'Add connection').click()]);
    await expect(button(card, 'Scan all')).toBeEnabled();
    await button(card, 'Test').click();
    await expect(card.getByRole('alert')).toHaveText('The connection works');
    await expectAccessible(page, 'connections');

    // Without another load, so that the upload runs under the policy that saving brought.
    await page.setViewportSize({ width: 1440, height: 900 });
    await page.getByLabel('Filter the sidebar').fill(bucket.name);
    await link(page.getByRole('group').filter({ hasText: id }), bucket.name).click();
    await button(page, 'Versioned').waitFor();
    await page.setViewportSize({ width: onCeph ? 1440 : 390, height: 900 });
    await chooseFiles(page, { 'a.txt': 'direct' });
    await expect(tray(page).getByRole('status')).toHaveText('1 uploaded');
    expect([await bucket.text('a.txt'), partsSentDirect]).toEqual(['direct', 1]);
    await button(page, 'Clear').click();

    await bucketTab(page, 'Settings').click();
    await link(page, 'Overwrite protection').click();
    await expect(page.getByText('Checked by Strata')).toBeVisible();
    await button(page, 'Open the bucket test').click();
    await button(page, 'Run the test').click();
    const finding = (text: string) => page.getByRole('listitem').filter({ hasText: text });
    await expect(finding('A save fails if')).toContainText(onCeph ? 'Always fails' : 'Enforced');
    await expect(finding('A presigned URL')).toContainText(onCeph ? 'Not enforced' : 'Strata relies on it');
    await expect(
      page.getByRole('heading', { name: onCeph ? 'Checked by Strata' : 'Enforced by storage' }),
    ).toBeVisible();
    await expectAccessible(page, 'probe');
    const { Versions, DeleteMarkers } = await s3.listObjectVersions({ Bucket: bucket.name });
    expect([Versions.map(({ Key }) => Key), DeleteMarkers]).toEqual([['a.txt'], undefined]);

    await page.goto(`/audit?action=connection.test-new&q=${outside.endpoint}`);
    await expect(rowsOf(page, 'Audit log')).toHaveText([/the test failed.*Failed$/]);
    await page.goto('/connections');
    await button(card, 'Edit').click();
    await expect(field('Secret key')).toHaveValue('');
    await field('Read-only').check();
    await Promise.all([page.waitForEvent('load'), button(dialog(page), 'Save').click()]);
    await expect(card).toContainText('Read-only');
    expect(await api.all(`${bucket.path}/objects`)).toHaveLength(1);
    await button(card, `Remove ${id}`).click();
    await confirm(page, id, 'Remove connection');
    await expect(card).toBeHidden();
    expect([(await api.get(bucket.path)).status, await bucket.keys()]).toEqual([404, ['a.txt']]);
  } finally {
    await api.delete(`/connections/${id}`);
    await Promise.all([outside.close(), unavailable.close()]);
  }
});
