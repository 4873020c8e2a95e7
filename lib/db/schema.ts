import type { Generated } from 'kysely';

/** SQLite has no booleans, so a switch is 0 or 1 on both databases. */
type Switch = 0 | 1;

/** The columns that Strata's own queries use. Times are ISO 8601 text unless they are numbers of milliseconds. */
export interface Schema {
  migrations: { number: number; name: string; applied_at: string };
  user: { id: string; name: string; email: string; admin: Generated<Switch> };
  audit: {
    seq: number;
    time: string;
    request_id: string;
    actor: string;
    address: string | null;
    action: string;
    connection: string | null;
    bucket: string | null;
    object_key: string | null;
    version_id: string | null;
    outcome: string;
    detail: string | null;
    hash: string;
  };
  audit_head: { id: number; seq: number; hash: string; signature: string };
  leases: { name: string; holder: string; expires_at: number };
  uploads: {
    id: string;
    owner_id: string;
    connection: string;
    bucket: string;
    object_key: string;
    plan: string;
    result: string | null;
    created_at: string;
  };
  upload_parts: { upload_id: string; number: number; md5: string };
}
