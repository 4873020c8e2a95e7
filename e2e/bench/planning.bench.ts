import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { jobsOf } from '../support/jobs';
import { startStrata } from '../support/strata';
import { reportMemory, reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { peakRss } from './support/peak-memory';
import { scaled } from './support/scale';
import { betweenVersions, seededBucket } from './support/seeded-store';

/** Every key differs, so the plan has a row for each. A console of its own, so that neither size finds the other's warm. */
async function plan(versions: number) {
  const strata = await startStrata();
  try {
    const bucket = await seededBucket(sdkFor(local.access(strata)), 'local', strata.data, versions);
    const jobs = jobsOf(() => apiClient(strata.url));
    const seconds = await secondsOf(async () =>
      expect((await jobs.plan(bucket, { kind: 'restore', at: betweenVersions })).counts.planned).toBe(
        versions / 2,
      ),
    );
    return { seconds, rss: peakRss(strata.pid) };
  } finally {
    await strata.stop();
  }
}

test('Planning over 1,000,000 versions', async () => {
  const [small, large] = [await plan(2 * scaled(50_000)), await plan(2 * scaled(500_000))];
  reportRatio(
    'Planning a restore over 1,000,000 versions',
    large.seconds,
    { name: '100,000', seconds: small.seconds },
    12,
  );
  reportMemory('The peak RSS of that, local store included', large.rss, 400);
});
