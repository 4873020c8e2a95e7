import { join } from 'node:path';
import { sql } from 'kysely';
import Libsql from 'libsql';
import { Database } from '../../lib/db/database';
import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { jobsOf } from '../support/jobs';
import { freshPostgres } from '../support/postgres';
import { scan } from '../support/scans';
import { startStrata } from '../support/strata';
import { report } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';
import { betweenVersions, seededBucket } from './support/seeded-store';

/** Of the tables whose names begin so, with their indexes. */
async function bytesOf(db: Database, start: string) {
  if (db.kind === 'postgres') await sql`VACUUM`.execute(db);
  const query =
    db.kind === 'postgres'
      ? sql`SELECT sum(pg_total_relation_size(relid)) AS bytes FROM pg_stat_user_tables WHERE relname LIKE ${`${start}%`}`
      : sql`SELECT sum(pgsize) AS bytes FROM dbstat JOIN sqlite_schema USING (name) WHERE tbl_name LIKE ${`${start}%`}`;
  return Number((await query.execute(db)).rows[0].bytes);
}

/** Seeded versions are numbered, which PostgreSQL would compress far better than real ones. */
function scatter(data: string, bucket: string) {
  const store = new Libsql(join(data, 'store/metadata.db'));
  store.exec('PRAGMA busy_timeout = 10000');
  store
    .prepare(
      `UPDATE versions SET id = lower(hex(randomblob(10))) || printf('%012x', seq),
       etag = lower(hex(randomblob(16))), size = abs(random() % 1000000)
       WHERE bucket = (SELECT id FROM buckets WHERE name = ?)`,
    )
    .run([bucket]);
  store.close();
}

for (const database of ['SQLite', 'PostgreSQL']) {
  test(`Bytes in ${database}`, async () => {
    const url = database === 'SQLite' ? undefined : await freshPostgres();
    const strata = await startStrata({ env: { STRATA_DATABASE_URL: url } });
    const db = new Database(
      url ? { kind: 'postgres', url } : { kind: 'sqlite', file: join(strata.data, 'strata.db') },
    );
    const measure = async (count: number, tables: Record<string, string>, work: () => Promise<unknown>) => {
      const before = await Promise.all(Object.values(tables).map((start) => bytesOf(db, start)));
      await work();
      for (const [index, [what, start]] of Object.entries(tables).entries()) {
        const bytes = ((await bytesOf(db, start)) - before[index]) / count;
        report({ work: `${what}, ${database}`, measured: `${Math.round(bytes)} bytes` });
      }
    };
    try {
      const api = apiClient(strata.url);
      const jobs = jobsOf(() => api);
      const seeded = (keys: number) =>
        seededBucket(sdkFor(local.access(strata)), 'local', strata.data, 2 * keys);
      const restore = { kind: 'restore', at: betweenVersions };
      const [many, few] = [scaled(20_000), scaled(2000)];
      const [large, small] = [await seeded(many), await seeded(few)];
      scatter(strata.data, large.name);
      await measure(many, { 'An indexed key': 'index_' }, () => scan(api, large));
      await measure(many, { 'A planned row': 'job_' }, () => jobs.plan(large, restore));
      const kept = {
        'A row that has run': 'job_',
        'Its audit entry': 'audit',
        'Its record of origin': 'restored_',
      };
      await measure(few, kept, async () => expect((await jobs.run(small, restore)).counts.done).toBe(few));
    } finally {
      await db.destroy();
      await strata.stop();
    }
  });
}
