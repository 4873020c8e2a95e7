import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import pLimit from 'p-limit';
import { z } from 'zod';
import { recentChanges } from '@/lib/audit/recent-changes';
import { everyBucket, readSchedule, setSchedule } from '@/lib/housekeeping/scan-schedule';
import { findIndex } from '@/lib/indexing/bucket-index';
import { currentIndex } from '@/lib/indexing/catch-up';
import { folderSizes, summaryOf, usageOf } from '@/lib/indexing/usage';
import { createJob, runningScan } from '@/lib/jobs/control/create-job';
import { scanRequest } from '@/lib/jobs/control/scan-connection';
import { whyForbidden } from '@/lib/model/access';
import { count } from '@/lib/model/count';
import { Problem } from '@/lib/model/problem';
import { auditEntrySchema } from '@/lib/model/schemas/audit';
import { folderSchema, prefixSchema, timeSchema } from '@/lib/model/schemas/common';
import { jobSchema } from '@/lib/model/schemas/job';
import {
  amountSchema,
  bucketSummarySchema,
  scanIntervalSchema,
  scanScheduleSchema,
  usageSchema,
} from '@/lib/model/schemas/usage';
import { bucketPath, route } from '../frame/route';

export const usageRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/scan`,
      summary:
        'Index a bucket, by a job that starts itself. It costs a request for each 1,000 versions, and one for each incomplete upload',
      needs: 'bucket:scan',
      on: 'bucket',
      action: 'index.scan',
      records: 'outcome',
      reply: jobSchema,
      creates: true,
    },
    async ({ services, params, caller }) => {
      const job = await createJob(services, caller, scanRequest(params));
      services.jobs.wake();
      return job;
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/scan`,
      summary:
        'The age of a bucket’s index and, for those who may scan it, its schedule and the scan under way',
      needs: 'place:enter',
      on: 'bucket',
      action: 'index.read',
      reply: z.object({
        scannedAt: timeSchema.nullable(),
        running: z.object({ id: z.string(), entries: z.number() }).nullable(),
        schedule: scanScheduleSchema.nullable(),
        connectionSchedule: scanScheduleSchema
          .nullable()
          .describe('It applies while the bucket has no schedule of its own.'),
      }),
    },
    async ({ services, params, bucket, caller }) => {
      const manages = !whyForbidden(caller.access, 'bucket:scan', params);
      // The job is read before the index, so that a scan which is just ending appears as either running or done.
      const job = manages && (await runningScan(services.db, params));
      return {
        scannedAt: (await findIndex(bucket.connection, bucket.name))?.scanned_at ?? null,
        running: job ? { id: job.id, entries: job.counts.done } : null,
        schedule: manages ? await readSchedule(services, params) : null,
        connectionSchedule: manages ? await readSchedule(services, everyBucket(params.connection)) : null,
      };
    },
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/scan-schedule`,
      summary: 'Scan a bucket regularly. Null removes the schedule',
      needs: 'bucket:scan',
      on: 'bucket',
      action: 'index.schedule',
      body: z.object({ everyHours: scanIntervalSchema.nullable() }),
    },
    ({ services, params, body, caller, audit }) => {
      audit.add({ detail: body.everyHours ? `Every ${count(body.everyHours, 'hour')}.` : 'No schedule.' });
      return setSchedule(services.db, params, caller.id, body.everyHours);
    },
  ),
  route(
    {
      method: 'get',
      path: `${bucketPath}/usage`,
      summary: 'What a bucket or a prefix holds, from the index. 409 before the first scan',
      needs: 'place:enter',
      on: 'query.prefix',
      action: 'index.usage',
      query: z.object({ prefix: prefixSchema.default('') }),
      reply: usageSchema,
    },
    async ({ services, bucket, query, caller }) => {
      const index = await currentIndex(bucket.connection, bucket.name);
      if (!index)
        throw new Problem('conflict', 'This bucket has not been scanned yet. A manager can start a scan.');
      return usageOf(services.db, index, caller.access, query.prefix);
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/folder-sizes`,
      summary: 'The current objects in each of some folders, from the index. Empty before the first scan',
      needs: 'place:enter',
      on: 'bucket',
      action: 'index.folder-sizes',
      records: 'refusals',
      body: z.object({ folders: z.array(folderSchema).max(100) }),
      reply: z.object({
        scannedAt: timeSchema.nullable(),
        sizes: z.array(z.object({ key: z.string(), ...amountSchema.shape })),
      }),
    },
    async ({ services, bucket, body, caller }) => {
      const index = await currentIndex(bucket.connection, bucket.name);
      return {
        scannedAt: index?.scanned_at ?? null,
        sizes: index ? await folderSizes(services.db, index, caller.access, body.folders) : [],
      };
    },
  ),
  route(
    {
      method: 'get',
      path: '/dashboard',
      summary:
        'Every scanned bucket that you may open, and the latest changes: your own, and those where you are a manager',
      needs: 'sign-in',
      action: 'index.dashboard',
      reply: z.object({
        buckets: z.array(bucketSummarySchema),
        activity: z.array(auditEntrySchema.omit({ address: true })),
      }),
    },
    async ({ services: { db, connections }, caller: { access, actor } }) => {
      const byId = new Map((await connections.all()).map((connection) => [connection.id, connection]));
      const indexed = await db
        .selectFrom('bucket_indexes')
        .select(['connection', 'bucket'])
        .orderBy('connection')
        .orderBy('bucket')
        .execute();
      // SQLite answers without a pause, so other requests get their turn between two buckets.
      const oneAtATime = pLimit(db.kind === 'sqlite' ? 1 : 4);
      const summaries = indexed.map(async (place) => {
        const connection = !whyForbidden(access, 'place:enter', place) && byId.get(place.connection);
        const index = connection && (await currentIndex(connection, place.bucket));
        return index
          ? [await oneAtATime(() => yieldToEventLoop().then(() => summaryOf(db, index, access)))]
          : [];
      });
      const changes = await recentChanges(
        db,
        8,
        (entry) =>
          !whyForbidden(access, entry.actor === actor ? 'object:list' : 'object:audit', {
            ...entry,
            path: entry.key,
          }),
        (entry) => access.admin || entry.actor === actor,
      );
      return {
        buckets: (await Promise.all(summaries)).flat(),
        activity: changes.map(({ address, ...entry }) => entry),
      };
    },
  ),
];
