import { z } from 'zod';
import { leastPartSize, maxParts } from '@/lib/model/objects/parts';
import { isProblem, Problem } from '@/lib/model/problem';
import { flagSchema, keySchema } from '@/lib/model/schemas/common';
import { objectRefSchema, writeResultSchema } from '@/lib/model/schemas/object';
import { withoutExpiry } from '@/lib/model/settings/expiry-tag';
import { keptByEdit } from '@/lib/storage/object/attributes';
import { readState } from '@/lib/storage/read/object-state';
import { readContent } from '@/lib/storage/read/read-content';
import { writeObject } from '@/lib/storage/write/write-object';
import { contentReply } from '../frame/content-reply';
import { contentTypeFor } from '../frame/content-type';
import { sealCustomerKey, unsealCustomerKey, withCustomerKey } from '../frame/customer-key';
import { bodyOf } from '../frame/request-input';
import { bucketPath, route } from '../frame/route';

export const contentRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/content`,
      summary: 'The bytes as stored, whole or by `Range`. The ETag header is the revision',
      needs: 'object:read',
      on: 'query.key',
      action: 'object.download',
      records: 'outcome',
      query: objectRefSchema.extend({
        download: flagSchema.describe(
          'As an attachment, and never with a Content-Encoding. Unless the name says that the file is compressed, it is decoded.',
        ),
        raw: flagSchema.describe('Without its type and encoding, so that no client unpacks it.'),
        revision: z
          .string()
          .optional()
          .describe(
            'Any text that changes with the content, so that a browser does not reuse an older picture. It is not checked: use If-Match for that.',
          ),
        unlock: z.string().optional().describe('From the unlock route.'),
      }),
      reply: 'bytes',
    },
    async ({ services, caller, bucket, query, request, audit }) => {
      const unlocked =
        query.unlock === undefined
          ? withCustomerKey(bucket, request)
          : { ...bucket, customerKey: unsealCustomerKey(services, caller, query.unlock) };
      const state = await readState(bucket, query);
      audit.add({ versionId: state.versionId ?? undefined });
      return contentReply(unlocked, state, request, query);
    },
  ),
  route(
    {
      method: 'post',
      path: `${bucketPath}/unlock`,
      summary:
        'Check the Strata-Customer-Key header against an object, and seal it for a minute, since a link cannot carry a header',
      needs: 'object:read',
      on: 'body.key',
      action: 'object.unlock',
      records: 'refusals',
      body: objectRefSchema,
      reply: z.object({ unlock: z.string() }),
    },
    async ({ services, caller, bucket: plain, body, request }) => {
      const bucket = withCustomerKey(plain, request);
      const state = await readState(bucket, body);
      if (!bucket.customerKey || !state.needsCustomerKey) {
        throw new Problem(
          'invalid',
          'This takes an object that is encrypted with a customer key, and that key.',
        );
      }
      const content = await readContent(bucket, state).catch((error: unknown) => {
        throw isProblem(error, 'invalid', 'storage-denied')
          ? new Problem('invalid', 'This is not the key of this object.', error.storage)
          : error;
      });
      content.body.destroy();
      return { unlock: sealCustomerKey(services, caller, bucket.customerKey) };
    },
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/content`,
      summary: 'Write the bytes. Replacing is an edit: it keeps headers, metadata and tags',
      needs: 'object:write',
      on: 'query.key',
      action: 'object.write',
      canRequireUndo: true,
      query: z.object({ key: keySchema }),
      body: 'bytes',
      condition: 'required',
      reply: writeResultSchema,
    },
    ({ bucket, query: { key }, condition, request }) => {
      const length = request.headers.get('content-length');
      if (Number(length) > leastPartSize * maxParts) {
        throw new Problem('too-large', 'One request can carry at most 156 GiB. Use an upload for more.');
      }
      const contentEncoding = request.headers.get('content-encoding') ?? undefined;
      return writeObject(bucket, {
        key,
        condition,
        body: bodyOf(request),
        size: length === null ? undefined : Number(length),
        attributes: async (current) => {
          const kept = current
            ? withoutExpiry(await keptByEdit(bucket, current))
            : { headers: { contentType: contentTypeFor(key, request.headers.get('content-type')) } };
          return { ...kept, headers: { ...kept.headers, contentEncoding } };
        },
      });
    },
  ),
];
