import { sql } from 'kysely';
import type { Database } from '@/lib/db/database';
import { count } from '@/lib/model/count';
import { parseAddress } from '@/lib/model/connections/networks';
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
  { lifeMs = windowMs, account }: { lifeMs?: number; account?: string } = {},
): Promise<number | undefined> {
  const now = Date.now();
  await db.deleteFrom('rate_limits').where('resets_at', '<=', now).execute();
  const terms = { account: account === undefined ? null : hashOfSecret(account), allowed: most };
  const { used, resets_at: resetsAt } = await db
    .insertInto('rate_limits')
    .values({ name: hashOfSecret(name), used: 1, resets_at: now + lifeMs, ...terms })
    .onConflict((clash) => clash.column('name').doUpdateSet({ used: sql`rate_limits.used + 1`, ...terms }))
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
  const limits = [
    { name: `pair ${network} ${who.account}`, most: 10, account: who.account },
    { name: `network ${network}`, most: 50 },
    { name: `account ${who.account}`, most: 100, account: who.account },
  ];
  for (const { name, most, account } of limits) {
    const until = await countAttempt(db, name, most, { account });
    if (until === undefined) continue;
    const minutes = Math.ceil((until - Date.now()) / 60_000);
    throw new Problem('rate-limited', `Too many wrong attempts. Try again in ${count(minutes, 'minute')}.`);
  }
  const giveBack = (): Promise<unknown> =>
    db
      .updateTable('rate_limits')
      .set({ used: sql`used - 1` })
      .where(
        'name',
        'in',
        limits.map(({ name }) => hashOfSecret(name)),
      )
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

interface Account {
  id: string;
  email: string;
}

/** Wrong passwords are counted under the email, and wrong codes of a signed-in user under the id. */
const accountHashes = ({ id, email }: Account): string[] => [email, id].map(hashOfSecret);

/** Returns a function that tells until when a user is locked out, from any one address or from all. */
export async function readLocks(db: Database): Promise<(user: Account) => string | null> {
  const locks = await db
    .selectFrom('rate_limits')
    .select(({ fn }) => ['account', fn.max('resets_at').as('until')])
    .where('account', 'is not', null)
    .whereRef('used', '>=', 'allowed')
    .where('resets_at', '>', Date.now())
    .groupBy('account')
    .execute();
  const ends = new Map(locks.map(({ account, until }) => [account, until]));
  return (user) => {
    const until = Math.max(...accountHashes(user).map((hash) => ends.get(hash) ?? 0));
    return until > 0 ? new Date(until).toISOString() : null;
  };
}

/** Forgets the wrong guesses against one user. The limit on each address stays, since it protects other users too. */
export async function liftLock(db: Database, user: Account): Promise<void> {
  await db.deleteFrom('rate_limits').where('account', 'in', accountHashes(user)).execute();
}
