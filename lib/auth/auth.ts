import { type Auth as BetterAuth, betterAuth, type BetterAuthOptions } from 'better-auth';
import { isAPIError } from 'better-auth/api';
import { twoFactor } from 'better-auth/plugins/two-factor';
import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Problem } from '@/lib/model/problem';
import { addressHeader } from './rate-limits';
import { newRecoveryCodes } from './recovery-codes';

type Options = Omit<BetterAuthOptions, 'plugins'> & { plugins: [ReturnType<typeof twoFactor>] };
export type Auth = BetterAuth<Options>;

export function sessionOptions(
  db: Database,
  keyring: Keyring,
  publicUrl: string,
): Omit<BetterAuthOptions, 'plugins'> {
  return {
    appName: 'Strata',
    baseURL: new URL(publicUrl).origin,
    secret: keyring.sign('sessions', ''),
    database: { db, type: db.kind },
    session: { expiresIn: 7 * 24 * 3600, updateAge: 24 * 3600 },
    telemetry: { enabled: false },
    logger: { disabled: true },
    // Its limiter guards only its own HTTP routes; ours is in rate-limits.ts.
    rateLimit: { enabled: false },
    advanced: {
      // Cookies ignore ports, so two installations on one host would sign each other out under one name.
      cookiePrefix: `strata-${keyring.sign('cookie name', '').slice(0, 6)}`,
      useSecureCookies: publicUrl.startsWith('https:'),
      // Under a sub-path, the host's other applications are not sent the sign-in.
      defaultCookieAttributes: { path: new URL(publicUrl).pathname },
      ipAddress: { ipAddressHeaders: [addressHeader] },
    },
  };
}

/** better-auth keeps passwords and sessions. Its own HTTP routes stay unmounted: ours call it, so that each is audited. */
export function createAuth(db: Database, keyring: Keyring, publicUrl: string): Auth {
  return betterAuth<Options>({
    ...sessionOptions(db, keyring, publicUrl),
    emailAndPassword: { enabled: true, disableSignUp: true, minPasswordLength: 12 },
    plugins: [
      twoFactor({
        accountLockout: { enabled: false },
        backupCodeOptions: { customBackupCodesGenerate: newRecoveryCodes },
      }),
    ],
  });
}

/** Returns the cookies that a better-auth call set, or throws `refusal` if the call was refused. */
export async function cookiesOf<Reply>(
  call: Promise<{ headers: Headers; response: Reply }>,
  refusal: Problem,
): Promise<{ cookies: string[]; reply: Reply }> {
  try {
    const { headers, response } = await call;
    return { cookies: headers.getSetCookie(), reply: response };
  } catch (error) {
    throw isAPIError(error) && error.statusCode < 500 ? refusal : error;
  }
}

/** The headers that the browser would send after it had been given these cookies, and no others. */
export function withCookies(headers: Headers, cookies: string[]): Headers {
  const jar = new Map(cookies.map((line) => [line.slice(0, line.indexOf('=')), line.split(';')[0]]));
  const next = new Headers(headers);
  next.set('cookie', [...jar.values()].join('; '));
  return next;
}
