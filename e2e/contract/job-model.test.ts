import { expect, test } from 'vitest';
import { onEachStorage, through } from '../support/contract';
import { playJobModel } from '../support/play-job-model';

onEachStorage((stage) => {
  test('in random sequences of jobs, faults and outside writes, nothing vanishes unannounced and counts are true', async () => {
    const { tally, violations } = await playJobModel({
      s3: stage.s3,
      endpoint: stage.backEnd.access(stage.strata).endpoint,
      settingsFor: (endpoint) => through(stage, endpoint),
      seed: Number(process.env.STRATA_TEST_SEED ?? 1),
      sequences: stage.backEnd.name === 'local' ? 16 : 4,
      steps: 30,
    });
    expect(violations.join('\n\n')).toBe('');
    for (const [name, amount] of Object.entries(tally)) expect(amount, name).toBeGreaterThan(0);
  }, 300_000);
});
