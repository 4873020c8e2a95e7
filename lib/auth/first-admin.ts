import type { AuthServices, Services } from '@/lib/services';
import { setPassword } from './passwords';
import { changeUser, createUser, userByEmail } from './users';

export async function needsFirstAdmin({ db }: Pick<Services, 'db'>): Promise<boolean> {
  return (await db.selectFrom('user').select('id').where('admin', '=', 1).executeTakeFirst()) === undefined;
}

/** It works once because it works only while there is no admin. Every replica derives the same one. */
export function setupToken(services: AuthServices): string {
  return services.keyring.sign('set-up link', '');
}

/** Returns false, and changes nothing, if there is an admin already. */
export function createFirstAdmin(
  services: AuthServices,
  { name, email, password }: { name: string; email: string; password: string },
): Promise<boolean> {
  return services.leases.hold(['admins'], async () => {
    if (!(await needsFirstAdmin(services))) return false;
    // A set-up that was cut short may have left the user behind, which is why the admin flag is set last.
    const id = (await userByEmail(services.db, email))?.id ?? (await createUser(services, { name, email }));
    await setPassword(services, id, password);
    await changeUser(services, id, { admin: true, disabled: false });
    return true;
  });
}
