import { DatabaseDown } from '@/lib/db/postgres';
import { type Access, type Grant, narrowed } from '@/lib/model/access';
import { Problem } from '@/lib/model/problem';
import type { AuthServices, Services } from '@/lib/services';
import { grantsOfUser } from './grants';
import { hashOfSecret } from './random-secret';

export interface Caller {
  /** What `callerById` takes: a user's id, a token's, or `provisioning`. */
  id: string;
  kind: 'user' | 'token' | 'provisioning';
  name: string;
  email: string;
  /** The name in the audit log. */
  actor: string;
  access: Access;
  /** Set for a user who called with their cookie. */
  sessionId?: string;
}

const provisioningId = 'provisioning';
export const tokenIdPrefix = 'token-';
const noteUseEveryMs = 60_000;

/** Nothing here is cached, so that a change to a grant, a user or a token holds from the very next request. */
export async function callerById(services: AuthServices, id: string): Promise<Caller | undefined> {
  const { db } = services;
  if (id.startsWith(tokenIdPrefix)) {
    const token = await db.selectFrom('tokens').selectAll().where('id', '=', id).executeTakeFirst();
    const owner =
      token && new Date(token.expires_at) > new Date()
        ? await callerById(services, token.owner_id)
        : undefined;
    if (!token || !owner) return undefined;
    const access = narrowed(owner.access, JSON.parse(token.grants) as Grant[]);
    return { ...owner, id, kind: 'token', actor: `${owner.actor} (token ${token.name})`, access };
  }

  const frozen = await db.selectFrom('connections').select('id').where('read_only', '=', 1).execute();
  const readOnly = frozen.map((connection) => connection.id);
  if (id === provisioningId) {
    if (services.adminToken === undefined) return undefined;
    const actor = 'STRATA_ADMIN_TOKEN';
    return {
      id,
      kind: 'provisioning',
      name: 'Provisioning token',
      email: actor,
      actor,
      access: { admin: true, grants: [], readOnly },
    };
  }
  const user = await db
    .selectFrom('user')
    .selectAll()
    .where('id', '=', id)
    .where('disabled', '=', 0)
    .executeTakeFirst();
  if (!user) return undefined;
  const access = { admin: user.admin === 1, grants: await grantsOfUser(db, id), readOnly };
  return { id, kind: 'user', name: user.name, email: user.email, actor: user.email, access };
}

async function idOfToken(
  { db, keyring, adminToken }: Pick<Services, 'db' | 'keyring' | 'adminToken'>,
  secret: string,
): Promise<string | undefined> {
  if (adminToken !== undefined && keyring.same(secret, adminToken)) return provisioningId;
  const token = await db
    .selectFrom('tokens')
    .select(['id', 'last_used_at'])
    .where('hash', '=', hashOfSecret(secret))
    .executeTakeFirst();
  if (token && Date.now() - new Date(token.last_used_at ?? 0).getTime() > noteUseEveryMs) {
    await db
      .updateTable('tokens')
      .set({ last_used_at: new Date().toISOString() })
      .where('id', '=', token.id)
      .execute()
      // A read must not fail because a full disk cannot take this note.
      .catch((error: unknown) => (error instanceof DatabaseDown ? undefined : Promise.reject(error)));
  }
  return token?.id;
}

export async function callerByToken(services: AuthServices, authorization: string): Promise<Caller> {
  const id = await idOfToken(services, /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '');
  const caller = id === undefined ? undefined : await callerById(services, id);
  if (!caller)
    throw new Problem(
      'unauthenticated',
      'The bearer token is wrong, revoked or expired, or its owner is disabled.',
    );
  return caller;
}

/** `cookies` renew an active session. Do not ask for them where they cannot be sent to the browser. */
export async function callerByCookie(
  services: AuthServices,
  headers: Headers,
  renew = true,
): Promise<{ caller?: Caller; cookies: string[] }> {
  if (!headers.has('cookie')) return { cookies: [] };
  const reply = await services.auth.api
    .getSession({ headers, query: { disableRefresh: !renew }, returnHeaders: true })
    .catch((error: Error & { statusCode?: number }) => {
      // better-auth hides the cause, but the only thing that can fail here is the database lookup.
      throw error.statusCode === 500 && services.db.kind === 'postgres' ? new DatabaseDown(error) : error;
    });
  const session = reply.response?.session;
  const user = session && (await callerById(services, session.userId));
  return { caller: user && { ...user, sessionId: session.id }, cookies: reply.headers.getSetCookie() };
}
