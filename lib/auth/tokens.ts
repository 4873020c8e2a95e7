import { randomUUID } from 'node:crypto';
import type { Database } from '@/lib/db/database';
import { keysetPage } from '@/lib/db/keyset-page';
import { describeGrant, type Grant, holdsGrant } from '@/lib/model/access';
import { Problem } from '@/lib/model/problem';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { Token } from '@/lib/model/schemas/team';
import { dayMs } from '@/lib/model/time';
import { type Caller, tokenIdPrefix } from './callers';
import { randomSecret } from './random-secret';

export async function createToken(
  db: Database,
  owner: Caller,
  { name, grants, expiresAt }: { name: string; grants: Grant[]; expiresAt?: string },
): Promise<{ id: string; token: string; expiresAt: string }> {
  const beyond = grants.find((grant) => !holdsGrant(owner.access, grant));
  if (beyond)
    throw new Problem(
      'forbidden',
      `A token cannot have more than its owner, and you are not ${describeGrant(beyond)}.`,
    );
  const end = new Date(expiresAt ?? Date.now() + 90 * dayMs);
  if (end <= new Date()) throw new Problem('invalid', 'A token must expire in the future.');

  const id = tokenIdPrefix + randomUUID();
  const { secret, hash } = randomSecret('strata_');
  const times = { created_at: new Date().toISOString(), expires_at: end.toISOString() };
  await db
    .insertInto('tokens')
    .values({ id, owner_id: owner.id, name, hash, grants: JSON.stringify(grants), ...times })
    .execute();
  return { id, token: secret, expiresAt: times.expires_at };
}

/** Lists the tokens of one owner, or all tokens if no owner is given. */
export async function listTokens(
  db: Database,
  ownerId: string | undefined,
  page: PageRequest,
): Promise<Page<Token>> {
  const tokens = db
    .selectFrom('tokens')
    .selectAll()
    .select((token) =>
      token.selectFrom('user').select('email').whereRef('user.id', '=', 'tokens.owner_id').as('email'),
    )
    .where((row) => row.and({ owner_id: ownerId }));
  const { entries, cursor } = await keysetPage(tokens, 'id', page);
  return {
    cursor,
    entries: entries.map((row) => ({
      id: row.id,
      name: row.name,
      owner: row.email ?? 'STRATA_ADMIN_TOKEN',
      grants: JSON.parse(row.grants) as Grant[],
      createdAt: row.created_at,
      expiresAt: row.expires_at,
      lastUsedAt: row.last_used_at ?? undefined,
    })),
  };
}

/** Returns the token's name. An admin may revoke any token. */
export async function revokeToken(db: Database, caller: Caller, id: string): Promise<string> {
  const token = await db
    .deleteFrom('tokens')
    .where((row) => row.and({ id, owner_id: caller.access.admin ? undefined : caller.id }))
    .returning('name')
    .executeTakeFirst();
  if (!token) throw new Problem('not-found', 'You have no such token.');
  return token.name;
}
