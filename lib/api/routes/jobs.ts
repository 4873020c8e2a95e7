import { z } from 'zod';
import type { Caller } from '@/lib/auth/callers';
import { batchManifest, oversizedList, summariseManifest } from '@/lib/jobs/control/batch-manifest';
import { createJob, undoJob } from '@/lib/jobs/control/create-job';
import { leaveOut, retryFailed, startJob, waitForJob } from '@/lib/jobs/control/job-control';
import { jobReport } from '@/lib/jobs/control/job-exports';
import { describeJob, describeJobs, stopAndWait, wakeAndDescribe } from '@/lib/jobs/control/job-status';
import { whyNoJob } from '@/lib/jobs/plan/job-kinds';
import { itemPage } from '@/lib/jobs/records/job-items';
import { countScans, listJobs } from '@/lib/jobs/records/job-list';
import { type JobRecord, readJob } from '@/lib/jobs/records/job-records';
import { count } from '@/lib/model/count';
import { retentionOf, rootOf } from '@/lib/model/job-scope';
import { refuseIf } from '@/lib/model/problem';
import { flagSchema, pageOf, pageQuery, ruled } from '@/lib/model/schemas/common';
import {
  type Job,
  jobItemSchema,
  type JobRequest,
  jobRequestSchema,
  jobSchema,
  manifestSummarySchema,
  whyBadJob,
} from '@/lib/model/schemas/job';
import { jobFiltersSchema, scanCountsSchema } from '@/lib/model/schemas/job-list';
import { textDownload } from '../frame/content-reply';
import { describeFields } from '../frame/describe-fields';
import { type Finder, type Found, route } from '../frame/route';
import { requireFreshCode, requireRetentionWithinLimit } from '../frame/safeguards';

/** An audit entry whose detail ends with this is listed under its job. */
const nameOfJob = ({ kind, id }: Pick<Job, 'kind' | 'id'>): string => `The ${kind} job ${id}`;

const findJob: Finder<Found & JobRecord> = async ({ db }, { params }) => {
  const record = await readJob(db, params.id ?? '');
  const { connection, bucket, request } = record.job;
  return { ...record, about: nameOfJob(record.job), audited: { connection, bucket, key: rootOf(request) } };
};

/**
 * A job's rows contain keys, so it is shown only while its owner still has the permissions for it. A read-only
 * connection does not hide it.
 */
function mayFollow({ access }: Caller, request: JobRequest): string | undefined {
  return whyNoJob({ ...access, readOnly: [] }, request);
}

const oneJob = {
  needs: 'sign-in',
  find: findJob,
  refuses: (caller: Caller, found: Found) => mayFollow(caller, (found as Found & JobRecord).job.request),
} as const;
/** On a read-only connection, a request that would run rows is refused as a whole and not row by row. */
const changesStorage = {
  refuses: ({ access }: Caller, found: Found) => whyNoJob(access, (found as Found & JobRecord).job.request),
};
const control = { ...oneJob, method: 'post', reply: jobSchema } as const;

