import type { Database } from '@/lib/db/database';
import { Problem } from '@/lib/model/problem';
import { cookiesOf } from './auth';
import { spend } from './rate-limits';
import type { Team } from './team';

/** A code is accepted for its own half minute and the ones on either side. */
const codeLifeMs = 120_000;

/** Ends a sign-in that better-auth has held for its second step. */
export async function finishWithCode(
  team: Team,
  userId: string,
  typed: string,
  headers: Headers,
): Promise<string[]> {
  const code = typed.replace(/\s/g, '');
  const request = { body: { code }, headers, returnHeaders: true } as const;
  const wrong = new Problem('unauthenticated', 'The code is wrong, or has been used. Wait for the next one.');
  if (!/^\d{6}$/.test(code)) return (await cookiesOf(team.auth.api.verifyBackupCode(request), wrong)).cookies;
  // Whoever looked over a shoulder must not get in with the same digits.
  if (await spend(team.db, `code ${userId} ${code}`, 1, codeLifeMs)) throw wrong;
  return (await cookiesOf(team.auth.api.verifyTOTP(request), wrong)).cookies;
}

/** TOTP takes effect only now, so that a mistake in the app cannot lock its user out. */
export async function confirmTotp(team: Team, code: string, headers: Headers): Promise<string[]> {
  const call = team.auth.api.verifyTOTP({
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

export async function removeTotp(db: Database, userId: string): Promise<void> {
  await db.updateTable('user').set({ twoFactorEnabled: false }).where('id', '=', userId).execute();
  await db.deleteFrom('twoFactor').where('userId', '=', userId).execute();
}
