import { z } from 'zod';
import { customerKeyHeader } from '@/lib/model/objects/customer-key';
import { headerValueSchema, keySchema, md5Schema } from '@/lib/model/schemas/common';
import { signedRequestSchema, writeResultSchema } from '@/lib/model/schemas/object';
import {
  partNumberSchema,
  uploadOptionsSchema,
  uploadProgressSchema,
  uploadSizeSchema,
} from '@/lib/model/schemas/upload';
import { presignPart, whyNoWriteUrl } from '@/lib/storage/transfer/presign';
import { attributesFrom, checkOptions } from '@/lib/storage/transfer/upload-options';
import { planParts } from '@/lib/storage/transfer/upload-parts';
import {
  beginUpload,
  cancelUpload,
  checkCustomerKey,
  completeUpload,
  openMultipart,
  progressOf,
  readUpload,
  type Upload,
} from '@/lib/storage/transfer/uploads';
import { contentTypeFor } from '../frame/content-type';
import { withCustomerKey } from '../frame/customer-key';
import { callerReaches, pageStillReaches } from '../frame/direct-path';
import { relayUrl } from '../frame/relay-token';
import { bucketPath, type Finder, type FoundInBucket, route } from '../frame/route';
import { requireRetentionWithinLimit } from '../frame/safeguards';

const partUrlSeconds = 3600;

export const findUpload: Finder<FoundInBucket & { upload: Upload }> = async ({ db }, { params }) => {
  const upload = await readUpload(db, params.id ?? '');
  const { connection, bucket, key, ownerId } = upload;
  return { upload, ownerId, place: { connection, bucket, path: key } };
};

const ownUpload = { needs: 'object:write', find: findUpload } as const;

export const uploadRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/uploads`,
      summary: 'Begin an upload in parts. The condition is checked now and again at completion',
      needs: 'object:write',
      on: 'body.key',
      action: 'upload.begin',
      canRequireUndo: true,
      body: z.object({
        key: keySchema,
        size: uploadSizeSchema,
        contentType: headerValueSchema.optional(),
        ...uploadOptionsSchema.shape,
      }),
      condition: 'required',
      reply: z.object({ id: z.string(), partSize: z.int() }),
      creates: true,
    },
    async ({
      services,
      request,
      body: { key, size, contentType, ...options },
      condition,
      caller,
      ...call
    }) => {
      if (options.retention || options.legalHold) call.requirePermission('object:protect');
      await requireRetentionWithinLimit({ services, caller }, options.retention?.until);
      const bucket = withCustomerKey(call.bucket, request);
      await checkOptions(bucket, options);
      // Checked now as well as at completion, so that nobody sends a large file only to have it refused.
      await bucket.beforeCommit?.(key);
      const headers = {
        ...options.headers,
        contentType: contentTypeFor(key, contentType ?? options.headers?.contentType),
      };
      const attributes = attributesFrom(options, headers);
      return beginUpload(services.db, bucket, { ownerId: caller.id, key, size, condition, attributes });
    },
  ),
  route(
    {
      ...ownUpload,
      method: 'post',
      path: '/uploads/{id}/parts',
      summary: 'URLs to PUT parts to, at storage or at the relay',
      on: 'found',
      action: 'upload.sign-parts',
      records: 'refusals',
      body: z.object({
        parts: z
          .array(z.object({ number: partNumberSchema, md5: md5Schema }))
          .min(1)
          .max(1000),
        relay: z.boolean().optional().describe('Asks for the relay, for a caller that cannot reach storage.'),
      }),
      reply: z.object({ parts: z.array(signedRequestSchema.extend({ number: partNumberSchema })) }),
    },
    async (call) => {
      const { bucket, body, baseUrl } = call;
      const { upload } = call.found;
      const multipart = openMultipart(upload);
      const { customerKey } = withCustomerKey(bucket, call.request);
      checkCustomerKey({ ...bucket, customerKey }, upload);
      const relayHeaders: Record<string, string> = customerKey ? { [customerKeyHeader]: customerKey } : {};
      const planned = await planParts(call.services.db, bucket, upload, body.parts);
      const direct =
        !body.relay &&
        !upload.needsCustomerKey &&
        whyNoWriteUrl(bucket, upload.key, call.caller.access.admin) === undefined &&
        // Only a browser is bound by CORS, and only a browser sends Origin.
        (call.request.headers.has('origin')
          ? await pageStillReaches(bucket, baseUrl)
          : callerReaches(bucket, baseUrl));
      const parts = planned.map(async (part) => ({
        number: part.number,
        ...(direct
          ? await presignPart(bucket, multipart, part, partUrlSeconds)
          : {
              url: relayUrl(call, 'part', { ...part, uploadId: upload.id }, partUrlSeconds),
              headers: relayHeaders,
            }),
      }));
      return { parts: await Promise.all(parts) };
    },
  ),
  route(
    {
      ...ownUpload,
      method: 'get',
      path: '/uploads/{id}',
      summary: 'The parts that have arrived',
      on: 'found',
      action: 'upload.read',
      reply: uploadProgressSchema.extend({ key: z.string() }),
    },
    async ({ services, bucket, found: { upload } }) => ({
      key: upload.key,
      ...(await progressOf(services.db, bucket, upload)),
    }),
  ),
  route(
    {
      ...ownUpload,
      method: 'post',
      path: '/uploads/{id}/complete',
      summary:
        'Join the parts into the object. Safe to repeat. A condition replaces the one that the upload began with',
      condition: 'optional',
      on: 'found',
      action: 'upload.complete',
      canRequireUndo: true,
      reply: writeResultSchema,
    },
    ({ services, bucket, params, request, condition, found, requirePermission }) => {
      if (found.upload.attributes.lock) requirePermission('object:protect');
      return completeUpload(services.db, withCustomerKey(bucket, request), params.id, condition);
    },
  ),
  route(
    {
      ...ownUpload,
      method: 'delete',
      path: '/uploads/{id}',
      summary: 'Cancel an upload and free its parts',
      on: 'found',
      action: 'upload.cancel',
    },
    ({ services, bucket, params }) => cancelUpload(services.db, bucket, params.id),
  ),
];
