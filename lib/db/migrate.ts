import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { type Kysely, sql } from 'kysely';
import { DatabaseDown, DiskFull } from './database-down';
import type { Schema } from './schema';

// The build copies this folder next to the bundle.
const folder = join(import.meta.dirname, 'migrations');
export const migrationLock = 0x53_74_72_61;
/** Another replica's migration of a large database can take long. One that has frozen loses the lock in seconds. */
const timeoutMs = 30 * 60_000;

function statementsOf(script: string): string[] {
  const statements = script.replace(/^\s*--.*$/gm, '').split(/;\s*$/m);
  return statements.filter((statement) => statement.trim() !== '');
}

async function applyMissing(transaction: Kysely<Schema>): Promise<void> {
  const names = (await readdir(folder)).sort();
  await sql`CREATE TABLE IF NOT EXISTS migrations (number integer PRIMARY KEY, name text NOT NULL, applied_at text NOT NULL)`.execute(
    transaction,
  );
  const applied = await transaction.selectFrom('migrations').select('number').execute();
  if (applied.length > names.length) {
    throw new Error(
      `The database is from a newer Strata (schema ${applied.length}; this one knows ${names.length}). Upgrade Strata.`,
    );
  }
  for (const name of names.slice(applied.length)) {
    for (const statement of statementsOf(await readFile(join(folder, name), 'utf8'))) {
      await sql.raw(statement).execute(transaction);
    }
    await transaction
      .insertInto('migrations')
      .values({ number: Number.parseInt(name, 10), name, applied_at: new Date().toISOString() })
      .execute();
  }
}

/** Applies the missing migrations in one transaction, so that a failure leaves the old schema whole. */
export async function migrate(db: Kysely<Schema>, shared: boolean): Promise<void> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const attempt = { connected: false };
    try {
      return await db.transaction().execute(async (transaction) => {
        attempt.connected = true;
        if (shared) await sql`SELECT pg_advisory_xact_lock(${migrationLock})`.execute(transaction);
        await applyMissing(transaction);
      });
    } catch (error) {
      const interrupted = attempt.connected && error instanceof DatabaseDown && !(error instanceof DiskFull);
      if (!shared || !interrupted || performance.now() > deadline) throw error;
      process.stderr.write(`strata: ${error.explanation} Trying again.\n`);
      await pause(1000);
    }
  }
}
