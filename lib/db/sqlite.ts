import { type Dialect, SqliteDialect, type SqliteStatement } from 'kysely';
import Libsql from 'libsql';
import { DatabaseDown, DatabaseLocked, DiskFull, type OnDatabaseDown } from './database-down';

// libsql aborts the whole process when it is handed a boolean, and throws on a Date.
function bindable(value: unknown): unknown {
  if (typeof value === 'boolean') return Number(value);
  return value instanceof Date ? value.toISOString() : (value ?? null);
}

function classify(error: NodeJS.ErrnoException): Error {
  const code = error.code ?? '';
  if (code === 'SQLITE_FULL') return new DiskFull(error);
  // SQLite reports a quota, a limit on file size and a faulty disk alike.
  if (/^SQLITE_IOERR_(WRITE|FSYNC|SHMSIZE)$/.test(code))
    return new DiskFull(error, 'Strata cannot write to its database, because the disk is full or faulty.');
  return code.startsWith('SQLITE_BUSY') ? new DatabaseLocked(error) : error;
}

const mostPrepared = 300;

export function sqliteDialect(file: string, onDown: OnDatabaseDown): Dialect {
  const database = new Libsql(file);
  // The timeout lets a command such as reset-password write beside a running console.
  database.exec(
    'PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON',
  );
  const classified = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (cause) {
      const error = classify(cause as Error);
      if (error instanceof DatabaseDown) onDown(error);
      throw error;
    }
  };
  const prepare = (sql: string): SqliteStatement => {
    // A deferred transaction that reads first fails at once, without waiting, when another process has written.
    const statement = database.prepare(sql === 'begin' ? 'begin immediate' : sql);
    return {
      reader: statement.columns().length > 0,
      all: (parameters) => classified(() => statement.all(parameters.map(bindable))),
      run: (parameters) =>
        // On a full disk SQLite rolls back by itself. A second rollback would fail, and hide the cause.
        sql === 'rollback' && !database.inTransaction
          ? { changes: 0, lastInsertRowid: 0 }
          : classified(() => statement.run(parameters.map(bindable))),
      iterate: (parameters) => statement.iterate(parameters.map(bindable)),
    };
  };
  // A statement uses native memory that is freed only by garbage collection. Without this cache, a plan of a million
  // rows would accumulate it.
  const prepared = new Map<string, SqliteStatement>();
  const reuse = (sql: string): SqliteStatement => {
    const statement = prepared.get(sql) ?? prepare(sql);
    if (prepared.size >= mostPrepared) prepared.clear();
    prepared.set(sql, statement);
    return statement;
  };
  return new SqliteDialect({ database: { prepare: reuse, close: () => database.close() } });
}
