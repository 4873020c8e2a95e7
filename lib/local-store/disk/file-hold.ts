import { join } from 'node:path';
import Database from 'libsql';

function openLock(dir: string): Database.Database {
  return new Database(join(dir, 'readers.lock'));
}

/**
 * While `work` runs, the store that serves `dir` removes no file that it had recorded. It is a lock of the system,
 * so it reaches across processes and ends with this one.
 */
export async function holdingFiles<Result>(dir: string, work: () => Promise<Result>): Promise<Result> {
  const lock = openLock(dir);
  try {
    lock.exec('PRAGMA busy_timeout = 5000; BEGIN; SELECT count(*) FROM sqlite_master');
    return await work();
  } finally {
    if (lock.inTransaction) lock.exec('ROLLBACK');
    lock.close();
  }
}

export function filesAreHeld(dir: string): boolean {
  const lock = openLock(dir);
  try {
    lock.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE; ROLLBACK');
    return false;
  } catch (error) {
    if (/locked|busy/i.test(String(error))) return true;
    throw error;
  } finally {
    lock.close();
  }
}