export const jobRoutes = [
  route(
    {
      method: 'post',
      path: '/jobs',
      summary:
        'Plan a job. It needs the rights for what it does, at source and destination, and changes nothing until it is started',
      needs: 'sign-in',
      on: 'body.prefix',
      action: 'job.plan',
      records: 'outcome',
      body: ruled(whyBadJob, jobRequestSchema),
      manyKeys: true,
      reply: jobSchema,
      creates: true,
    },
    async ({ services, caller, body, audit }) => {
      const { connection, bucket, keys, folders, except, ...rest } = body;
      const leftOut = except && (except.keys?.length ?? 0) + (except.folders?.length ?? 0);
      const detail = describeFields({
        ...rest,
        keys: keys?.length,
        folders: folders?.length,
        except: leftOut,
      });
      audit.add({ connection, bucket, key: rootOf(body), detail });
      refuseIf('forbidden', whyNoJob(caller.access, body));
      await requireRetentionWithinLimit({ services, caller }, retentionOf(body)?.until);
      const job = await createJob(services, caller, body);
      audit.add({ detail: `${detail}; ${nameOfJob(job)}` });
      return wakeAndDescribe(services, job);
    },
  ),
  route(
    {
      method: 'get',
      path: '/jobs',
      summary: 'Your jobs, or for an admin everyone’s, newest first',
      needs: 'sign-in',
      action: 'job.list',
      query: jobFiltersSchema.extend(pageQuery),
      reply: pageOf(jobSchema).extend({ scans: scanCountsSchema.optional() }),
    },
    async ({ services, caller, query }) => {
      const ownerId = caller.access.admin ? undefined : caller.id;
      const { entries, cursor } = await listJobs(services.db, ownerId, query);
      const visible = entries.filter(({ request }) => !mayFollow(caller, request));
      const countsScans = query.foldScans && !query.active && !query.cursor;
      const scans = countsScans ? await countScans(services.db, ownerId, query.connection) : undefined;
      return { entries: await describeJobs(services, visible), cursor, scans };
    },
  ),
  route(
    {
      ...oneJob,
      method: 'get',
      path: '/jobs/{id}',
      summary: 'A job’s state, counts and totals',
      action: 'job.read',
      query: z.object({
        wait: z.coerce
          .number<number>()
          .min(0)
          .max(60)
          .optional()
          .describe('Seconds to wait for the job to be neither planning, running nor stopping.'),
      }),
      reply: jobSchema,
    },
    async ({ services, request, found: { job }, query: { wait } }) =>
      describeJob(services, wait ? await waitForJob(services.db, job.id, wait, request.signal) : job),
  ),
  route(
    {
      ...oneJob,
      method: 'get',
      path: '/jobs/{id}/items',
      summary: 'A job’s rows: its plan, and then its report',
      action: 'job.list-items',
      query: jobItemSchema.pick({ state: true, action: true }).partial().extend(pageQuery),
      reply: pageOf(jobItemSchema),
    },
    ({ services, params, query }) => itemPage(services.db, params.id, query),
  ),
  route(
    {
      ...control,
      method: 'patch',
      path: '/jobs/{id}/items',
      summary: 'Leave rows out of a plan, or take them in again',
      action: 'job.leave-out',
      records: 'refusals',
      body: z.object({ numbers: z.array(z.int().min(1)).min(1).max(10_000), leftOut: z.boolean() }),
    },
    async ({ services, params, body }) => describeJob(services, await leaveOut(services, params.id, body)),
  ),
  route(
    {
      ...control,
      ...changesStorage,
      path: '/jobs/{id}/start',
      summary: 'Start or resume a job',
      action: 'job.start',
      body: z.object({
        confirm: z.string().optional().describe('The bucket’s name, where the job cannot be undone.'),
      }),
    },
    async ({ services, request, caller, params, body }) =>
      wakeAndDescribe(
        services,
        await startJob(services, params.id, body.confirm, () =>
          requireFreshCode({ services, request, caller }),
        ),
      ),
  ),
  route(
    { ...control, path: '/jobs/{id}/pause', summary: 'Pause a job', action: 'job.pause' },
    ({ services, params, request }) => stopAndWait(services, params.id, 'paused', request),
  ),
  route(
    {
      ...control,
      path: '/jobs/{id}/cancel',
      summary: 'Cancel a job. What it has done stays, and can be undone',
      action: 'job.cancel',
    },
    ({ services, params, request }) => stopAndWait(services, params.id, 'cancelled', request),
  ),
  route(
    {
      ...control,
      ...changesStorage,
      path: '/jobs/{id}/retry',
      summary: 'Run a job’s failed rows again',
      action: 'job.retry',
    },
    async ({ services, params }) => wakeAndDescribe(services, await retryFailed(services, params.id)),
  ),
  route(
    {
      ...control,
      ...changesStorage,
      path: '/jobs/{id}/undo',
      summary: 'Plan a new job that takes this one back',
      action: 'job.plan-undo',
      records: 'outcome',
      creates: true,
    },
    async ({ services, caller, params, found, audit }) => {
      const undo = await undoJob(services, caller, params.id);
      audit.add({ detail: `${nameOfJob(found.job)}; ${nameOfJob(undo)}` });
      return wakeAndDescribe(services, undo);
    },
  ),
  route(
    {
      ...oneJob,
      method: 'get',
      path: '/jobs/{id}/report',
      summary: 'Every row’s outcome, as CSV',
      action: 'job.report',
      records: 'outcome',
      reply: 'bytes',
    },
    ({ services, found: { job } }) => textDownload(`${job.kind}-${job.id}.csv`, jobReport(services.db, job)),
  ),
  route(
    {
      ...oneJob,
      method: 'get',
      path: '/jobs/{id}/manifest',
      summary: 'The copies of a restore or copy plan, as a manifest for S3 Batch Operations',
      action: 'job.manifest',
      records: 'outcome',
      query: z.object({
        oversized: flagSchema.describe('Lists the objects over 5 GB instead, which the manifest leaves out.'),
      }),
      reply: 'bytes',
    },
    async ({ services, query, found: { job }, warn }) => {
      const { oversized } = await summariseManifest(services, job);
      if (query.oversized) return textDownload(`over-5-gb-${job.id}.csv`, oversizedList(services.db, job));
      if (oversized > 0)
        warn(
          `The manifest leaves out ${count(oversized, 'object')} over 5 GB. Add oversized=true to list them.`,
        );
      return textDownload(`manifest-${job.id}.csv`, batchManifest(services.db, job));
    },
  ),
  route(
    {
      ...oneJob,
      method: 'get',
      path: '/jobs/{id}/manifest-summary',
      summary: 'How many objects the manifest lists, and how many it leaves out',
      action: 'job.manifest-summary',
      reply: manifestSummarySchema,
    },
    ({ services, found: { job } }) => summariseManifest(services, job),
  ),
];
