import { Kysely } from 'kysely';
import { migrate } from './migrate';
import { postgresDialect } from './postgres';
import type { Schema } from './schema';
import { sqliteDialect } from './sqlite';

export type DatabaseLocation = { kind: 'sqlite'; file: string } | { kind: 'postgres'; url: string };

export class Database extends Kysely<Schema> {
  readonly kind: DatabaseLocation['kind'];

  constructor(location: DatabaseLocation) {
    super({
      dialect: location.kind === 'sqlite' ? sqliteDialect(location.file) : postgresDialect(location.url),
    });
    this.kind = location.kind;
  }
}

/** The database, or a transaction on it. */
export type Queries = Pick<Database, 'selectFrom' | 'insertInto' | 'updateTable' | 'deleteFrom'>;

/** Opens the database and brings its schema up to date. */
export async function openDatabase(location: DatabaseLocation): Promise<Database> {
  const db = new Database(location);
  try {
    await migrate(db, db.kind === 'postgres');
    return db;
  } catch (error) {
    await db.destroy();
    throw error;
  }
}
