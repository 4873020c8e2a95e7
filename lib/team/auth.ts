import { type Auth as BetterAuth, betterAuth, type BetterAuthOptions } from 'better-auth';
import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';

export type Auth = BetterAuth<BetterAuthOptions>;

/** better-auth keeps passwords and sessions. Its own HTTP routes stay unmounted: ours call it, so that each is audited. */
export function createAuth(db: Database, keyring: Keyring, publicUrl: string): Auth {
  return betterAuth<BetterAuthOptions>({
    appName: 'Strata',
    baseURL: publicUrl,
    secret: keyring.sign('sessions', ''),
    database: { db, type: db.kind },
    emailAndPassword: { enabled: true, disableSignUp: true, minPasswordLength: 12 },
    session: { expiresIn: 7 * 24 * 3600, updateAge: 24 * 3600 },
    telemetry: { enabled: false },
    logger: { disabled: true },
    rateLimit: { enabled: false },
    advanced: {
      // Cookies ignore ports, so two installations on one host would sign each other out under one name.
      cookiePrefix: `strata-${keyring.sign('cookie name', '').slice(0, 6)}`,
      useSecureCookies: publicUrl.startsWith('https:'),
      ipAddress: { ipAddressHeaders: ['x-strata-address'] },
    },
  });
}
