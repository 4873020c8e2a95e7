import { sql } from 'kysely';
import pg from 'pg';
import { describe, test } from 'vitest';
import { Database, openDatabase } from '@/lib/db/database';
import { DatabaseDown } from '@/lib/db/database-down';
import { migrationLock } from '@/lib/db/migrate';
import { absent, apiClient } from '../support/api-client';
import { onLocalStore, refusal, through } from '../support/contract';
import { freshPostgres, hasPostgres, queryPostgres } from '../support/postgres';
import { admin, runStrata, startStrata } from '../support/strata';
import { startTcpProxy } from '../support/tcp-proxy';
import { TestBucket } from '../support/test-bucket';

const patience = { timeout: 30_000 };
const secret = { STRATA_SECRET: 'a secret that both replicas share, for tests' };
const lockAuditHead = 'UPDATE audit_head SET id = 1';

/** Takes a lock from outside, so that a replica can be stopped at the statement that waits for it. */
async function holdLock(url: string, statement: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`BEGIN; ${statement}`);
  return () => client.end();
}

const sessions = async (url: string, condition: string) =>
  (
    await queryPostgres(
      url,
      `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND ${condition}`,
    )
  ).length;
const waitingForLock = "wait_event_type = 'Lock'";

// These mostly wait for a time limit to pass, so they run side by side.
describe.skipIf(!hasPostgres)('a frozen replica', () => {
  onLocalStore((stage) => {
    test.concurrent('loses the audit lock, and works again when it is continued', async (context) => {
      const { expect, onTestFinished } = context;
      const url = await freshPostgres();
      const env = { ...through(stage), ...secret, STRATA_DATABASE_URL: url };
      const [frozen, other] = await Promise.all([startStrata({ env }), startStrata({ env })]);
      onTestFinished(async () => {
        void frozen.signal('SIGCONT');
        await Promise.all([frozen.stop(), other.stop()]);
      });
      const bucket = await TestBucket.create(stage.s3, 'default');
      const save = (replica, key: string) =>
        apiClient(replica.url).put(`${bucket.path}/content`, { query: { key }, body: key, headers: absent });
      const ready = async (replica) => (await fetch(`${replica.url}/api/ready`)).status;

      const release = await holdLock(url, lockAuditHead);
      const interrupted = save(frozen, 'interrupted');
      await expect.poll(() => sessions(url, waitingForLock), patience).toBe(1);
      void frozen.signal('SIGSTOP');
      expect(await ready(other)).toBe(503);
      await release();

      const signIn = apiClient(other.url).post('/sign-in', { json: admin });
      expect([(await save(other, 'meanwhile')).status, (await signIn).status]).toEqual([200, 204]);
      await expect.poll(() => ready(other), patience).toBe(200);

      void frozen.signal('SIGCONT');
      expect(await interrupted).toMatchObject(refusal(503, 'unavailable', /database/));
      const keys = Array.from({ length: 12 }, (_, n) => `after-${n}`);
      const saves = await Promise.all(keys.map((key) => save(frozen, key)));
      expect(saves.map(({ status }) => status)).toEqual(keys.map(() => 200));
      expect(Object.keys(await bucket.contents()).sort()).toEqual([...keys, 'meanwhile'].sort());
      expect((await apiClient(frozen.url).post('/audit/verify')).body).toMatchObject({ intact: true });
    });

    test.concurrent('loses the migration lock, and starts when it is continued', async (context) => {
      const { expect, onTestFinished } = context;
      const url = await freshPostgres();
      const release = await holdLock(url, `SELECT pg_advisory_xact_lock(${migrationLock})`);
      const frozen = runStrata(['--port', '0'], { ...secret, STRATA_DATABASE_URL: url });
      onTestFinished(async () => void (await frozen.signal('SIGKILL')));
      await expect.poll(() => sessions(url, waitingForLock), patience).toBe(1);
      void frozen.signal('SIGSTOP');
      await release();

      await (await openDatabase({ kind: 'postgres', url })).destroy();
      void frozen.signal('SIGCONT');
      await frozen.printed(/Strata is ready/);
    });

    test.concurrent('loses its locks when it stops halfway through sending a statement', async (context) => {
      const { expect, onTestFinished } = context;
      const url = await freshPostgres();
      const viaProxy = new URL(url);
      const proxy = await startTcpProxy(Number(viaProxy.port));
      viaProxy.port = String(proxy.port);
      const timeouts = { idleMs: 1000, lockMs: 200 };
      const frozen = await openDatabase({ kind: 'postgres', url: viaProxy.href });
      const other = new Database({ kind: 'postgres', url, timeouts });
      onTestFinished(
        async () => (proxy.close(), void (await Promise.all([frozen.destroy(), other.destroy()]))),
      );

      const interrupted = frozen
        .transaction()
        .execute(async (transaction) => {
          await sql.raw(lockAuditHead).execute(transaction);
          proxy.stallAfter(1000);
          await sql`SELECT ${'x'.repeat(100_000)}`.execute(transaction);
        })
        .catch((error) => error);
      await expect
        .poll(() => sessions(url, "state = 'active' AND wait_event = 'ClientRead'"), patience)
        .toBe(1);
      const write = () => sql.raw(lockAuditHead).execute(other);
      await expect(write()).rejects.toThrow(DatabaseDown);
      await expect.poll(write, patience).toMatchObject({ numAffectedRows: 1n });
      expect(await interrupted).toBeInstanceOf(DatabaseDown);
    });

    test.concurrent('is not assumed where a migration only takes long', async (context) => {
      const { expect } = context;
      const url = await freshPostgres();
      const release = await holdLock(url, `SELECT pg_advisory_xact_lock(${migrationLock})`);
      const opening = openDatabase({ kind: 'postgres', url, timeouts: { idleMs: 5000, lockMs: 100 } });
      await expect.poll(() => sessions(url, waitingForLock), patience).toBe(1);
      const [{ now }] = await queryPostgres(url, 'SELECT now()');
      const waitingAgain = `${waitingForLock} AND xact_start > '${now.toISOString()}'`;
      await expect.poll(() => sessions(url, waitingAgain), patience).toBe(1);
      await release();
      await (await opening).destroy();
    });
  });
});
