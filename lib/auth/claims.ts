import { emailSchema } from '@/lib/model/schemas/team';

export type Claims = Record<string, unknown>;

/** How the identity provider's claims are read. */
export interface ClaimSettings {
  groupsClaim: string;
  acceptUnverifiedEmail: boolean;
  /** The claim that stands in for `email` when the provider sends none. */
  emailFallbackClaim?: string;
}

/** A claim's name may be a path, as in `realm_access.roles`, or have dots of its own, as a URL does. */
function claimAt(claims: Claims, name: string): unknown {
  return (
    claims[name] ?? name.split('.').reduce<unknown>((at, step) => (at as Claims | undefined)?.[step], claims)
  );
}

export function claimValues(claims: Claims, name: string): string[] {
  return [claimAt(claims, name)].flat().filter((one) => typeof one === 'string');
}

export function emailOf(claims: Claims, { emailFallbackClaim }: ClaimSettings): string | undefined {
  const [email] = claimValues(claims, 'email');
  if (email || !emailFallbackClaim) return email || undefined;
  return claimValues(claims, emailFallbackClaim).find((value) => emailSchema.safeParse(value).success);
}

/** Entra ID leaves the groups out when there are too many for a token, and sends one of these signs in their place. */
function hasTooManyGroups(claims: Claims, groupsClaim: string): boolean {
  if (claimValues(claims, groupsClaim).length > 0) return false;
  const elsewhere = Object.keys(claims._claim_names ?? {});
  return elsewhere.includes(groupsClaim) || (groupsClaim === 'groups' && String(claims.hasgroups) === 'true');
}

/** The reason why someone with these claims may not sign in. */
export function whyRefused(claims: Claims, settings: ClaimSettings): string | undefined {
  const { acceptUnverifiedEmail, emailFallbackClaim, groupsClaim } = settings;
  if (!emailOf(claims, settings)) {
    return emailFallbackClaim
      ? `The identity provider gave no email address, neither in the claim email nor in ${emailFallbackClaim}.`
      : 'The identity provider gave no email address. Ask an admin to allow the email scope, or to set STRATA_OIDC_EMAIL_FALLBACK_CLAIM.';
  }
  // The flag describes only the `email` claim. Keycloak also sends it for users who have no address.
  if (claims.email && String(claims.email_verified) === 'false' && !acceptUnverifiedEmail)
    return 'The identity provider has not verified your email address. Verify it there, or ask an admin to set STRATA_OIDC_ACCEPT_UNVERIFIED_EMAIL.';
  if (hasTooManyGroups(claims, groupsClaim))
    return 'You are in too many groups for the identity provider to list them, so Strata cannot tell what you may do. Ask an admin to make the provider send only the groups that are assigned to this application.';
  return undefined;
}
