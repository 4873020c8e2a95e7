import type { Database } from '@/lib/db/database';
import type { AdminSettings } from '@/lib/model/schemas/admin-settings';

const defaults: AdminSettings = {
  maxRetentionDays: null,
  codeToDestroy: false,
  sharing: true,
  maxShareDays: null,
  sharePasswords: false,
  currency: 'USD',
  prices: [],
};
const rowPrefix = 'rule ';

/** Reads the settings that admins have chosen for the whole console. */
export async function readAdminSettings(db: Database): Promise<AdminSettings> {
  const rows = await db
    .selectFrom('installation')
    .selectAll()
    .where('name', 'like', `${rowPrefix}%`)
    .execute();
  const stored = rows.map(({ name, value }) => [name.slice(rowPrefix.length), JSON.parse(value)] as const);
  return { ...defaults, ...Object.fromEntries(stored) };
}

/** Each rule has a row of its own, so two admins who change different rules both keep their change. */
export async function changeAdminSettings(
  db: Database,
  change: Partial<AdminSettings>,
): Promise<AdminSettings> {
  const rows = Object.entries(change).map(([name, value]) => ({
    name: rowPrefix + name,
    value: JSON.stringify(value),
  }));
  if (rows.length > 0)
    await db
      .insertInto('installation')
      .values(rows)
      .onConflict((clash) =>
        clash.column('name').doUpdateSet(({ ref }) => ({ value: ref('excluded.value') })),
      )
      .execute();
  return readAdminSettings(db);
}
