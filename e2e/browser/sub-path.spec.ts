import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { type BrowserContext, expect, type Page, test as base } from '@playwright/test';
import { apiClient } from '../support/api-client';
import { backEnds, sdkFor } from '../support/back-ends';
import { freePorts } from '../support/free-ports';
import { share } from '../support/shares';
import { admin, startStrata } from '../support/strata';
import { freshName, TestBucket } from '../support/test-bucket';
import { startIdentityProvider } from './support/identity-provider';
import { nginxProgram, startNginx } from './support/nginx';
import { japanesePdf } from './support/sample-media';
import {
  button,
  chooseFiles,
  chooseFromMenu,
  dialog,
  download,
  historyRows,
  link,
  openTab,
  panel,
  signInWith,
  createPresignedUrl,
} from './support/screen';
import { fileInput, largeFile, summary } from './support/uploads';

// Browsers and curl take this name for loopback. To Strata it is a public one, from which storage is out of reach.
const host = 'console.localhost';

const test = base.extend({
  site: async ({}, provide, { project }) => {
    const backEnd = backEnds.find(({ name }) => name === project.name);
    const [port, upstream] = await freePorts(2);
    const url = `https://${host}:${port}/storage`;
    const nginx = await startNginx({ host, port, upstream });
    const provider = await startIdentityProvider();
    provider.serve(url);
    try {
      const env = { ...backEnd.env, ...provider.env, STRATA_URL: url, STRATA_TRUSTED_PROXIES: '127.0.0.1' };
      const strata = await startStrata({ port: upstream, env });
      const s3 = sdkFor(backEnd.access(strata));
      await provide({
        url,
        direct: `http://127.0.0.1:${upstream}`,
        connection: backEnd.connection,
        s3,
        nginx,
        provider,
      });
      await strata.stop();
    } finally {
      provider.stop();
      await nginx.stop();
    }
  },
});
test.skip(!nginxProgram, 'nginx is not installed');
test.use({ ignoreHTTPSErrors: true, permissions: ['clipboard-read', 'clipboard-write'] });

/** Cuts the browser off from all but these origins. Returns what it tried elsewhere, and what broke in its pages. */
async function confine(context: BrowserContext, allowed: string[]) {
  const trouble: string[] = [];
  await context.route(
    ({ origin }) => !allowed.includes(origin),
    (route) => {
      trouble.push(route.request().url());
      return route.abort();
    },
  );
  context.on('weberror', (error) => trouble.push(error.error().message));
  context.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && trouble.push(message.text()),
  );
  context.on(
    'response',
    (reply) => reply.status() === 404 && !reply.url().includes('/api/') && trouble.push(reply.url()),
  );
  return trouble;
}

async function copied(page: Page) {
  await expect(button(page, 'Copied')).toBeVisible();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  await button(dialog(page), 'Close').click();
  return text;
}

