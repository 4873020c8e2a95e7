import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onLocalStore, through } from '../support/contract';
import { faultNames, startFaultProxy } from '../support/fault-proxy';
import { startStrata } from '../support/strata';
import { editsUnderFaults, jobsUnderFaults, uploadsUnderFaults } from '../support/under-faults';

// e2e/bench/faults.bench.ts runs more seeds, on Ceph too.
onLocalStore((stage) => {
  test('with one request in ten spoilt, uploads, edits and every kind of job end right or say what was not done', async () => {
    const proxy = await startFaultProxy(stage.s3, stage.strata.storeEndpoint, { seed: 1 });
    const strata = await startStrata({ env: through(stage, proxy.endpoint) });
    onTestFinished(() => Promise.all([strata.stop(), proxy.close()]));
    const trial = { api: apiClient(strata.url), s3: stage.s3, size: 6 };
    await Promise.all([uploadsUnderFaults, editsUnderFaults, jobsUnderFaults].map((work) => work(trial)));
    expect(faultNames.filter((name) => proxy.struck[name] === 0)).toEqual([]);
    expect(strata.output()).not.toMatch(/"level":(50|"error")/);
  });
});
