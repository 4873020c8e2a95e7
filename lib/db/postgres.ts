import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';

/** The server could not be reached, or went away. Unlike a refused statement, the same work can succeed later. */
export class DatabaseDown extends Error {
  constructor(cause: NodeJS.ErrnoException) {
    super(cause.message || cause.code, { cause });
  }
}

/** Classes 08 and 57P are a lost connection and a shutdown. What is not the server's own error comes from the socket. */
function named(error: NodeJS.ErrnoException): never {
  const down =
    error instanceof pg.DatabaseError ? /^(08|57P)/.test(error.code ?? '') : !(error instanceof TypeError);
  throw down ? new DatabaseDown(error) : error;
}

export function postgresDialect(url: string): Dialect {
  // pg gives a bigint as a string. Ours are counts, sizes and milliseconds, all far below 2^53.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({ connectionString: url, types, max: 10, connectionTimeoutMillis: 10_000 });
  // A connection that the server drops must not end the process: its query fails, and the pool opens another.
  pool.on('error', () => undefined);
  pool.on('connect', (client) => client.on('error', () => undefined));
  const connect = async (): Promise<PostgresPoolClient> => {
    const client = await pool.connect().catch(named);
    const query = (text: string, values: unknown[]): Promise<unknown> =>
      client.query(text, values).catch(named);
    // The other form of `query` takes a cursor, and nothing here streams rows.
    return { query: query as PostgresPoolClient['query'], release: () => client.release() };
  };
  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}
