import { expect, test } from 'vitest';
import { onEachDatabase } from '../support/contract';
import { fuzzApi } from '../support/fuzz/fuzz-api';

onEachDatabase((stage) => {
  test('no request that is made from the OpenAPI document gives a 500', async () => {
    const seed = stage.db.kind === 'sqlite' ? 1 : 2;
    const { faults, sent, accepted } = await fuzzApi(stage.strata, { seed, depth: 1 });
    expect(faults).toEqual([]);
    expect(accepted / sent, 'the share that gets past validation').toBeGreaterThan(0.15);
  });
});
