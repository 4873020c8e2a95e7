import { apiClient } from '../support/api-client';
import { ceph, local, sdkFor } from '../support/back-ends';
import { startFaultProxy } from '../support/fault-proxy';
import { startStrata } from '../support/strata';
import { editsUnderFaults, jobsUnderFaults, uploadsUnderFaults } from '../support/under-faults';
import { report } from './support/figures';
import { test } from './support/fixtures';
import { scaled } from './support/scale';

for (const backEnd of [local, ceph]) {
  test(`one request in ten spoilt, on ${backEnd.name}`, async () => {
    const store = backEnd.name === 'local' ? await startStrata() : undefined;
    const access = backEnd.access(store);
    const s3 = sdkFor(access);
    const run = async (seed: number) => {
      // The console waits two minutes for each of these.
      const proxy = await startFaultProxy(s3, access.endpoint, { seed, endlessStalls: seed === 1 ? 6 : 0 });
      const strata = await startStrata({
        env: {
          STRATA_STORE: 'off',
          STRATA_S3_ENDPOINT: proxy.endpoint,
          STRATA_S3_ACCESS_KEY: access.accessKeyId,
          STRATA_S3_SECRET_KEY: access.secretAccessKey,
          STRATA_S3_PROVIDER: backEnd.name,
        },
      });
      const trial = { api: apiClient(strata.url), s3, size: 12 };
      await Promise.all(
        [uploadsUnderFaults, editsUnderFaults, jobsUnderFaults].map((work) => work(trial)),
      ).finally(() => Promise.all([strata.stop(), proxy.close()]));
      return Object.values(proxy.struck).reduce((sum, count) => sum + count);
    };
    let faults = 0;
    try {
      for (let seed = 1; seed <= scaled(5); seed++) faults += await run(seed);
    } finally {
      await store?.stop();
    }
    report({
      work: `Uploads, edits and jobs under faults, on ${backEnd.name}`,
      measured: `${faults} faults, all ended right`,
    });
  });
}
