import { existsSync } from 'node:fs';
import { createAuth, sessionOptions } from '@/lib/auth/auth';
import { IdentityProvider } from '@/lib/auth/identity-provider';
import { type Database, type DatabaseLocation, openDatabase } from '@/lib/db/database';
import { Keyring } from '@/lib/db/keyring';
import { Leases } from '@/lib/db/leases';
import { isDatabaseSecret } from '@/lib/db/secret-check';
import { httpAddress } from '@/lib/server/listening';
import type { AuthServices } from '@/lib/services';
import { generatedSecrets } from './data-folder';
import type { Settings } from './settings';

export function openNamed(database: DatabaseLocation): Promise<Database> {
  return openDatabase(database).catch((error: NodeJS.ErrnoException) => {
    const which = database.kind === 'sqlite' ? database.file : 'at STRATA_DATABASE_URL';
    throw new Error(`The database ${which} cannot be opened. ${error.message || error.code}`);
  });
}

export async function openAuthServices(settings: Settings, publicUrl: string): Promise<AuthServices> {
  const { secret, adminToken, oidc, passwordSignIn } = settings;
  const keyring = new Keyring(secret ?? generatedSecrets(settings.data).secret);
  const db = await openNamed(settings.database);
  if (!(await isDatabaseSecret(db, keyring))) {
    await db.destroy();
    const wrong = secret
      ? 'STRATA_SECRET'
      : `STRATA_SECRET is not set, and the secret generated in ${settings.data}`;
    throw new Error(
      `${wrong} is not the secret that this database was set up with. Every replica needs that same one.`,
    );
  }
  const sso = oidc && new IdentityProvider(oidc, sessionOptions(db, keyring, publicUrl), publicUrl);
  return {
    db,
    keyring,
    leases: new Leases(db),
    auth: createAuth(db, keyring, publicUrl),
    adminToken,
    passwordSignIn,
    sso,
  };
}

/** For a command that works on an installation and must not start a new one in a mistyped folder. */
export async function withExistingInstallation(
  settings: Settings,
  work: (services: AuthServices) => Promise<void>,
): Promise<void> {
  if (settings.database.kind === 'sqlite' && !existsSync(settings.database.file)) {
    throw new Error(`There is no Strata database in ${settings.data}. Name the data folder with --data.`);
  }
  const services = await openAuthServices(
    settings,
    settings.url ?? httpAddress(settings.host, settings.port),
  );
  await work(services).finally(() => services.db.destroy());
}
