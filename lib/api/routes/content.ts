import { z } from 'zod';
import { leastPartSize, maxParts } from '@/lib/model/parts';
import { Problem } from '@/lib/model/problem';
import { flagSchema, keySchema } from '@/lib/model/schemas/common';
import { objectRefSchema, writeResultSchema } from '@/lib/model/schemas/object';
import { attributesOf } from '@/lib/storage/attributes';
import { readState } from '@/lib/storage/object-state';
import { writeObject } from '@/lib/storage/write-object';
import { contentReply } from '../content-reply';
import { contentTypeFor } from '../content-type';
import { bodyOf } from '../request-input';
import { bucketPath, route } from '../route';

export const contentRoutes = [
  route(
    {
      method: 'get',
      path: `${bucketPath}/content`,
      summary: 'The bytes as stored, whole or by `Range`. The ETag header is the revision',
      needs: 'object:read',
      action: 'object.download',
      records: 'outcome',
      query: objectRefSchema.extend({ download: flagSchema.describe('Always as an attachment.') }),
      reply: 'bytes',
    },
    async ({ bucket, query, request, note }) => {
      const state = await readState(bucket, query);
      note({ versionId: state.versionId ?? undefined });
      return contentReply(bucket, state, request, query.download);
    },
  ),
  route(
    {
      method: 'put',
      path: `${bucketPath}/content`,
      summary: 'Write the bytes. Replacing is an edit: it keeps headers, metadata and tags',
      needs: 'object:write',
      action: 'object.write',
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
        attributes: (current) => {
          const kept = current
            ? attributesOf(current)
            : { headers: { contentType: contentTypeFor(key, request.headers.get('content-type')) } };
          return { ...kept, headers: { ...kept.headers, contentEncoding } };
        },
      });
    },
  ),
];
