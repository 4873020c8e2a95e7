import type { Caller } from '@/lib/auth/callers';
import type { Database } from '@/lib/db/database';
import { allPages } from '@/lib/model/cursor';
import { isProblem } from '@/lib/model/problem';
import type { JobRequest, RequestOf } from '@/lib/model/schemas/job';
import { dayMs } from '@/lib/model/time';
import type { Services } from '@/lib/services';
import { listBuckets } from '@/lib/storage/bucket/buckets';
import { isScanOn } from '../records/job-list';
import { createJob } from './create-job';

type Place = { connection: string; bucket: string };

export const scanRequest = ({ connection, bucket }: Place): RequestOf<'scan'> => ({
  kind: 'scan',
  connection,
  bucket,
  wholeBucket: true,
});

/** Returns false if the bucket is being scanned already. */
export function queueScan(services: Services, owner: Caller, place: Place): Promise<boolean> {
  return createJob(services, owner, scanRequest(place)).then(
    () => true,
    (error: unknown) => {
      if (isProblem(error, 'conflict')) return false;
      throw error;
    },
  );
}

/** Queues a scan of each bucket of a connection. The job runner works through them a few at a time. */
export async function scanConnection(
  services: Services,
  owner: Caller,
  id: string,
  except = new Set<string>(),
): Promise<{ started: number; alreadyRunning: number }> {
  const connection = await services.connections.get(id);
  const result = { started: 0, alreadyRunning: 0 };
  for await (const { entries } of allPages((cursor) => listBuckets(connection, { cursor, limit: 1000 })))
    for (const { name } of entries.filter((entry) => !except.has(entry.name)))
      result[
        (await queueScan(services, owner, { connection: id, bucket: name })) ? 'started' : 'alreadyRunning'
      ]++;
  services.jobs.wake();
  return result;
}

/** How many scans of a connection have not ended, and the buckets whose latest scan failed in the last day. */
export async function connectionScans(
  db: Database,
  connection: string,
): Promise<{ running: number; failed: { bucket: string; job: string; error: string }[] }> {
  const rows = await db
    .selectFrom('jobs')
    .select(['id', 'request', 'state', 'error'])
    .where((row) =>
      row('state', '=', 'planning').or(
        row('state', '=', 'failed').and('finished_at', '>', new Date(Date.now() - dayMs).toISOString()),
      ),
    )
    .where(isScanOn(connection))
    .select('created_at')
    .orderBy('id')
    .execute();
  const latest = new Map(rows.map((row) => [(JSON.parse(row.request) as JobRequest).bucket, row]));
  const indexes = await db
    .selectFrom('bucket_indexes')
    .select(['bucket', 'scanned_at'])
    .where('connection', '=', connection)
    .execute();
  const scannedAt = new Map(indexes.map((index) => [index.bucket, index.scanned_at]));
  return {
    running: rows.filter(({ state }) => state === 'planning').length,
    failed: [...latest].flatMap(([bucket, { id, state, error, created_at: createdAt }]) =>
      state === 'failed' && (scannedAt.get(bucket) ?? '') < createdAt
        ? [{ bucket, job: id, error: error ?? '' }]
        : [],
    ),
  };
}
