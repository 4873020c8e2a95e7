import type { RawBuilder } from 'kysely';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import { startsWith } from '@/lib/db/text-match';
import { cutPage, decodeCursor } from '@/lib/model/cursor';
import { matchesFilter } from '@/lib/model/indexing/name-match';
import { destinationOf, selectionOf } from '@/lib/model/job-scope';
import { idSchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { Job, JobRequest } from '@/lib/model/schemas/job';
import type { JobFilters, ScanCounts } from '@/lib/model/schemas/job-list';
import { jobsInFlight } from './claims';
import { recordOf, selectJobs } from './job-records';

/** A request is stored as JSON that begins with its kind, so the database can filter without parsing it. */
const isOfKind = (kind: JobRequest['kind']): RawBuilder<boolean> =>
  startsWith('request', `{"kind":"${kind}"`);

/** The stored request of a scan continues with its connection and its bucket. */
export function isScanOn(connection: string, bucket?: string): RawBuilder<boolean> {
  return startsWith('request', `${JSON.stringify({ kind: 'scan', connection, bucket }).slice(0, -1)},`);
}

function matches({ request, owner }: Job, { connection, q = '' }: JobFilters): boolean {
  const to = destinationOf(request);
  if (connection && request.connection !== connection && to?.connection !== connection) return false;
  if (q === '') return true;
  const { keys, folders } = selectionOf(request);
  const sources = [...keys, ...folders].map((path) => `${request.bucket}/${path}`);
  const target = to ? `${to.connection} ${to.bucket}/${to.key ?? to.prefix ?? ''}` : '';
  return matchesFilter([owner, request.connection, ...sources, target].join('\n'), q);
}

/** Lists jobs newest first, since ids begin with their time. Without an owner, it lists everyone's jobs. */
export async function listJobs(
  db: Database,
  ownerId: string | undefined,
  { cursor, limit, ...filters }: PageRequest & JobFilters,
): Promise<Page<Job>> {
  const { active, kind, state, foldScans } = filters;
  let query = selectJobs(db)
    .where((row) => row.and({ owner_id: ownerId }))
    .orderBy('id', 'desc');
  if (active)
    query = query.where((row) =>
      row('state', 'in', ['planning', 'running', 'paused']).or('id', 'in', jobsInFlight(db)),
    );
  if (kind) query = query.where(isOfKind(kind));
  if (foldScans) query = query.where(({ not }) => not(isOfKind('scan')));
  if (state === 'failed') query = query.where((row) => row('state', '=', state).or('failed', '>', 0));
  else if (state) query = query.where('state', '=', state);

  const batchSize = Math.max(limit + 1, 100);
  const jobs: Job[] = [];
  let before = decodeCursor(cursor, z.object({ id: idSchema }))?.id;
  while (jobs.length <= limit) {
    const rows = await (before ? query.where('id', '<', before) : query).limit(batchSize).execute();
    jobs.push(...rows.map((row) => recordOf(row).job).filter((job) => matches(job, filters)));
    if (rows.length < batchSize) break;
    before = rows.at(-1)?.id;
  }
  return cutPage(jobs, limit, ({ id }) => ({ id }));
}

export async function countScans(
  db: Database,
  ownerId: string | undefined,
  connection: string | undefined,
): Promise<ScanCounts> {
  const groups = await db
    .selectFrom('jobs')
    .select(({ fn }) => ['state', fn.countAll<number>().as('count')])
    .where((row) => row.and({ owner_id: ownerId }))
    .where(connection ? isScanOn(connection) : isOfKind('scan'))
    .groupBy('state')
    .execute();
  const inState = (wanted: Job['state']): number => groups.find(({ state }) => state === wanted)?.count ?? 0;
  return {
    total: groups.reduce((sum, { count }) => sum + count, 0),
    running: inState('planning'),
    failed: inState('failed'),
  };
}