test(
  'everything works behind nginx under a sub-path, with storage out of reach',
  { tag: ['@main-job', '@any-storage'] },
  async ({ page, context, site }, testInfo) => {
    const { url, direct, connection, s3, nginx, provider } = site;
    const trouble = await confine(context, [new URL(url).origin, provider.env.STRATA_OIDC_ISSUER]);
    const bucket = new TestBucket(s3, connection, freshName());
    const curl = async (...args: string[]) =>
      (await promisify(execFile)('curl', ['-sSfL', '--noproxy', '*', '--cacert', nginx.certificate, ...args]))
        .stdout;
    // Its text appears only if the worker and the character maps load.
    const pdf = japanesePdf('日本語');

    await test.step('sign in, and come back to the page that was asked for', async () => {
      await page.goto(`${url}/jobs`);
      await expect(page).toHaveURL(`${url}/sign-in?next=%2Fjobs`);
      await signInWith(page, admin);
      await expect(link(page, 'Jobs')).toHaveAttribute('aria-current', 'page');
      expect(await context.cookies()).toMatchObject([{ path: '/storage', secure: true }]);
      await link(page, 'Strata').click();
    });

    await test.step('create a bucket, and upload', async () => {
      await button(page, `Actions on ${connection}`).click();
      await page.getByRole('menuitem', { name: 'Create bucket' }).click();
      await page.getByLabel('Name').fill(bucket.name);
      await page.getByLabel('Object lock').check();
      await button(dialog(page), 'Create bucket').click();
      await expect(page.getByText('This bucket is empty')).toBeVisible();
      await bucket.put('in/a b+ß.txt', 'first');
      await page.reload();
      await link(page, 'in/').click();
      await expect(page).toHaveURL(url + bucket.page({ prefix: 'in/' }));
      await chooseFiles(page, { 'report.pdf': pdf, 'small.txt': 'small' });
      await expect(summary(page)).toHaveText('2 uploaded');
      const { path, bytes } = await largeFile(testInfo.outputPath('large.bin'));
      await fileInput(page).setInputFiles(path);
      await expect(summary(page)).toHaveText('3 uploaded', { timeout: 60_000 });
      expect((await bucket.bytes('in/large.bin')).equals(bytes)).toBe(true);
      expect(await bucket.text('in/small.txt')).toBe('small');
    });

    await test.step('preview, edit, history, hold and link', async () => {
      await link(page, 'report.pdf').click();
      await openTab(page, 'Preview');
      await expect(panel(page).getByRole('tabpanel')).toContainText('日本語');
      await link(page, 'a b+ß.txt').click();
      await openTab(page, 'Edit');
      await page.getByRole('textbox', { name: 'Text', exact: true }).fill('second');
      await button(page, 'Save').click();
      await expect(button(page, 'Save')).toHaveAccessibleDescription('Nothing has changed.');
      expect(await bucket.text('in/a b+ß.txt')).toBe('second');

      await openTab(page, 'History');
      await expect(historyRows(page)).toHaveCount(2);
      expect((await download(link(historyRows(page).nth(1), 'Download this version'))).text).toBe('first');
      await chooseFromMenu(historyRows(page).first(), 'Retention and hold');
      await page.getByLabel('Reason').fill('Case 7');
      await button(page, 'Place hold').click();
      await expect(button(page, 'Lift hold')).toBeVisible();
      expect((await s3.getObjectLegalHold(bucket.at('in/a b+ß.txt'))).LegalHold.Status).toBe('ON');

      await button(page, 'Share').click();
      await createPresignedUrl(page);
      await expect(button(page, 'Copied')).toBeVisible();
      const address = await copied(page);
      expect(address).toContain(`${url}/api/`);
      expect(await curl(address)).toBe('second');
    });

    await test.step('a share opens signed out, and for curl', async () => {
      await button(panel(page), 'Share').click();
      await page.getByLabel('Password').fill('open sesame');
      await button(page, 'Create and copy link').click();
      const address = await copied(page);
      await page.getByRole('button', { name: /Account/ }).click();
      await page.getByRole('menuitem', { name: 'Sign out' }).click();
      await page.waitForURL(`${url}/sign-in`);
      expect(await context.cookies()).toEqual([]);

      expect((await page.goto(address)).headers()).toMatchObject({
        'referrer-policy': 'no-referrer',
        'x-robots-tag': expect.stringContaining('noindex'),
        'content-security-policy': expect.stringContaining('nonce-'),
      });
      await page.getByLabel('Password').fill('open sesame');
      await button(page, 'Open').click();
      expect(await download(link(page, 'Download'))).toEqual({ name: 'a b+ß.txt', text: 'second' });
      await expect(curl(address)).rejects.toThrow('401');
      expect(await curl('--user', ':open sesame', address)).toBe('second');
      expect(await curl((await share(apiClient(direct), bucket, { key: 'in/small.txt' })).url)).toBe('small');
    });

    await test.step('single sign-on, refused and then allowed', async () => {
      provider.people.owner = {
        email: 'owner@example.test',
        email_verified: true,
        groups: ['strata-admins'],
      };
      await page.goto(url);
      await button(page, 'Continue with Example ID').click();
      await button(page, 'Deny').click();
      await expect(page.getByRole('main').getByRole('alert')).toContainText('did not let you in');
      await page.goto(url + bucket.page({ prefix: 'in/' }));
      await button(page, 'Continue with Example ID').click();
      await page.getByLabel('Login').fill('owner');
      await button(page, 'Log in').click();
      await expect(link(page, 'small.txt')).toBeVisible();
    });

    const hrefs = await page.locator('[href]').evaluateAll((all) => all.map((each) => each.href));
    expect(hrefs.filter((href) => !href.startsWith(url))).toEqual([]);
    expect(nginx.asked().filter((path) => !/^\/storage([/?]|$)/.test(path))).toEqual([]);
    expect(trouble).toEqual([]);
    expect(await (await fetch(`${direct}/api/health`)).json()).toEqual({ status: 'ok' });
  },
);
