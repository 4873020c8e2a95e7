import { randomUUID } from 'node:crypto';
import type { Database } from '@/lib/db/database';
import { keysetPage } from '@/lib/db/keyset-page';
import { Problem } from '@/lib/model/problem';
import type { Page, PageRequest } from '@/lib/model/schemas/common';
import type { Group } from '@/lib/model/schemas/team';
import type { Services } from '@/lib/services';

export async function listGroups(db: Database, page: PageRequest & { id?: string }): Promise<Page<Group>> {
  const groups = db
    .selectFrom('user_groups')
    .select((group) => [
      'id',
      'name',
      'claim_value as claimValue',
      group
        .selectFrom('memberships')
        .select(({ fn }) => fn.count<number>('user_id').distinct().as('count'))
        .whereRef('group_id', '=', 'user_groups.id')
        .$asScalar()
        .$notNull()
        .as('members'),
    ])
    .where((row) => row.and({ id: page.id }));
  return keysetPage(groups, 'name', page);
}

export async function readGroup(db: Database, id: string): Promise<Group> {
  const [group] = (await listGroups(db, { id, limit: 1 })).entries;
  if (!group) throw new Problem('not-found', 'There is no such group.');
  return group;
}

/** Creates a group, or with `id` changes one. */
export function saveGroup(
  { db, leases }: Pick<Services, 'db' | 'leases'>,
  wanted: { id?: string; name?: string; claimValue?: string | null },
): Promise<Group> {
  return leases.hold(['groups'], async () => {
    const before = wanted.id === undefined ? undefined : await readGroup(db, wanted.id);
    const id = before?.id ?? randomUUID();
    const name = wanted.name ?? before?.name ?? '';
    const claimValue = wanted.claimValue === undefined ? (before?.claimValue ?? null) : wanted.claimValue;
    if (
      await db
        .selectFrom('user_groups')
        .select('id')
        .where('name', '=', name)
        .where('id', '!=', id)
        .executeTakeFirst()
    ) {
      throw new Problem('conflict', `A group named ${name} already exists.`);
    }
    await db.transaction().execute(async (transaction) => {
      const values = { name, claim_value: claimValue };
      await transaction
        .insertInto('user_groups')
        .values({ id, ...values })
        .onConflict((clash) => clash.column('id').doUpdateSet(values))
        .execute();
      // Members who were added through the old claim value are removed now, and not at their next sign-in.
      if (claimValue !== before?.claimValue) {
        await transaction
          .deleteFrom('memberships')
          .where('group_id', '=', id)
          .where('source', '=', 'sso')
          .execute();
      }
    });
    return readGroup(db, id);
  });
}

export async function removeGroup(db: Database, id: string): Promise<void> {
  await db.deleteFrom('user_groups').where('id', '=', id).execute();
}

export async function setMember(
  db: Database,
  groupId: string,
  userId: string,
  member: boolean,
): Promise<void> {
  const row = { user_id: userId, group_id: groupId };
  if (member) {
    await db
      .insertInto('memberships')
      .values({ ...row, source: 'admin' })
      .onConflict((clash) => clash.doNothing())
      .execute();
  } else {
    await db
      .deleteFrom('memberships')
      .where((other) => other.and(row))
      .execute();
  }
}

/**
 * Replaces the groups that came from the identity provider with those that these claim values map to. Groups that an
 * admin assigned stay.
 */
export async function mapClaimToGroups(db: Database, userId: string, values: string[]): Promise<void> {
  const groups = await db
    .selectFrom('user_groups')
    .selectAll()
    .where('claim_value', 'is not', null)
    .execute();
  const rows = groups
    .filter(({ claim_value: value }) => value !== null && values.includes(value))
    .map(({ id }) => ({ user_id: userId, group_id: id, source: 'sso' as const }));
  await db.transaction().execute(async (transaction) => {
    await transaction
      .deleteFrom('memberships')
      .where('user_id', '=', userId)
      .where('source', '=', 'sso')
      .execute();
    if (rows.length > 0)
      await transaction
        .insertInto('memberships')
        .values(rows)
        .onConflict((clash) => clash.doNothing())
        .execute();
  });
}
