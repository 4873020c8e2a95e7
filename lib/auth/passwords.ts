import { Problem, refuseIf } from '@/lib/model/problem';
import type { AuthServices, Services } from '@/lib/services';
import { cookiesOf, withCookies } from './auth';
import type { Caller } from './callers';
import { clientOf, limitGuesses } from './rate-limits';
import { finishWithCode } from './totp';

export function whyNoPasswords(services: AuthServices): string | undefined {
  return services.passwordSignIn
    ? undefined
    : 'Password sign-in is switched off. People sign in through the identity provider.';
}

/** Returns the cookies of the new session. */
export function signIn(
  services: AuthServices,
  { code, ...body }: { email: string; password: string; code?: string },
  from: Headers,
): Promise<string[]> {
  refuseIf('forbidden', whyNoPasswords(services));
  const headers = withCookies(from, []);
  return limitGuesses(services.db, { address: clientOf(from), account: body.email }, async () => {
    const { cookies, reply } = await cookiesOf(
      services.auth.api.signInEmail({ body, headers, returnHeaders: true }),
      new Problem('unauthenticated', 'The email or the password is wrong.'),
    );
    const user = await services.db
      .selectFrom('user')
      .selectAll()
      .where('email', '=', body.email)
      .executeTakeFirstOrThrow();
    await refuseDisabled(services, user.id);
    if (!('twoFactorRedirect' in reply)) return cookies;
    if (!code)
      throw new Problem('code-required', 'Enter the code from your authenticator app, or a recovery code.');
    return finishWithCode(services, user.id, code, withCookies(from, cookies));
  });
}

/** Call this right after better-auth has signed someone in, because it does not know about disabled users. */
export async function refuseDisabled({ db }: Pick<Services, 'db'>, userId: string): Promise<void> {
  if (
    await db
      .selectFrom('user')
      .select('id')
      .where('id', '=', userId)
      .where('disabled', '=', 0)
      .executeTakeFirst()
  )
    return;
  await db.deleteFrom('session').where('userId', '=', userId).execute();
  throw new Problem('forbidden', 'This account is disabled. Ask an admin.');
}

export async function signOut(services: AuthServices, headers: Headers): Promise<string[]> {
  return (await services.auth.api.signOut({ headers, returnHeaders: true })).headers.getSetCookie();
}

/** Runs a call of better-auth that asks a signed-in user for their password again. */
export function withOwnPassword<Reply>(
  services: AuthServices,
  caller: Caller,
  headers: Headers,
  call: () => Promise<{ headers: Headers; response: Reply }>,
): Promise<{ cookies: string[]; reply: Reply }> {
  return limitGuesses(services.db, { address: clientOf(headers), account: caller.email }, () =>
    cookiesOf(call(), new Problem('forbidden', 'Your current password is wrong.')),
  );
}

/** Also ends every session of that user, and revokes any reset link. */
export async function setPassword(services: AuthServices, userId: string, password: string): Promise<void> {
  const { internalAdapter: records, password: scrypt } = await services.auth.$context;
  const hash = await scrypt.hash(password);
  if (await records.findCredentialAccount(userId)) await records.updatePassword(userId, hash);
  else await records.linkAccount({ userId, providerId: 'credential', accountId: userId, password: hash });
  await records.deleteUserSessions(userId);
  await services.db.deleteFrom('password_links').where('user_id', '=', userId).execute();
}

/** Ends the user's other sessions, and returns the cookies that continue this one. */
export async function changePassword(
  services: AuthServices,
  caller: Caller,
  headers: Headers,
  passwords: { currentPassword: string; newPassword: string },
): Promise<string[]> {
  const body = { ...passwords, revokeOtherSessions: true };
  const { cookies } = await withOwnPassword(services, caller, headers, () =>
    services.auth.api.changePassword({ body, headers, returnHeaders: true }),
  );
  await services.db.deleteFrom('password_links').where('user_id', '=', caller.id).execute();
  return cookies;
}
