import { setTimeout as pause } from 'node:timers/promises';
import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { freshPostgres } from '../support/postgres';
import { scan } from '../support/scans';
import { startStrata } from '../support/strata';
import { percentile, report, reportMemory, reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { peakRss } from './support/peak-memory';
import { scaled } from './support/scale';
import { seededBucket } from './support/seeded-store';

async function timesOf(work, goesOn) {
  const times = [];
  while (goesOn(times.length)) {
    times.push(await secondsOf(work));
    await pause(20);
  }
  return times;
}

function reportShort(work, seconds, name, other, most) {
  const [ratio, ms] = [seconds / other, (time) => `${(time * 1000).toFixed(1)} ms`];
  report({
    work,
    measured: ms(seconds),
    beside: `${name} ${ms(other)}`,
    ratio: `${ratio.toFixed(2)} ×`,
    target: `at most ${most} ×`,
    met: ratio <= most,
  });
}

for (const database of ['SQLite', 'PostgreSQL']) {
  test(`Indexing 1,000,000 versions on ${database}`, async () => {
    const strata = await startStrata({
      env: { STRATA_DATABASE_URL: database === 'SQLite' ? undefined : await freshPostgres() },
    });
    try {
      const [api, s3] = [apiClient(strata.url), sdkFor(local.access(strata))];
      const versions = 2 * scaled(500_000);
      const [small, large] = [
        await seededBucket(s3, 'local', strata.data, 2 * scaled(50_000)),
        await seededBucket(s3, 'local', strata.data, versions),
      ];
      const median = async (work) => percentile(await timesOf(work, (done) => done < 30), 0.5);
      const dashboard = (bucket) => () =>
        Promise.all([
          api.get('/dashboard'),
          api.get(`${bucket.path}/usage`),
          api.get(`${bucket.path}/usage?prefix=logs/000/`),
        ]);
      await scan(api, small);
      const ofSmall = await median(dashboard(small));

      const browse = () => api.get(`${small.path}/objects`, { query: { prefix: 'logs/000/', limit: 100 } });
      const idle = await timesOf(browse, (done) => done < 200);
      const begun = (await api.post(`${large.path}/scan`)).body;
      const during = await timesOf(browse, (done) => done < scaled(200));
      expect((await api.post(`/jobs/${begun.id}/cancel`)).status, 'the scan was still running').toBe(200);
      const scanned = await secondsOf(async () =>
        expect((await scan(api, large)).counts.done).toBe(versions),
      );
      const rss = peakRss(strata.pid);

      const find = (live) => async () =>
        expect(await api.all(`${large.path}/search`, { q: '0000042.json', live })).toHaveLength(1);
      const listed = await secondsOf(find(true));
      const searched = await median(find(false));
      reportRatio(
        `Scanning 1,000,000 versions, ${database}`,
        scanned,
        { name: 'only listing', seconds: listed },
        1.5,
      );
      reportMemory('The peak RSS of that, local store included', rss, 400);
      report({
        work: 'A substring search in that index',
        measured: `${Math.round(searched * 1000)} ms`,
        beside: `listing ${listed.toFixed(1)} s`,
        ratio: `${Math.round(listed / searched)} × as fast`,
        target: 'at least 50 ×',
        met: listed / searched >= 50,
      });
      reportShort('The dashboard’s queries', await median(dashboard(large)), 'at 100,000', ofSmall, 2);
      reportShort(
        'The p95 of a folder’s page during the scan',
        percentile(during, 0.95),
        'idle',
        percentile(idle, 0.95),
        3,
      );
    } finally {
      await strata.stop();
    }
  });
}
