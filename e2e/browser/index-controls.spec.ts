import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { expect, test } from '../support/fixtures';
import { scan } from '../support/scans';
import { seedVersions } from '../support/seed-versions';
import { serveOnLoopback } from '../support/storage-proxy';
import { button, link, toast } from './support/screen';

test(
  'prices give a bucket its cost, and its scans get a schedule',
  { tag: '@any-storage' },
  async ({ page, api, bucket }) => {
    await bucket.put('hot', Buffer.alloc(1024 ** 2));
    await bucket.put('cold', Buffer.alloc(1024 ** 2), { StorageClass: 'STANDARD_IA' });
    await scan(api, bucket);
    try {
      await page.goto('/admin-settings');
      await page.getByLabel('Currency').fill('eur');
      // A GiB is 1,024 times what each class holds, so these come to 3 and 1 a month.
      for (const [storageClass, price] of [
        ['', '3072'],
        ['glacier', '5'],
        ['standard_ia', '1024'],
      ]) {
        await button(page, 'Add a price').click();
        await page.getByRole('combobox', { name: 'Connection' }).last().selectOption(bucket.connection);
        await page.getByLabel('Class').last().fill(storageClass);
        await page.getByLabel('Monthly price per GiB').last().fill(price);
      }
      await link(page, 'Team').click();
      await expect(toast(page, 'admin settings are not saved')).toBeVisible();
      await link(page, 'Admin settings').click();
      await button(page, 'Remove price 2').click();
      await button(page, 'Save').click();
      await expect(toast(page, 'Saved the admin settings')).toBeVisible();
      expect((await api.get('/rules')).body.prices).toMatchObject([
        { storageClass: '', perGiBMonth: 3072 },
        { storageClass: 'STANDARD_IA', perGiBMonth: 1024 },
      ]);
      await page.goto(`/b/${bucket.connection}/${bucket.name}/usage`);
      await expect(page.getByRole('list', { name: 'Totals' })).toContainText('€4.00');
    } finally {
      await api.patch('/rules', { json: { prices: [], currency: 'USD' } });
    }

    const schedule = page.getByLabel('Scan schedule');
    const stored = async () => (await api.get(`${bucket.path}/scan`)).body.schedule;
    await schedule.selectOption('Scan every 6 hours');
    await expect(schedule).toHaveValue('6');
    await expect.poll(stored).toMatchObject({ everyHours: 6 });
    await schedule.selectOption('No scan schedule');
    await expect.poll(stored).toBeNull();
  },
);

test(
  'the webhook is set, tested and removed, and the secret shown signs what it gets',
  { tag: '@any-storage' },
  async ({ page, api }) => {
    const received = [];
    const hook = await serveOnLoopback(async (request, response) => {
      received.push({ path: request.url, headers: request.headers, body: await text(request) });
      response.writeHead(received.length === 1 ? 503 : 204).end();
    });
    try {
      await page.goto('/admin-settings');
      const card = page.getByRole('region', { name: 'Webhook for alerts' });
      await card.getByLabel('Address').fill(`${hook.endpoint}/private-path`);
      await button(card, 'Set the webhook').click();
      const secret = await card.getByLabel('Signing secret').inputValue();
      await expect(card).toContainText(`Alerts are sent to ${hook.endpoint}.`);

      await button(card, 'Send a test').click();
      await expect(toast(page, '503')).toBeVisible();
      await button(card, 'Send a test').click();
      await expect(toast(page, 'The webhook accepted the test event')).toBeVisible();
      const { path, headers, body } = received[1];
      const signature = createHmac('sha256', Buffer.from(secret.replace('whsec_', ''), 'base64'))
        .update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`)
        .digest('base64');
      expect([path, headers['webhook-signature']]).toEqual(['/private-path', `v1,${signature}`]);

      await button(card, 'Remove').click();
      await expect(page.getByRole('dialog')).toContainText(hook.endpoint);
      expect((await api.get('/webhook')).body.origin).toBe(hook.endpoint);
      await button(page, 'Remove webhook').click();
      await expect(button(card, 'Set the webhook')).toBeVisible();
      await expect(card.getByLabel('Signing secret')).toBeHidden();
      expect((await api.get('/webhook')).body.origin).toBeNull();
    } finally {
      await api.delete('/webhook');
      await hook.close();
    }
  },
);

test(
  'a search stops asking when it is stopped, and goes on from there',
  { tag: '@any-storage' },
  async ({ page, strata, bucket }) => {
    seedVersions(strata.data, bucket, { versions: 2500, key: "printf('log-%04d', i)" });
    const later = [];
    await page.route(/\/api\/v1\/search\?.*cursor=/, (route) => void later.push(route));
    await page.goto(`/search?connection=${bucket.connection}&bucket=${bucket.name}&q=log`);
    const status = page.getByRole('status').filter({ hasText: 'results' });
    await expect.poll(() => later.length).toBe(1);
    const before = await status.textContent();
    await button(page, 'Stop').click();

    // The page that was already asked for still arrives, and must not lead to another.
    await later[0].continue();
    await expect(status).not.toHaveText(before);
    await expect(status).toContainText('results so far');
    await expect(button(page, 'Continue')).toBeVisible();
    expect(later).toHaveLength(1);

    await page.unrouteAll();
    await button(page, 'Continue').click();
    await expect(status).toContainText('2,500 results ·');
    await expect(button(page, 'Stop')).toBeHidden();
  },
);
