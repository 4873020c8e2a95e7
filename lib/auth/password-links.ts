import { Problem, refuseIf } from '@/lib/model/problem';
import type { User } from '@/lib/model/schemas/team';
import { hourMs } from '@/lib/model/time';
import type { AuthServices, Services } from '@/lib/services';
import { setPassword, whyNoPasswords } from './passwords';
import { hashOfSecret, randomSecret } from './random-secret';
import { liftLock } from './rate-limits';
import { readUser } from './users';

const spent = (): Problem =>
  new Problem(
    'gone',
    'This link has expired, has already been used, or was replaced by a newer one. Ask an admin for a new one.',
  );

/** Issues an invitation or a password reset link. A user has at most one, so a new link revokes the old one. */
export async function issuePasswordLink(
  services: AuthServices,
  user: User,
): Promise<{ token: string; expiresAt: string }> {
  refuseIf('conflict', whyNoPasswords(services));
  if (user.signIn === 'sso')
    throw new Problem('conflict', 'This user signs in through the identity provider, and has no password.');
  if (user.disabled) throw new Problem('conflict', 'This user is disabled. Enable them first.');
  const { secret, hash } = randomSecret();
  const expiresAt = new Date(Date.now() + (user.signIn === 'invited' ? 7 * 24 : 24) * hourMs).toISOString();
  const link = { hash, expires_at: expiresAt };
  await services.db
    .insertInto('password_links')
    .values({ user_id: user.id, ...link })
    .onConflict((clash) => clash.column('user_id').doUpdateSet(link))
    .execute();
  return { token: secret, expiresAt };
}

export async function userOfPasswordLink({ db }: Pick<Services, 'db'>, token: string): Promise<User> {
  const link = await db
    .selectFrom('password_links')
    .selectAll()
    .where('hash', '=', hashOfSecret(token))
    .executeTakeFirst();
  if (!link || new Date(link.expires_at) <= new Date()) throw spent();
  return readUser(db, link.user_id);
}

export async function redeemPasswordLink(
  services: AuthServices,
  token: string,
  password: string,
): Promise<User> {
  const user = await userOfPasswordLink(services, token);
  const taken = await services.db
    .deleteFrom('password_links')
    .where('hash', '=', hashOfSecret(token))
    .executeTakeFirst();
  if (taken.numDeletedRows === 0n) throw spent();
  await setPassword(services, user.id, password);
  await liftLock(services.db, user);
  return user;
}
