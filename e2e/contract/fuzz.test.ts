import { expect, test } from 'vitest';
import { onEachDatabase } from '../support/contract';
import { fuzzApi } from '../support/fuzz/fuzz-api';

onEachDatabase((stage) => {
  test('no request that is made from the OpenAPI document gives a 500', async () => {
    // PostgreSQL refuses more than SQLite does. e2e/bench/fuzz.bench.ts goes deeper on both.
    const effort = stage.db.kind === 'sqlite' ? { seed: 1, every: 6 } : { seed: 2 };
    const { faults, sent, accepted } = await fuzzApi(stage.strata, { ...effort, depth: 0.4 });
    expect(faults).toEqual([]);
    expect(accepted / sent, 'the share that gets past validation').toBeGreaterThan(0.15);
  });
});
