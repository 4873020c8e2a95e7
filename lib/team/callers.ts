import { Problem } from '@/lib/model/problem';
import type { Me } from '@/lib/model/schemas/team';
import type { Team } from './team';

export type Caller = Me;

const provisioning: Caller = {
  id: 'provisioning',
  name: 'Provisioning token',
  email: 'STRATA_ADMIN_TOKEN',
  access: { admin: true, grants: [] },
};

/** The caller with the rights that they have now, for work that outlives the request that began it. */
export async function callerById(team: Team, id: string): Promise<Caller | undefined> {
  if (id === provisioning.id) return team.adminToken === undefined ? undefined : provisioning;
  const user = await team.db.selectFrom('user').selectAll().where('id', '=', id).executeTakeFirst();
  return user && { id, name: user.name, email: user.email, access: { admin: user.admin === 1, grants: [] } };
}

export function callerByToken(team: Team, authorization: string): Caller {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (token && team.adminToken && team.keyring.same(token, team.adminToken)) return provisioning;
  throw new Problem('unauthenticated', 'The bearer token is not valid.');
}

/** `cookies` renew a sign-in that is in use. */
export async function callerByCookie(
  team: Team,
  headers: Headers,
): Promise<{ caller?: Caller; cookies: string[] }> {
  if (!headers.has('cookie')) return { cookies: [] };
  const session = await team.auth.api.getSession({ headers, returnHeaders: true });
  const userId = session.response?.user.id;
  return {
    caller: userId ? await callerById(team, userId) : undefined,
    cookies: session.headers.getSetCookie(),
  };
}
