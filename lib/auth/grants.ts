import { randomUUID } from 'node:crypto';
import type { Database } from '@/lib/db/database';
import { keysetPage } from '@/lib/db/keyset-page';
import type { Schema } from '@/lib/db/schema';
import { type Grant, isSameGrant, type Role } from '@/lib/model/access';
import { Problem } from '@/lib/model/problem';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { GrantHolder, HeldGrant } from '@/lib/model/schemas/team';
import type { Services } from '@/lib/services';

function grantOf({ role, connection, bucket, prefix }: Schema['grants']): Grant {
  return { role: role as Role, connection, bucket: bucket ?? undefined, prefix: prefix ?? undefined };
}

function heldGrantOf(row: Schema['grants']): HeldGrant {
  return {
    id: row.id,
    userId: row.user_id ?? undefined,
    groupId: row.group_id ?? undefined,
    ...grantOf(row),
  };
}

/** The user's own grants and those of their groups. */
export async function grantsOfUser(db: Database, userId: string): Promise<Grant[]> {
  const groups = db.selectFrom('memberships').select('group_id').where('user_id', '=', userId);
  const rows = await db
    .selectFrom('grants')
    .selectAll()
    .where((row) => row('user_id', '=', userId).or('group_id', 'in', groups))
    .orderBy('id')
    .execute();
  return rows.map(grantOf);
}

export async function listGrants(db: Database, query: GrantHolder & PageRequest): Promise<Page<HeldGrant>> {
  const held = db
    .selectFrom('grants')
    .selectAll()
    .where((row) => row.and({ user_id: query.userId, group_id: query.groupId }));
  const { entries, cursor } = await keysetPage(held, 'id', query);
  return { entries: entries.map(heldGrantOf), cursor };
}

export function addGrant(
  { db, leases }: Pick<Services, 'db' | 'leases'>,
  { userId, groupId, ...grant }: GrantHolder & Grant,
): Promise<HeldGrant> {
  const holder = { user_id: userId, group_id: groupId };
  return leases.hold(['grants', userId ?? groupId ?? ''], async () => {
    const held = await db
      .selectFrom('grants')
      .selectAll()
      .where((row) => row.and(holder))
      .execute();
    if (held.some((row) => isSameGrant(grantOf(row), grant)))
      throw new Problem('conflict', `This ${userId ? 'user' : 'group'} already has this grant.`);
    const row = await db
      .insertInto('grants')
      .values({ id: randomUUID(), ...holder, ...grant })
      .returningAll()
      .executeTakeFirstOrThrow();
    return heldGrantOf(row);
  });
}

export async function removeGrant(db: Database, id: string): Promise<HeldGrant> {
  const row = await db.deleteFrom('grants').where('id', '=', id).returningAll().executeTakeFirst();
  if (!row) throw new Problem('not-found', 'There is no such grant.');
  return heldGrantOf(row);
}

/**
 * Removes a connection's grants. Otherwise a later connection of the same name would be open to everyone who could
 * use the old one.
 */
export async function forgetConnection(db: Database, connection: string): Promise<void> {
  await db.deleteFrom('grants').where('connection', '=', connection).execute();
  for (const token of await db.selectFrom('tokens').select(['id', 'grants']).execute()) {
    const grants = JSON.stringify(
      (JSON.parse(token.grants) as Grant[]).filter((grant) => grant.connection !== connection),
    );
    if (grants !== token.grants)
      await db.updateTable('tokens').set({ grants }).where('id', '=', token.id).execute();
  }
}
