import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { DatabaseDown, DatabaseLocked, DiskFull, type OnDatabaseDown } from './database-down';
import { openPool } from './postgres-pool';

export { DatabaseDown };

export interface PostgresTimeouts {
  /** How long a transaction may wait for its own replica. After that the server ends it and frees its locks. */
  idleMs: number;
  /** How long a statement may wait for a lock. It outlasts `idleMs`, so one frozen transaction fails no other. */
  lockMs: number;
}

const defaultTimeouts: PostgresTimeouts = { idleMs: 5000, lockMs: 15_000 };

/** Sorts an error by its SQLSTATE. One that is not the server's own comes from the socket. */
function classify(error: Error): Error {
  if (error instanceof TypeError) return error;
  if (!(error instanceof pg.DatabaseError)) return new DatabaseDown(error);
  const code = error.code ?? '';
  if (code === '53100') return new DiskFull(error);
  // A lock timeout and a deadlock.
  if (code === '55P03' || code === '40P01') return new DatabaseLocked(error);
  if (code === '25P03')
    return new DatabaseDown(error, 'The database ended a transaction, because Strata paused for too long.');
  if (code === '25006')
    return new DatabaseDown(error, 'Strata cannot write to its database, because it is read-only.');
  if (code === '53300') return new DatabaseDown(error, 'The database has no free connections for Strata.');
  // A lost connection and a shutdown.
  return /^(08|57P)/.test(code) ? new DatabaseDown(error) : error;
}

/** A replica that froze while it was sending a statement or reading a result is not idle, so no timeout ends it. */
const endStalledSessions = `
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE datname = current_database() AND usename = session_user
    AND application_name = current_setting('application_name')
    AND state = 'active' AND wait_event IN ('ClientRead', 'ClientWrite')
    AND query_start < now() - $1 * interval '1 millisecond'`;

export function postgresDialect(
  { url, timeouts = defaultTimeouts }: { url: string; timeouts?: PostgresTimeouts },
  onDown: OnDatabaseDown,
): Dialect {
  // pg gives a bigint as a string. Ours are counts, sizes and milliseconds, all far below 2^53.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const { pool, checkOut } = openPool(url, {
    fallback_application_name: 'strata',
    types,
    max: 10,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  });
  const configured = new WeakSet<pg.PoolClient>();
  /** Why a connection cannot be used again. Later statements on it would fail with a less helpful error. */
  const broken = new WeakMap<pg.PoolClient, Error>();
  // A connection that the server drops must not end the process: its query fails, and the pool opens another.
  pool.on('error', () => undefined);
  pool.on('connect', (client) =>
    client.on('error', (error) => broken.set(client, broken.get(client) ?? error)),
  );

  const fail = (cause: Error): never => {
    const error = classify(cause);
    if (error instanceof DatabaseDown) onDown(error);
    if (error instanceof DatabaseLocked)
      void checkOut()
        .then((client) =>
          client
            .query(endStalledSessions, [timeouts.idleMs])
            .finally(() => client.release(broken.has(client))),
        )
        .catch(() => undefined);
    throw error;
  };

  const connect = async (): Promise<PostgresPoolClient> => {
    const client = await checkOut().catch(fail);
    const release = (): void => client.release(broken.has(client));
    const query = (text: string, values?: unknown[]): Promise<unknown> =>
      client.query(text, values).catch((error: Error) => {
        const cause = broken.get(client) ?? error;
        // A new connection also finds the new primary after a failover has made this server read-only.
        if (classify(cause).constructor === DatabaseDown) broken.set(client, cause);
        return fail(cause);
      });
    if (!configured.has(client)) {
      // These are not start-up parameters, because connection poolers refuse those.
      await query(
        `SET idle_in_transaction_session_timeout = ${timeouts.idleMs}; SET lock_timeout = ${timeouts.lockMs}`,
      ).catch((error: unknown) => {
        client.release(true);
        throw error;
      });
      configured.add(client);
    }
    // The other form of `query` takes a cursor, and nothing here streams rows.
    return { query: query as PostgresPoolClient['query'], release };
  };
  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}
