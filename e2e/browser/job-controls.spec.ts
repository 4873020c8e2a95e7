import { expect } from '../support/fixtures';
import { jobsOf } from '../support/jobs';
import { s3Error } from '../support/storage-proxy';
import { test } from './support/proxied';
import { button, chooseFiles, link, rowsOf, tray } from './support/screen';
import { summary } from './support/uploads';

test(
  'a job shares the tray with uploads, and is paused, resumed and retried from its page',
  { tag: '@any-storage' },
  async ({ page, api, proxied: { bucket, intercept } }) => {
    // More than the two batches that run at once, so that a pause leaves some.
    const keys = Array.from({ length: 140 }, (_, index) => `old/${index}`);
    await bucket.fill(Object.fromEntries(keys.map((key) => [key, 'x'])));
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    intercept(async ({ request, response, url, pass }) => {
      if (request.method !== 'DELETE' || !url.pathname.includes('/old/')) return pass();
      await released;
      return url.pathname.endsWith('/old/7') ? s3Error(response, 403, 'AccessDenied') : pass();
    });
    const jobs = jobsOf(() => api);
    const job = await jobs.plan(bucket, { kind: 'delete', prefix: 'old/' });
    await jobs.act(job, 'start');

    await page.goto(bucket.page());
    await expect(link(page, 'old/')).toBeVisible();
    await chooseFiles(page, { 'new.txt': 'new' });
    await expect(summary(page)).toHaveText(/1 uploaded.*1 job running/);
    await expect(rowsOf(page, 'Files')).toHaveText([/new\.txt/]);
    expect(await bucket.text('new.txt')).toBe('new');
    await tray(page)
      .getByRole('link', { name: /^Delete/ })
      .click();

    const paused = page.waitForResponse(/\/pause$/);
    await button(page, 'Pause').click();
    await expect(page.getByText('Stopping', { exact: true })).toBeVisible();
    release();
    await expect(page.getByText('Paused', { exact: true })).toBeVisible();
    const { counts } = await (await paused).json();
    expect(counts.done).toBeLessThan(139);
    expect(await bucket.keys('old/')).toHaveLength(keys.length - counts.done);
    await expect(page.getByText(`${counts.done} done, 0 skipped`)).toBeVisible();

    await button(page, 'Resume').click();
    await expect(page.getByText('139 done, 0 skipped, 1 failed')).toBeVisible();
    await expect(page.getByText('Done, with failures')).toBeVisible();
    expect(await bucket.keys('old/')).toEqual(['old/7']);
    await page.getByLabel('Rows to show').selectOption('failed');
    await expect(rowsOf(page, 'Rows')).toHaveText([/old\/7.*Failed.*denied/i]);

    intercept(({ pass }) => pass());
    await button(page, 'Retry failed').click();
    await expect(page.getByText('140 done, 0 skipped, 0 failed')).toBeVisible();
    expect(await bucket.keys()).toEqual(['new.txt']);
    expect(await bucket.entryCount()).toBe(2 * keys.length + 1);
  },
);

test(
  'a plan shows its rows though the page first read them during planning',
  { tag: '@any-storage' },
  async ({ page, api, proxied: { bucket, intercept } }) => {
    await bucket.put('old/a', 'x');
    let finishPlan: () => void;
    const mayPlan = new Promise<void>((resolve) => (finishPlan = resolve));
    intercept(({ url, pass }) => (url.searchParams.get('prefix') === 'old/' ? mayPlan.then(pass) : pass()));
    const { body: job } = await jobsOf(() => api).create(bucket, { kind: 'delete', prefix: 'old/' });

    // The first reading is never answered, so the rows can only come from another reading.
    await page.route(/\/items\?/, () => finishPlan(), { times: 1 });
    await page.goto(`/jobs/${job.id}`);
    await expect(rowsOf(page, 'Rows')).toHaveText([/old\/a.*To do/]);
  },
);
