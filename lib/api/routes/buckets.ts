import pLimit from 'p-limit';
import { z } from 'zod';
import { forgetIfDeleted, forgetUnlisted } from '@/lib/indexing/deleted-buckets';
import { deleteBucketAndRecords } from '@/lib/jobs/run/delete-bucket';
import { grantsInside, whyForbidden } from '@/lib/model/access';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { caught, isProblem, type Problem, refuseIf } from '@/lib/model/problem';
import {
  bucketDetailsSchema,
  bucketEntrySchema,
  bucketTraitsSchema,
  newBucketSchema,
} from '@/lib/model/schemas/bucket';
import { idSchema, pageOf, pageQuery } from '@/lib/model/schemas/common';
import { readTraits } from '@/lib/storage/bucket/bucket-traits';
import { createBucket, describeBucket, listBuckets } from '@/lib/storage/bucket/buckets';
import { allowUploadsFrom, corsForUploads } from '@/lib/storage/bucket/cors';
import { createSampleBucket } from '@/lib/storage/bucket/sample-bucket';
import type { Bucket } from '@/lib/storage/connection/connection';
import { whyNoPresignedPut } from '@/lib/storage/transfer/presign';
import { pageReaches } from '../frame/direct-path';
import { pageOrigins } from '../frame/origin';
import { bucketPath, route } from '../frame/route';
import { requireFreshCode } from '../frame/safeguards';

/** Returns a warning if storage refuses the CORS rule. The bucket exists by then, and its uploads use the relay. */
async function tryCors(bucket: Bucket, baseUrl: string, actor: string): Promise<string | undefined> {
  try {
    await allowUploadsFrom(bucket, pageOrigins(baseUrl), actor);
    return undefined;
  } catch (error) {
    if (!isProblem(error)) throw error;
    // MinIO has no CORS rules for buckets, and allows every origin by default.
    if ((await corsForUploads(bucket, new URL(baseUrl).origin)) === 'allowed') return undefined;
    return `The bucket was created without a CORS rule, so uploads will go through the console. ${error.message}`;
  }
}

function whyUnlisted({ name, connection: { named } }: Bucket): string | undefined {
  if (named.length === 0 || named.some(({ bucket }) => bucket === name)) return undefined;
  return `This connection lists only the buckets that it names. An admin must add ${name} to them.`;
}

export const bucketRoutes = [
  route(
    {
      method: 'get',
      path: '/connections/{connection}/buckets',
      summary: 'List buckets',
      needs: 'place:enter',
      on: 'connection',
      action: 'bucket.list',
      query: z.object(pageQuery),
      reply: pageOf(bucketEntrySchema),
    },
    async ({ services, params, query, caller: { access } }) => {
      const connection = await services.connections.get(params.connection);
      if (whyForbidden(access, 'object:list', params) === undefined) {
        const page = await listBuckets(connection, query);
        if (!query.cursor && !page.cursor) await forgetUnlisted(connection, page.entries);
        return page;
      }
      const granted = grantsInside(access, params).flatMap(({ bucket }) =>
        bucket ? [{ name: bucket }] : [],
      );
      return pageInMemory(granted, ({ name }) => name, query);
    },
  ),
  route(
    {
      method: 'post',
      path: '/connections/{connection}/bucket-traits',
      summary:
        'Whether each of some buckets is versioned, locked or public. Answers are cached for ten minutes',
      needs: 'place:enter',
      on: 'connection',
      action: 'bucket.read-traits',
      records: 'refusals',
      body: z.object({ buckets: z.array(idSchema).max(25) }),
      reply: z.object({
        entries: z.array(
          z.object({
            name: z.string(),
            traits: bucketTraitsSchema.optional(),
            missing: z.boolean().optional().describe('Storage answered that the bucket does not exist.'),
            error: z.string().optional().describe('Why the traits could not be read.'),
          }),
        ),
      }),
    },
    async ({ services, params, body, caller: { access } }) => {
      for (const bucket of body.buckets)
        refuseIf('forbidden', whyForbidden(access, 'place:enter', { ...params, bucket }));
      const connection = await services.connections.get(params.connection);
      // A list of buckets that comes from grants or from the connection's settings still shows a deleted one.
      const mayBeDeleted =
        connection.named.length > 0 || Boolean(whyForbidden(access, 'object:list', params));
      // Once storage fails to answer, the remaining buckets are not tried.
      let outage: Problem | undefined;
      const entries = await pLimit(4).map(body.buckets, async (name) => {
        const traits = outage ?? (await readTraits(connection, name, { mayBeDeleted }).catch(caught));
        if (isProblem(traits, 'storage-failed') && !traits.storage?.status) outage = traits;
        if (isProblem(traits)) return { name, error: traits.message };
        if (!traits) {
          await forgetIfDeleted(connection, name);
          return { name, missing: true };
        }
        const hidden = whyForbidden(access, 'bucket:read-settings', { ...params, bucket: name });
        return { name, traits: hidden ? { ...traits, public: undefined } : traits };
      });
      return { entries };
    },
  ),
  route(
    {
      method: 'post',
      path: '/connections/{connection}/buckets',
      summary: 'Create a bucket',
      needs: 'bucket:create',
      on: 'connection',
      action: 'bucket.create',
      body: newBucketSchema,
      reply: bucketEntrySchema,
      creates: true,
    },
    async ({ services, params, body, baseUrl, caller, audit, warn }) => {
      audit.add({ bucket: body.name });
      const connection = await services.connections.get(params.connection);
      await forgetIfDeleted(connection, body.name);
      const bucket = await createBucket(connection, body);
      warn(
        [body.cors && (await tryCors(bucket, baseUrl, caller.actor)), whyUnlisted(bucket)]
          .filter(Boolean)
          .join(' '),
      );
      return { name: bucket.name };
    },
  ),
  route(
    {
      method: 'post',
      path: '/connections/{connection}/sample-bucket',
      summary: 'Create a bucket of sample files with histories, deletions and a hold',
      needs: 'bucket:create',
      on: 'connection',
      action: 'bucket.create-sample',
      reply: bucketEntrySchema,
      creates: true,
    },
    async ({ services, params, baseUrl, caller, audit, warn }) => {
      const bucket = await createSampleBucket(await services.connections.get(params.connection));
      audit.add({ bucket: bucket.name });
      warn([await tryCors(bucket, baseUrl, caller.actor), whyUnlisted(bucket)].filter(Boolean).join(' '));
      return { name: bucket.name };
    },
  ),
  route(
    {
      method: 'get',
      path: bucketPath,
      summary: 'A bucket’s versioning, object lock and guard level',
      needs: 'place:enter',
      on: 'bucket',
      action: 'bucket.read',
      reply: bucketDetailsSchema,
    },
    async ({ bucket, caller, baseUrl }) => {
      const guarded = whyNoPresignedPut(bucket, 'any-key', caller.access.admin) === undefined;
      const [details, presignedPut] = await Promise.all([
        describeBucket(bucket),
        guarded && pageReaches(bucket, baseUrl),
      ]);
      return { ...details, presignedPut };
    },
  ),
  route(
    {
      method: 'delete',
      path: bucketPath,
      summary: 'Delete an empty bucket',
      needs: 'bucket:manage',
      on: 'bucket',
      action: 'bucket.delete',
    },
    async (call) => {
      await requireFreshCode(call);
      await deleteBucketAndRecords(call.services, call.bucket);
    },
  ),
];
