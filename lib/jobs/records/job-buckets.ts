import type { Logger } from 'pino';
import { destinationOf } from '@/lib/model/job-scope';
import type { JobRequest } from '@/lib/model/schemas/job';
import { readVersioning } from '@/lib/storage/connection/bucket-versioning';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { Connections } from '@/lib/storage/connection/connections';
import type { AuditLog } from '@/lib/audit/audit-log';
import type { Team } from '@/lib/team/team';
import type { Side } from './steps';

/** What jobs work with. */
export interface Workplace extends Team {
  connections: Connections;
  audit: AuditLog;
  log: Logger;
}

export async function openBuckets(
  { connections }: Workplace,
  request: JobRequest,
): Promise<Record<Side, Bucket>> {
  const source = await connections.bucket(request);
  const to = destinationOf(request);
  return { source, target: to ? await connections.bucket(to) : source };
}

export async function isVersioned(bucket: Bucket): Promise<boolean> {
  return (await readVersioning(bucket)) === 'enabled';
}
