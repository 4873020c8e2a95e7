import { sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import { count } from '@/lib/model/count';
import { parseAddress } from '@/lib/model/networks';
import { isProblem, Problem } from '@/lib/model/problem';
import { hashOfSecret } from './random-secret';

export const windowMs = 15 * 60_000;

/**
 * Counts one use in the database, where every replica sees it. If the limit is exceeded, returns the time at which it
 * resets.
 */
export async function countAttempt(
  db: Database,
  name: string,
  most: number,
  lifeMs = windowMs,
): Promise<number | undefined> {
  const now = Date.now();
  await db.deleteFrom('rate_limits').where('resets_at', '<=', now).execute();
  const { used, resets_at: resetsAt } = await db
    .insertInto('rate_limits')
    .values({ name: hashOfSecret(name), used: 1, resets_at: now + lifeMs })
    .onConflict((clash) => clash.column('name').doUpdateSet({ used: sql`rate_limits.used + 1` }))
    .returningAll()
    .executeTakeFirstOrThrow();
  return used > most ? resetsAt : undefined;
}

/** The command sets this header on every request, whatever the caller sent. */
export const addressHeader = 'x-strata-address';
export const clientOf = (headers: Headers): string => headers.get(addressHeader) ?? '';

/** One IPv6 customer has a whole /64 to choose addresses from. */
export function networkOf(address: string): string {
  const parsed = parseAddress(address);
  if (!parsed || parsed.kind() === 'ipv4') return address;
  return `${Buffer.from(parsed.toByteArray()).readBigUInt64BE().toString(16)}/64`;
}

/**
 * Checks a secret, unless too many checks have failed recently. An attempt is counted before it is checked, so that
 * parallel attempts cannot exceed the limit. A correct attempt is refunded.
 */
export async function limitGuesses<T>(
  db: Database,
  who: { address: string; account: string },
  check: () => Promise<T>,
): Promise<T> {
  const network = networkOf(who.address);
  // The per-account limit is the highest and is checked last, so that one attacker cannot lock the owner out.
  const limits = new Map([
    [`pair ${network} ${who.account}`, 10],
    [`network ${network}`, 50],
    [`account ${who.account}`, 100],
  ]);
  for (const [name, most] of limits) {
    const until = await countAttempt(db, name, most);
    if (until === undefined) continue;
    const minutes = Math.ceil((until - Date.now()) / 60_000);
    throw new Problem('rate-limited', `Too many wrong tries. Try again in ${count(minutes, 'minute')}.`);
  }
  const giveBack = (): Promise<unknown> =>
    db
      .updateTable('rate_limits')
      .set({ used: sql`used - 1` })
      .where('name', 'in', [...limits.keys()].map(hashOfSecret))
      .execute();
  try {
    const result = await check();
    await giveBack();
    return result;
  } catch (error) {
    if (isProblem(error, 'code-required')) await giveBack();
    throw error;
  }
}
