import { Kysely } from 'kysely';
import type { DatabaseDown } from './database-down';
import { migrate } from './migrate';
import { postgresDialect, type PostgresTimeouts } from './postgres';
import type { Schema } from './schema';
import { sqliteDialect } from './sqlite';
import { WriteCheck } from './write-check';

export type DatabaseLocation =
  { kind: 'sqlite'; file: string } | { kind: 'postgres'; url: string; timeouts?: PostgresTimeouts };

export class Database extends Kysely<Schema> {
  readonly kind: DatabaseLocation['kind'];
  readonly writeCheck = new WriteCheck(this);

  constructor(location: DatabaseLocation) {
    const onDown = (failure: DatabaseDown): void => this.writeCheck.noteFailure(failure);
    super({
      dialect:
        location.kind === 'sqlite' ? sqliteDialect(location.file, onDown) : postgresDialect(location, onDown),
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
