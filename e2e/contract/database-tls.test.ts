import { sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Database } from '@/lib/db/database';
import { readPostgresTls } from '@/lib/db/postgres-tls';
import { apiClient } from '../support/api-client';
import { runStrata, startStrata } from '../support/strata';
import { canStartPostgres, startTlsPostgres } from '../support/tls-postgres';

describe.skipIf(!canStartPostgres)('sslmode', () => {
  let server: Awaited<ReturnType<typeof startTlsPostgres>>;
  beforeAll(async () => void (server = await startTlsPostgres()));
  afterAll(() => server?.stop());

  /** Returns `tls` or `plain` as the server sees it, or the error. It opens more connections than the pool holds. */
  async function connection(user: string, query: string, host?: string) {
    const url = server.url(
      user,
      query.replace(/<(\w+)>/g, (_, name) => server.files[name]),
      host,
    );
    let db: Database;
    try {
      db = new Database({ kind: 'postgres', url });
      const ask = () => sql`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`.execute(db);
      const answers = await Promise.allSettled(Array.from({ length: 12 }, ask));
      const kinds = answers.map(
        ({ value, reason }) => reason?.message ?? (value.rows[0].ssl ? 'tls' : 'plain'),
      );
      return [...new Set(kinds)].join(' | ');
    } catch (error) {
      return error.message;
    } finally {
      await db?.destroy();
    }
  }

  test.each([
    ['either', 'sslmode=disable', /^plain$/],
    ['tls_only', 'sslmode=disable', /no encryption/],
    ['either', 'sslmode=allow', /^plain$/],
    ['tls_only', 'sslmode=allow', /^tls$/],
    ['either', 'sslmode=prefer', /^tls$/],
    ['either', 'application_name=no-mode', /^tls$/],
    ['plain_only', 'sslmode=prefer', /^plain$/],
    ['either', 'sslmode=prefer&sslrootcert=<otherCa>', /^plain$/],
    ['nobody', 'sslmode=prefer', /SSL encryption\. The second attempt, without TLS, also failed/],
    ['either', 'sslmode=require', /^tls$/],
    ['plain_only', 'sslmode=require', /no pg_hba.conf entry/],
    ['either', 'sslmode=require&sslrootcert=<otherCa>', /not trusted.*sslrootcert/],
    ['either', 'sslmode=verify-ca&sslrootcert=<otherCa>', /not trusted/],
    ['either', 'sslmode=verify-ca', /not trusted/],
    ['either', 'sslmode=verify-full&sslrootcert=<ca>', /^tls$/],
    ['either', 'sslmode=verify-full', /not trusted/],
    ['either', 'sslrootcert=system', /not trusted/],
    ['by_certificate', 'sslmode=require&sslcert=<cert>&sslkey=<key>', /^tls$/],
    ['by_certificate', 'sslmode=require', /client certificate/],
    ['either', 'sslmode=no-verify', /^tls$/],
    ['either', 'ssl=true', /not trusted/],
    ['either', 'sslrootcert=<otherCa>', /not trusted/],
    ['either', 'sslmode=required', /must be one of: disable, allow/],
    ['either', 'sslmode=require&sslrootcert=system', /needs sslmode=verify-full/],
    ['either', 'sslmode=verify-ca&sslrootcert=<ca>.gone', /in sslrootcert cannot be read \(ENOENT\)/],
    ['either', 'sslmode=verify-ca&sslrootcert=<key>', /holds no certificate/],
  ])('the user %s with %s gives %s', async (user, query, expected) =>
    expect(await connection(user, query)).toMatch(expected),
  );

  test('only verify-full compares the host name with the certificate', async () => {
    const byName = (mode: string) => connection('either', `sslmode=${mode}&sslrootcert=<ca>`, 'localhost');
    expect([await byName('require'), await byName('verify-ca')]).toEqual(['tls', 'tls']);
    expect(await byName('verify-full')).toMatch(/is for another host/);
  });

  test('a Unix socket ignores the mode', async () =>
    expect(await connection('either', `sslmode=require&host=${server.folder}`)).toBe('plain'));

  test('PGSSLMODE and PGSSLROOTCERT apply where the URL says nothing', () => {
    const env = { PGSSLMODE: 'verify-full', PGSSLROOTCERT: server.files.ca };
    const attempts = (query: string) => readPostgresTls(server.url('either', query), env).attempts();
    expect(attempts('')).toMatchObject([
      { rejectUnauthorized: true, ca: expect.stringContaining('CERTIFICATE') },
    ]);
    expect(attempts('sslmode=disable')).toEqual([false]);
  });

  test('the console starts with sslmode=require and a private certificate', async () => {
    const env = { STRATA_DATABASE_URL: server.url('tls_only', 'sslmode=require'), STRATA_STORE: 'off' };
    const strata = await startStrata({ env });
    const { status } = await apiClient(strata.url).get('/users');
    await strata.stop();
    expect(status).toBe(200);
    expect(strata.output()).not.toMatch(/warning/i);
  });

  test('against a server without TLS, prefer connects and require stops start-up', async () => {
    server.restartWithoutTls();
    expect(await connection('either', 'sslmode=prefer')).toBe('plain');
    const env = { STRATA_DATABASE_URL: server.url('either', 'sslmode=require') };
    expect(await runStrata(['--port', '0', '--data', server.folder], env).exited).toEqual({
      code: 1,
      output: expect.stringMatching(/^strata: .*STRATA_DATABASE_URL.*does not offer TLS.*\n$/),
    });
  });
});
