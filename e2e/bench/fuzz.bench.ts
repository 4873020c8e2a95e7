import { fuzzApi } from '../support/fuzz/fuzz-api';
import { freshPostgres } from '../support/postgres';
import { startStrata } from '../support/strata';
import { report } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';

for (const [database, seed] of Object.entries({ SQLite: 3, PostgreSQL: 4 })) {
  test(`fuzzing the API on ${database}`, async () => {
    const url = database === 'PostgreSQL' ? await freshPostgres() : undefined;
    const strata = await startStrata({ env: { STRATA_DATABASE_URL: url } });
    const { faults, sent, operations } = await fuzzApi(strata, { seed, depth: scaled(20) }).finally(
      strata.stop,
    );
    expect(faults).toEqual([]);
    report({ work: `Fuzzing ${operations} operations on ${database}`, measured: `${sent} requests, no 500` });
  });
}
