import { isAPIError } from 'better-auth/api';
import { Problem } from '@/lib/model/problem';
import type { Team } from './team';

/** Gives the cookies of the new sign-in. */
export async function signIn(
  team: Team,
  body: { email: string; password: string },
  headers: Headers,
): Promise<string[]> {
  try {
    return (await team.auth.api.signInEmail({ body, headers, returnHeaders: true })).headers.getSetCookie();
  } catch (error) {
    if (isAPIError(error) && error.statusCode < 500) {
      throw new Problem('unauthenticated', 'The email or the password is wrong.');
    }
    throw error;
  }
}

export async function signOut(team: Team, headers: Headers): Promise<string[]> {
  return (await team.auth.api.signOut({ headers, returnHeaders: true })).headers.getSetCookie();
}

/** Also ends every sign-in of that user. */
export async function setPassword(team: Team, userId: string, password: string): Promise<void> {
  const { internalAdapter: records, password: scrypt } = await team.auth.$context;
  const hash = await scrypt.hash(password);
  if (await records.findCredentialAccount(userId)) await records.updatePassword(userId, hash);
  else await records.linkAccount({ userId, providerId: 'credential', accountId: userId, password: hash });
  await records.deleteUserSessions(userId);
}
