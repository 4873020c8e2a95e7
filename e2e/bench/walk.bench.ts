import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { startStrata, storeKeys } from '../support/strata';
import { delayed } from './support/delayed';
import { report, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';
import { seededBucket } from './support/seeded-store';

const work = 'Walking 200,000 versions, storage 30 ms away';

test(work, async () => {
  const versions = 2 * scaled(100_000);
  const strata = await startStrata();
  const far = await delayed(strata.storeEndpoint, 30);
  try {
    const api = apiClient(strata.url);
    const access = { ...storeKeys, endpoint: far.endpoint };
    await api.post('/connections', {
      json: { id: 'far', region: 'us-east-1', provider: 'local', ...access },
    });
    const bucket = await seededBucket(sdkFor(local.access(strata)), 'far', strata.data, versions);

    const s3 = sdkFor(access);
    const beside = await secondsOf(async () => {
      let [listed, page] = [0, undefined];
      do {
        page = await s3.listObjectVersions({
          Bucket: bucket.name,
          KeyMarker: page?.NextKeyMarker,
          VersionIdMarker: page?.NextVersionIdMarker,
        });
        listed += page.Versions.length;
      } while (page.IsTruncated);
      expect(listed).toBe(versions);
    });

    // The time bar is the walk with the least work on top of it, and it counts what it met.
    const seconds = await secondsOf(async () =>
      expect((await api.get(`${bucket.path}/timeline?bins=1`)).body.bins[0].writes).toBe(versions),
    );
    const ratio = beside / seconds;
    report({
      work,
      measured: `${seconds.toFixed(1)} s`,
      beside: `one SDK loop ${beside.toFixed(1)} s`,
      ratio: `${ratio.toFixed(2)} × as fast`,
      target: 'at least 3 ×',
      met: ratio >= 3,
    });
  } finally {
    far.stop();
    await strata.stop();
  }
});
