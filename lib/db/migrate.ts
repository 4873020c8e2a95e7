import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Kysely, sql } from 'kysely';
import type { Schema } from './schema';

// The build copies this folder next to the bundle.
const folder = join(import.meta.dirname, 'migrations');
const advisoryLock = 0x53_74_72_61;

function statementsOf(script: string): string[] {
  const statements = script.replace(/^\s*--.*$/gm, '').split(/;\s*$/m);
  return statements.filter((statement) => statement.trim() !== '');
}

/** Applies the missing migrations in one transaction, so that a failure leaves the old schema whole. */
export async function migrate(db: Kysely<Schema>, shared: boolean): Promise<void> {
  const names = (await readdir(folder)).sort();
  await db.transaction().execute(async (transaction) => {
    if (shared) await sql`SELECT pg_advisory_xact_lock(${advisoryLock})`.execute(transaction);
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
  });
}
