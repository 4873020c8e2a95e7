import { apiClient, whatever } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { jobsOf } from '../support/jobs';
import { seedVersions } from '../support/seed-versions';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { report, reportMemory, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { peakRss } from './support/peak-memory';
import { scaled } from './support/scale';

/** Plans a purge of one key's history under a small heap, lets it run a while, writes to the key and cancels. */
async function purge(versions: number) {
  const strata = await startStrata({ env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  try {
    const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
    seedVersions(strata.data, bucket, { versions, perKey: versions, key: "'log'" });
    const api = apiClient(strata.url);
    const jobs = jobsOf(() => api);
    const job = await jobs.plan(bucket, { kind: 'purge', what: 'noncurrent' });
    await jobs.act(job, 'start', { confirm: bucket.name });
    await expect
      .poll(async () => (await jobs.read(job)).counts.done, { timeout: 120_000 })
      .toBeGreaterThan(versions / 50);
    const write = await secondsOf(async () =>
      expect((await api.put(`${bucket.path}/content?key=log`, { body: 'x', headers: whatever })).status).toBe(
        200,
      ),
    );
    const cancel = await secondsOf(async () =>
      expect((await jobs.act(job, 'cancel')).body.stopping).toBe(false),
    );
    return { write, cancel, rss: peakRss(strata.pid) };
  } finally {
    await strata.stop();
  }
}

test('Purging 200,000 versions of one key', async () => {
  const [small, large] = [await purge(scaled(20_000)), await purge(scaled(200_000))];
  reportMemory('Purging 200,000 versions of one key, local store included', large.rss, 400);
  report({
    work: 'That memory against 20,000 versions',
    measured: `${Math.round(small.rss / 1e6)} MB for 20,000`,
    ratio: `${(large.rss / small.rss).toFixed(2)} ×`,
  });
  report({ work: 'A write to the key meanwhile', measured: `${large.write.toFixed(2)} s` });
  report({
    work: 'Cancelling it',
    measured: `${large.cancel.toFixed(2)} s`,
    target: 'under 2 s',
    met: large.cancel < 2,
  });
});
