import type { Logger } from 'pino';
import type { Connections } from '@/lib/storage/connections';
import type { AuditLog } from '@/lib/team/audit-log';
import type { Team } from '@/lib/team/team';

/** Everything that lives as long as the process. The command builds it once and every route is handed it. */
export interface Runtime extends Team {
  connections: Connections;
  audit: AuditLog;
  log: Logger;
  version: string;
  /** `STRATA_URL`, without a trailing slash. Where it is unset, links use the address that the request came to. */
  publicUrl?: string;
}
