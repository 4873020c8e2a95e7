import { type Dialect, SqliteDialect, type SqliteStatement } from 'kysely';
import Libsql from 'libsql';

// libsql aborts the whole process when it is handed a boolean, and throws on a Date.
function bindable(value: unknown): unknown {
  if (typeof value === 'boolean') return Number(value);
  return value instanceof Date ? value.toISOString() : (value ?? null);
}

const mostPrepared = 300;

export function sqliteDialect(file: string): Dialect {
  const database = new Libsql(file);
  // The timeout lets a command such as reset-password write beside a running console.
  database.exec(
    'PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON',
  );
  const prepare = (sql: string): SqliteStatement => {
    // A deferred transaction that reads first fails at once, without waiting, when another process has written.
    const statement = database.prepare(sql === 'begin' ? 'begin immediate' : sql);
    return {
      reader: statement.columns().length > 0,
      all: (parameters) => statement.all(parameters.map(bindable)),
      run: (parameters) => statement.run(parameters.map(bindable)),
      iterate: (parameters) => statement.iterate(parameters.map(bindable)),
    };
  };
  // A statement's memory is native, and goes only when the collector happens by. A plan of a million rows would pile it up.
  const prepared = new Map<string, SqliteStatement>();
  const reuse = (sql: string): SqliteStatement => {
    const statement = prepared.get(sql) ?? prepare(sql);
    if (prepared.size >= mostPrepared) prepared.clear();
    prepared.set(sql, statement);
    return statement;
  };
  return new SqliteDialect({ database: { prepare: reuse, close: () => database.close() } });
}
