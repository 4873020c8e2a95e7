import { setPassword } from './passwords';
import type { Team } from '@/lib/team/team';
import { changeUser, createUser, userByEmail } from './users';

export async function needsFirstAdmin({ db }: Team): Promise<boolean> {
  return (await db.selectFrom('user').select('id').where('admin', '=', 1).executeTakeFirst()) === undefined;
}

/** It works once because it works only while there is no admin. Every replica derives the same one. */
export function setupToken(team: Team): string {
  return team.keyring.sign('set-up link', '');
}

/** Gives false, and changes nothing, if there is an admin already. */
export function createFirstAdmin(
  team: Team,
  { name, email, password }: { name: string; email: string; password: string },
): Promise<boolean> {
  return team.leases.hold(['admins'], async () => {
    if (!(await needsFirstAdmin(team))) return false;
    // A set-up that was cut short may have left the user behind, which is why the admin flag is set last.
    const id = (await userByEmail(team.db, email))?.id ?? (await createUser(team, { name, email }));
    await setPassword(team, id, password);
    await changeUser(team, id, { admin: true, disabled: false });
    return true;
  });
}
