import { isProblem, Problem, refuseIf } from '@/lib/model/problem';
import type { AuthServices } from '@/lib/services';
import { withCookies } from './auth';
import { claimValues, emailOf, whyRefused } from './claims';
import { mapClaimToGroups } from './groups';
import type { IdentityProvider } from './identity-provider';
import { refuseDisabled } from './passwords';
import { changeUser } from './users';

const failures: Record<string, string> = {
  account_not_linked:
    'Another account here has the same email. Sign in to that one as usual, or ask an admin to remove it.',
  access_denied: 'The identity provider did not let you in.',
  invalid_code:
    'The identity provider did not confirm the sign-in. If it happens again, ask an admin to check the client id and secret.',
  state_mismatch:
    'This sign-in took too long, or began in another browser or at another address of the console. Start it again.',
};

export function identityProviderOf(services: AuthServices): IdentityProvider {
  if (!services.sso) throw new Problem('unsupported', 'This console has no identity provider.');
  return services.sso;
}

/** Ends the flow that the identity provider sends back, and brings the user's groups in line with its claim. */
export async function finishSingleSignOn(
  services: AuthServices,
  query: Record<string, string>,
  headers: Headers,
  noteActor: (email: string) => void,
): Promise<{ next: string; cookies: string[] }> {
  const provider = identityProviderOf(services);
  const { failure, next, cookies, claims } = await provider.finish(query, headers);
  const email = claims && emailOf(claims, provider.settings);
  if (email) noteActor(email.toLowerCase());
  refuseIf('forbidden', claims && whyRefused(claims, provider.settings));
  const session = failure
    ? null
    : await services.auth.api.getSession({ headers: withCookies(headers, cookies) });
  if (!session || !claims)
    throw new Problem(
      'forbidden',
      failures[failure ?? ''] ?? `The sign-in did not finish (${failure}). Start it again.`,
    );

  const userId = session.user.id;
  await refuseDisabled(services, userId);
  const { groupsClaim, adminValue } = provider.settings;
  const values = claimValues(claims, groupsClaim);
  await mapClaimToGroups(services.db, userId, values);
  if (adminValue !== undefined) {
    await changeUser(services, userId, { admin: values.includes(adminValue) }).catch((error: unknown) => {
      // The last admin keeps the admin role.
      if (!isProblem(error, 'conflict')) throw error;
    });
  }
  return { next, cookies };
}
