import { ceph, local, sdkFor } from '../support/back-ends';
import { playJobModel } from '../support/play-job-model';
import { startStrata } from '../support/strata';
import { report } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';

for (const backEnd of [local, ceph]) {
  test(`random sequences of jobs, on ${backEnd.name}`, async () => {
    const store = backEnd.name === 'local' ? await startStrata() : undefined;
    const access = backEnd.access(store);
    const sequences = scaled(store ? 150 : 40);
    const { tally, violations } = await playJobModel({
      s3: sdkFor(access),
      endpoint: access.endpoint,
      settingsFor: (endpoint) => ({
        STRATA_STORE: 'off',
        STRATA_S3_ENDPOINT: endpoint,
        STRATA_S3_ACCESS_KEY: access.accessKeyId,
        STRATA_S3_SECRET_KEY: access.secretAccessKey,
        STRATA_S3_PROVIDER: backEnd.name,
      }),
      seed: Number(process.env.STRATA_TEST_SEED ?? 2),
      sequences,
      steps: 60,
    }).finally(() => store?.stop());
    expect(violations.join('\n\n')).toBe('');
    report({
      work: `${sequences} random sequences of 60 steps, on ${backEnd.name}`,
      measured: `${tally.jobsRun} jobs run, ${tally.undosRun} of them undos, no violation`,
    });
  });
}
