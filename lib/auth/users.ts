import type { Database } from '@/lib/db/database';
import { keysetPage } from '@/lib/db/keyset-page';
import { Problem } from '@/lib/model/problem';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { User } from '@/lib/model/schemas/team';
import type { AuthServices } from '@/lib/services';
import { readLocks } from './rate-limits';

export async function listUsers(
  db: Database,
  query: PageRequest & { id?: string; email?: string; groupId?: string },
): Promise<Page<User>> {
  const { id, email, groupId } = query;
  let users = db
    .selectFrom('user')
    .selectAll()
    .where((row) => row.and({ id, email }));
  if (groupId)
    users = users.where(
      'id',
      'in',
      db.selectFrom('memberships').select('user_id').where('group_id', '=', groupId),
    );
  const { entries, cursor } = await keysetPage(users, 'email', query);
  if (entries.length === 0) return { entries: [], cursor };

  const ids = entries.map((user) => user.id);
  const accounts = await db
    .selectFrom('account')
    .select(['userId', 'providerId'])
    .where('userId', 'in', ids)
    .execute();
  const memberships = await db
    .selectFrom('memberships')
    .innerJoin('user_groups', 'id', 'group_id')
    .select(['user_id', 'id', 'name', 'source'])
    .where('user_id', 'in', ids)
    .orderBy('name')
    .execute();
  const lockedUntil = await readLocks(db);
  const userOf = (row: (typeof entries)[number]): User => {
    const provider = accounts.find(({ userId }) => userId === row.id)?.providerId;
    return {
      id: row.id,
      name: row.name,
      email: row.email,
      admin: row.admin === 1,
      disabled: row.disabled === 1,
      signIn: provider === undefined ? 'invited' : provider === 'credential' ? 'password' : 'sso',
      totp: Boolean(row.twoFactorEnabled),
      lockedUntil: lockedUntil(row),
      groups: memberships.flatMap(({ user_id: member, ...group }) => (member === row.id ? [group] : [])),
    };
  };
  return { entries: entries.map(userOf), cursor };
}

export async function userByEmail(db: Database, email: string): Promise<User | undefined> {
  return (await listUsers(db, { email: email.toLowerCase(), limit: 1 })).entries[0];
}

export async function readUser(db: Database, id: string): Promise<User> {
  const [user] = (await listUsers(db, { id, limit: 1 })).entries;
  if (!user) throw new Problem('not-found', 'There is no such user.');
  return user;
}

/** The user has no way to sign in until a password is set. */
export function createUser(
  services: AuthServices,
  { name, email }: { name: string; email: string },
): Promise<string> {
  return services.leases.hold(['email', email], async () => {
    if (await userByEmail(services.db, email))
      throw new Problem('conflict', `A user with the email ${email} already exists.`);
    const { internalAdapter: records } = await services.auth.$context;
    return (await records.createUser({ name, email }, { method: 'admin' })).id;
  });
}

/** Runs a change that takes a user out of the admins, unless no other admin could then sign in. */
function keepingAnAdmin<T>(services: AuthServices, id: string, change: () => Promise<T>): Promise<T> {
  return services.leases.hold(['admins'], async () => {
    const usable = [...(services.passwordSignIn ? ['credential'] : []), ...(services.sso ? ['sso'] : [])];
    const admins = await services.db
      .selectFrom('user')
      .leftJoin('account', 'userId', 'user.id')
      .select(['user.id', 'providerId'])
      .where((row) => row.and({ admin: 1, disabled: 0 }))
      .execute();
    const others = admins.filter((admin) => admin.id !== id && usable.includes(admin.providerId ?? ''));
    if (others.length === 0 && admins.some((admin) => admin.id === id)) {
      throw new Problem(
        'conflict',
        'This is the last admin who can sign in. Make someone else an admin first.',
      );
    }
    return change();
  });
}

export async function changeUser(
  services: AuthServices,
  id: string,
  { name, admin, disabled }: Partial<Pick<User, 'name' | 'admin' | 'disabled'>>,
): Promise<void> {
  const asSwitch = (on: boolean | undefined): 0 | 1 | undefined =>
    on === undefined ? undefined : on ? 1 : 0;
  const change = async (): Promise<void> => {
    await services.db
      .updateTable('user')
      .set({ id, name, admin: asSwitch(admin), disabled: asSwitch(disabled) })
      .where('id', '=', id)
      .execute();
    if (!disabled) return;
    await services.db.deleteFrom('session').where('userId', '=', id).execute();
    await services.db.deleteFrom('password_links').where('user_id', '=', id).execute();
  };
  return admin === false || disabled ? keepingAnAdmin(services, id, change) : change();
}

export function removeUser(services: AuthServices, id: string): Promise<void> {
  return keepingAnAdmin(services, id, async () => {
    await services.db.deleteFrom('tokens').where('owner_id', '=', id).execute();
    await services.db.deleteFrom('user').where('id', '=', id).execute();
  });
}
