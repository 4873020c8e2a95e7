import { sql } from 'kysely';
import type { Database } from './database';

type Row = Record<string, unknown>;

/** Rows that a new database has of its own, and that the copy replaces. */
const seeded = ['audit_head', 'installation'];
const rowsPerStatement = 500;

/**
 * Copies every table of a SQLite database into an unused database of the same schema, in one transaction. Returns the
 * row count.
 */
export async function copyDatabase(source: Database, target: Database): Promise<number> {
  // In the order of their creation, which puts each table after those that it refers to.
  const { rows: tables } = await sql<{ name: string }>`
    SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%' AND name <> 'migrations' ORDER BY rowid`.execute(
    source,
  );

  return target.transaction().execute(async (transaction) => {
    // This transaction is idle while SQLite is read, and no replica uses the target yet.
    await sql`SET LOCAL idle_in_transaction_session_timeout = '10min'`.execute(transaction);
    let copied = 0;
    for (const { name } of tables) {
      const table = sql.table(name);
      if (seeded.includes(name)) await sql`DELETE FROM ${table}`.execute(transaction);
      if ((await sql`SELECT 1 FROM ${table} LIMIT 1`.execute(transaction)).rows.length > 0) {
        throw new Error(
          `The PostgreSQL database is in use already: its table ${name} has rows. Give an empty one.`,
        );
      }
      for (let after = 0; ;) {
        const { rows } = await sql<Row & { _position: number }>`
          SELECT rowid AS _position, * FROM ${table} WHERE rowid > ${after} ORDER BY rowid LIMIT ${rowsPerStatement}`.execute(
          source,
        );
        const last = rows.at(-1);
        if (!last) break;
        const columns = Object.keys(last).slice(1);
        const values = rows.map((row) => sql`(${sql.join(columns.map((column) => row[column]))})`);
        await sql`INSERT INTO ${table} (${sql.join(columns.map((column) => sql.id(column)))}) VALUES ${sql.join(values)}`.execute(
          transaction,
        );
        copied += rows.length;
        after = last._position;
      }
    }
    return copied;
  });
}
