import { openDatabase } from '@/lib/db/database';
import { Keyring } from '@/lib/db/keyring';
import { Leases } from '@/lib/db/leases';
import { createAuth } from '@/lib/team/auth';
import type { Team } from '@/lib/team/team';
import { generatedSecrets } from './data-folder';
import type { Settings } from './settings';

export async function openTeam(settings: Settings, publicUrl: string): Promise<Team> {
  const { database } = settings;
  const keyring = new Keyring(settings.secret ?? generatedSecrets(settings.data).secret);
  const db = await openDatabase(database).catch((error: NodeJS.ErrnoException) => {
    const which = database.kind === 'sqlite' ? database.file : 'at STRATA_DATABASE_URL';
    throw new Error(`The database ${which} cannot be opened. ${error.message || error.code}`);
  });
  return {
    db,
    keyring,
    leases: new Leases(db),
    auth: createAuth(db, keyring, publicUrl),
    adminToken: settings.adminToken,
  };
}
