import { names } from '../browser/support/screen';
import { apiClient, signedIn } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { seedVersions } from '../support/seed-versions';
import { admin, startStrata, type Strata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { median, report, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';

/** The two take turns, so that a busy moment falls on both. The first third of the rounds only warms them up. */
async function compare(work: string, beside: string, most: number, rounds: number, contenders) {
  const times: number[][] = [[], []];
  for (let round = 0; round < rounds; round++)
    for (const side of round % 2 ? [0, 1] : [1, 0]) times[side].push(await contenders[side]());
  const [ours, other] = times.map((all) => median(all.slice(rounds / 3)));
  report({
    work,
    measured: `${Math.round(ours)} ms`,
    beside: `${beside} ${Math.round(other)} ms`,
    ratio: `${(ours / other).toFixed(2)} ×`,
    target: `at most ${most} ×`,
    met: ours / other <= most,
  });
}

test('A folder of 200,000 objects', async ({ browser }) => {
  const strata = await startStrata();
  const page = await browser.newPage({ baseURL: strata.url });
  try {
    const [name, value] = (await signedIn(strata.url, admin)).cookie.split(/=(.*)/);
    await page.context().addCookies([{ name, value, url: strata.url }]);
    // On the page's own clock, since Playwright's waits poll.
    await page.addInitScript(() =>
      new MutationObserver((_, observer) => {
        if (!document.querySelector('[role=table] [role=cell] a')) return;
        performance.mark('rows');
        observer.disconnect();
      }).observe(document, { childList: true, subtree: true }),
    );
    const opener = async (versions: number) => {
      const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
      seedVersions(strata.data, bucket, { versions, key: `printf('all/%06d.json', i)` });
      return async () => {
        await page.goto(bucket.page({ prefix: 'all/' }));
        await expect(names(page).first()).toHaveText('000000.json');
        return page.evaluate(() => performance.getEntriesByName('rows')[0].startTime);
      };
    };
    const [huge, small] = [await opener(scaled(200_000)), await opener(1000)];
    await compare('First rows of a folder of 200,000', 'of 1,000', 1.3, 12, [huge, small]);

    await huge();
    const most = await page.evaluate(
      async (last) => {
        for (let rows = 0; ; await new Promise(requestAnimationFrame)) {
          const shown = [...document.querySelectorAll('[role=table] [role=cell]:first-child a')];
          rows = Math.max(rows, shown.length);
          if (parseInt(shown.at(-1)?.textContent) === last) return rows;
          document.querySelector('[role=table]')?.parentElement.scrollBy(0, 1e8);
          [...document.links].find((link) => link.text === 'Show the next rows')?.click();
        }
      },
      scaled(200_000) - 1,
    );
    report({
      work: 'Rows in the page, scrolling to its end',
      measured: `${most} at most`,
      target: 'under 100',
      met: most < 100,
    });
  } finally {
    await page.close();
    await strata.stop();
  }
});

async function compareHistory(where: string, strata: Strata, bucket: TestBucket, versions: number) {
  for (let made = 0; made < scaled(versions); made++) await bucket.put('app.ini', String(made));
  const api = apiClient(strata.url);
  const timed = (list) => async () =>
    1000 * (await secondsOf(async () => expect((await list()).length).toBe(scaled(versions))));
  await compare(`A page of ${versions.toLocaleString('en')} versions on ${where}`, 'the SDK', 1, 90, [
    timed(async () => (await api.get(`${bucket.path}/versions?key=app.ini&limit=1000`)).body.entries),
    timed(
      async () => (await bucket.s3.listObjectVersions({ Bucket: bucket.name, Prefix: 'app.ini' })).Versions,
    ),
  ]);
}

// Ceph ends a page of one key's versions at about 300, however many are asked for.
test('One page of history on Ceph', async ({ strata, makeBucket }) => {
  await compareHistory('Ceph', strata, await makeBucket(), 300);
});

test('One page of history on the local store', async () => {
  const strata = await startStrata();
  try {
    const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
    await compareHistory('the local store', strata, bucket, 1000);
  } finally {
    await strata.stop();
  }
});
