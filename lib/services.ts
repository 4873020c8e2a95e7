import type { Logger } from 'pino';
import type { AuditLog } from '@/lib/audit/audit-log';
import type { AnonymousFailureLimit } from '@/lib/auth/anonymous-failure-limit';
import type { Auth } from '@/lib/auth/auth';
import type { IdentityProvider } from '@/lib/auth/identity-provider';
import type { Database } from '@/lib/db/database';
import type { Keyring } from '@/lib/db/keyring';
import type { Leases } from '@/lib/db/leases';
import type { Connections } from '@/lib/storage/connection/registry';

/** What the rest of the server can ask of this replica's job runner. */
export interface JobRunner {
  /** Looks for work now, rather than at the next poll. */
  wake(): void;
  /** Begins no further row of a job that was just paused or cancelled. Other replicas notice at their next poll. */
  halt(id: string): void;
  /** What keeps a job from going on. It cannot be stored, because the cause is that the database takes no writes. */
  waitingFor(id: string): string | undefined;
}

/** Everything that lives as long as the process. The command builds it once. A function picks the parts that it needs. */
export interface Services {
  db: Database;
  keyring: Keyring;
  leases: Leases;
  auth: Auth;
  /** `STRATA_ADMIN_TOKEN`, where it is set. */
  adminToken?: string;
  passwordSignIn: boolean;
  sso?: IdentityProvider;
  anonymousFailures: AnonymousFailureLimit;
  connections: Connections;
  audit: AuditLog;
  log: Logger;
  jobs: JobRunner;
  version: string;
  /** `STRATA_URL`, without a trailing slash. Where it is unset, links use the address that the request came to. */
  publicUrl?: string;
  /** How other clients reach the local store, if this process runs one. */
  localStore?: { endpoint: string; region: string; accessKeyId: string; secretAccessKey: string };
}

/** The part that identifies callers. Commands such as `reset-password` build only this. */
export type AuthServices = Pick<
  Services,
  'db' | 'keyring' | 'leases' | 'auth' | 'adminToken' | 'passwordSignIn' | 'sso'
>;
