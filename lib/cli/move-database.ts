import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { copyDatabase } from '@/lib/db/copy-database';
import { holdDataFolder } from './data-folder';
import { openNamed, withExistingInstallation } from './open-database';
import { movedName, type Settings, sqliteIn } from './settings';

/** A start that forgot the URL would otherwise make an empty database, and offer a set-up link for the local store. */
export function refuseIfMoved(data: string): void {
  if (existsSync(sqliteIn(data).file) || !existsSync(join(data, movedName))) return;
  throw new Error(
    `The database of ${data} was moved to PostgreSQL. Set STRATA_DATABASE_URL, or rename ${movedName} to strata.db to go back.`,
  );
}

/** Moves the data folder's SQLite database to the PostgreSQL database of the settings. */
export async function moveDatabase(settings: Settings): Promise<void> {
  const { data, database } = settings;
  if (database.kind !== 'postgres')
    throw new Error('Set STRATA_DATABASE_URL to the PostgreSQL database to move to.');
  const source = sqliteIn(data);
  const release = holdDataFolder(data);
  try {
    await withExistingInstallation({ ...settings, database: source }, async ({ db }) => {
      const target = await openNamed(database);
      const rows = await copyDatabase(db, target).finally(() => target.destroy());
      await sql`PRAGMA wal_checkpoint(TRUNCATE)`.execute(db);
      console.log(`Moved ${rows.toLocaleString('en')} rows to PostgreSQL.`);
    });
    // The SQLite file is renamed. Otherwise a start without the database URL would use it again, with its old grants.
    for (const suffix of ['', '-wal', '-shm'].filter((end) => existsSync(source.file + end))) {
      renameSync(source.file + suffix, join(data, movedName + suffix));
    }
  } finally {
    release();
  }
  console.log(
    `The SQLite file is kept as ${join(data, movedName)}. From now on start Strata with STRATA_DATABASE_URL.`,
  );
  if (!settings.secret)
    console.log(`Give other replicas the "secret" of ${join(data, 'secrets.json')} as STRATA_SECRET.`);
  if (existsSync(join(data, 'store')))
    console.log('Set STRATA_STORE=on to keep using the local store from this machine.');
}
