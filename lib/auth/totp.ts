import type { Database } from '@/lib/db/database';
import { Problem } from '@/lib/model/problem';
import type { AuthServices } from '@/lib/services';
import { cookiesOf } from './auth';
import { clientOf, countAttempt, limitGuesses } from './rate-limits';
import { comparableCode } from './recovery-codes';

/** A code is accepted for its own half minute and the ones on either side. */
const codeLifeMs = 120_000;

const wrongCode = 'The code is wrong or has already been used. Wait for the next one.';

/** Marks a code as used, so that someone who saw it cannot use it again. */
async function spendCode(
  services: AuthServices,
  userId: string,
  request: { body: { code: string }; headers: Headers; returnHeaders: true },
  wrong: Problem,
): Promise<string[]> {
  if (await countAttempt(services.db, `code ${userId} ${request.body.code}`, 1, { lifeMs: codeLifeMs }))
    throw wrong;
  return (await cookiesOf(services.auth.api.verifyTOTP(request), wrong)).cookies;
}

/** The recovery codes that a user with TOTP has not used yet. */
export async function unusedRecoveryCodes({ auth }: AuthServices, userId: string): Promise<string[]> {
  return (await auth.api.viewBackupCodes({ body: { userId } })).backupCodes;
}

/** Ends a sign-in that better-auth has held for its second step. */
export async function finishWithCode(
  services: AuthServices,
  userId: string,
  typed: string,
  headers: Headers,
): Promise<string[]> {
  const code = typed.replace(/\s/g, '');
  const request = { body: { code }, headers, returnHeaders: true } as const;
  if (/^\d{1,8}$/.test(code))
    return spendCode(services, userId, request, new Problem('unauthenticated', wrongCode));

  const wrong = new Problem('unauthenticated', 'The recovery code is wrong or has already been used.');
  // better-auth compares exactly, so it is given the code as it is stored.
  const stored = (await unusedRecoveryCodes(services, userId)).find((unused) =>
    services.keyring.same(comparableCode(unused), comparableCode(code)),
  );
  if (!stored) throw wrong;
  return (await cookiesOf(services.auth.api.verifyBackupCode({ ...request, body: { code: stored } }), wrong))
    .cookies;
}

export async function hasTotp(db: Database, userId: string): Promise<boolean> {
  const user = await db
    .selectFrom('user')
    .select('twoFactorEnabled')
    .where('id', '=', userId)
    .executeTakeFirst();
  return Boolean(user?.twoFactorEnabled);
}

/** Shows that a signed-in user has their device at hand right now. */
export async function checkFreshCode(
  services: AuthServices,
  userId: string,
  typed: string | null,
  headers: Headers,
): Promise<void> {
  if (!(await hasTotp(services.db, userId)))
    throw new Problem(
      'forbidden',
      'This action needs a code from an authenticator app. Set one up under Your account first.',
    );
  if (!typed)
    throw new Problem('fresh-code-required', 'This action needs a fresh code from your authenticator app.');
  const request = { body: { code: typed.replace(/\s/g, '') }, headers, returnHeaders: true } as const;
  await limitGuesses(services.db, { address: clientOf(headers), account: userId }, () =>
    spendCode(services, userId, request, new Problem('fresh-code-required', wrongCode)),
  );
}

/** TOTP is enabled only after a correct code, so that a setup mistake cannot lock the user out. */
export async function confirmTotp(services: AuthServices, code: string, headers: Headers): Promise<string[]> {
  const call = services.auth.api.verifyTOTP({
    body: { code: code.replace(/\s/g, '') },
    headers,
    returnHeaders: true,
  });
  return (
    await cookiesOf(
      call,
      new Problem('invalid', 'The code is wrong. Check the clock of the device that shows it.'),
    )
  ).cookies;
}

/** Also ends the user's sign-ins, since the lost device may hold one. */
export async function removeTotp(db: Database, userId: string): Promise<void> {
  await db.updateTable('user').set({ twoFactorEnabled: false }).where('id', '=', userId).execute();
  await db.deleteFrom('twoFactor').where('userId', '=', userId).execute();
  await db.deleteFrom('session').where('userId', '=', userId).execute();
}
