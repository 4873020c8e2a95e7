import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Leases } from '@/lib/db/leases';
import type { Auth } from '@/lib/auth/auth';
import type { IdentityProvider } from '@/lib/auth/identity-provider';

/** What the functions of this folder work with. */
export interface Team {
  db: Database;
  keyring: Keyring;
  leases: Leases;
  auth: Auth;
  /** `STRATA_ADMIN_TOKEN`, where it is set. */
  adminToken?: string;
  passwordSignIn: boolean;
  sso?: IdentityProvider;
}
