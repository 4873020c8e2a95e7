import type { Database } from './database';
import type { Keyring } from './keyring';

/**
 * The database stores a hash of the first secret that opened it. With another secret, sessions and stored keys would
 * fail one by one.
 */
export async function isDatabaseSecret(db: Database, keyring: Keyring): Promise<boolean> {
  const mark = { name: 'secret check', value: keyring.sign('secret check', '') };
  await db
    .insertInto('installation')
    .values(mark)
    .onConflict((clash) => clash.doNothing())
    .execute();
  const { value } = await db
    .selectFrom('installation')
    .select('value')
    .where('name', '=', mark.name)
    .executeTakeFirstOrThrow();
  return value === mark.value;
}
