import { z } from 'zod';
import { deleteBucketAndRecords } from '@/lib/jobs/run/delete-bucket';
import { grantsInside, whyForbidden } from '@/lib/model/access';
import { pageInMemory } from '@/lib/model/in-memory-pages';
import { isProblem } from '@/lib/model/problem';
import { bucketDetailsSchema, bucketEntrySchema, newBucketSchema } from '@/lib/model/schemas/bucket';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { createBucket, describeBucket, listBuckets } from '@/lib/storage/bucket/buckets';
import { acceptsUploadsFrom, allowUploadsFrom } from '@/lib/storage/bucket/cors';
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
    if (await acceptsUploadsFrom(bucket, new URL(baseUrl).origin)) return undefined;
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
      if (whyForbidden(access, 'object:list', params) === undefined) return listBuckets(connection, query);
      const granted = grantsInside(access, params).flatMap(({ bucket }) =>
        bucket ? [{ name: bucket }] : [],
      );
      return pageInMemory(granted, ({ name }) => name, query);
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
      const bucket = await createBucket(await services.connections.get(params.connection), body);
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
