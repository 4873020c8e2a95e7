import { existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import Libsql from 'libsql';
import { copyStore } from '@/lib/local-store/disk/copy-store';
import { syncFile, syncFolder } from '@/lib/local-store/disk/sync';
import { movedName, type Settings } from './settings';
import { verify } from './verify';

function copyDatabaseFile(from: string, to: string): void {
  const db = new Libsql(from);
  try {
    db.exec('PRAGMA busy_timeout = 5000');
    db.prepare('VACUUM INTO ?').run([to]);
  } finally {
    db.close();
  }
}

async function copyFolder(data: string, copy: string): Promise<void> {
  for (const name of ['secrets.json', 'strata.db', movedName].filter((each) =>
    existsSync(join(data, each)),
  )) {
    if (name === 'secrets.json') await copyFile(join(data, name), join(copy, name));
    else copyDatabaseFile(join(data, name), join(copy, name));
    await syncFile(join(copy, name));
  }
  // The store is copied last, so that it holds everything that the copied database refers to.
  if (existsSync(join(data, 'store'))) await copyStore(join(data, 'store'), join(copy, 'store'));
  await syncFolder(copy);
}

/** Writes a data folder that Strata can start from. It gets its name only once it is complete. */
export async function backup({ data, database, secret }: Settings, destination: string): Promise<void> {
  const target = resolve(destination);
  if (!['strata.db', 'store'].some((name) => existsSync(join(data, name))))
    throw new Error(`There is no Strata data in ${data}. Name the data folder with --data.`);
  if (existsSync(target)) throw new Error(`${target} exists already. Name a new folder for the backup.`);
  if (target.startsWith(data + sep)) throw new Error(`Name a folder outside ${data} for the backup.`);

  await mkdir(dirname(target), { recursive: true });
  const draft = await mkdtemp(`${target}.partial-`);
  try {
    await copyFolder(data, draft);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    throw new Error(`No backup was written to ${target}. ${(error as Error).message}`);
  }
  await syncFolder(dirname(target));

  console.log(`The backup is in ${target}. To use it, start Strata with --data and that folder.`);
  if (database.kind === 'postgres')
    console.log('It does not hold the PostgreSQL database: use pg_dump for that.');
  if (secret) console.log('It does not hold STRATA_SECRET, which it needs to start.');
  if (existsSync(join(target, 'store'))) await verify(target);
}
