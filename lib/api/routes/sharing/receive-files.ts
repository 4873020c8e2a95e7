import { z } from 'zod';
import { keySchema, md5Schema } from '@/lib/model/schemas/common';
import { partNumberSchema, uploadProgressSchema, uploadSizeSchema } from '@/lib/model/schemas/upload';
import {
  beginRequested,
  cancelRequested,
  completeRequested,
  touchRequested,
} from '@/lib/sharing/received-files';
import { visitorOf } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import {
  noSuchUpload,
  openMultipart,
  planParts,
  progressOf,
  readUpload,
  type Upload,
} from '@/lib/storage/transfer/uploads';
import { contentTypeFor } from '@/lib/api/frame/content-type';
import { route } from '@/lib/api/frame/route';
import { relayPart } from '@/lib/api/frame/relay-part';
import { forVisitors, type Visit, visiting } from '@/lib/api/frame/share-visitor';

function onUpload<Result>(
  call: Visit & { params: { id: string } },
  work: (bucket: Bucket, upload: Upload) => Promise<Result>,
): Promise<Result> {
  return visiting(call, { kinds: ['request'], begun: true }, async (bucket) => {
    const upload = await readUpload(call.services.db, call.params.id);
    if (upload.ownerId !== visitorOf(call.found.share)) throw noSuchUpload();
    call.note({ key: upload.key });
    return work(bucket, upload);
  });
}

/** Every byte passes through the console: a presigned URL would name the key, and on some servers take other headers. */
export const uploadRequestRoutes = [
  route(
    {
      ...forVisitors,
      method: 'post',
      path: '/s/{token}/uploads',
      summary: 'Begin to send a file to an upload request',
      action: 'visit.begin-upload',
      records: 'refusals',
      body: z.object({
        path: keySchema.describe('Its name, perhaps inside folders.'),
        size: uploadSizeSchema,
      }),
      reply: z.object({ id: z.string(), partSize: z.int() }),
      creates: true,
    },
    (call) =>
      visiting(call, { kinds: ['request'] }, (bucket) =>
        beginRequested(call.services, bucket, call.found.share.id, {
          ...call.body,
          contentType: contentTypeFor(call.body.path, undefined),
        }),
      ),
  ),
  route(
    {
      ...forVisitors,
      method: 'put',
      path: '/s/{token}/uploads/{id}/part',
      summary: 'Send one part of it',
      action: 'visit.send-part',
      records: 'refusals',
      query: z.object({ number: z.coerce.number<number>().pipe(partNumberSchema), md5: md5Schema }),
      body: 'bytes',
    },
    (call) =>
      onUpload(call, async (bucket, upload) => {
        const { db } = call.services;
        openMultipart(upload);
        await touchRequested(db, upload.id);
        for (const part of await planParts(db, upload, [call.query]))
          await relayPart(bucket, upload, part, call.request);
      }),
  ),
  route(
    {
      ...forVisitors,
      method: 'get',
      path: '/s/{token}/uploads/{id}',
      summary: 'The parts of it that have arrived',
      action: 'visit.read-upload',
      reply: uploadProgressSchema,
    },
    (call) => onUpload(call, (bucket, upload) => progressOf(call.services.db, bucket, upload)),
  ),
  route(
    {
      ...forVisitors,
      method: 'post',
      path: '/s/{token}/uploads/{id}/complete',
      summary: 'Finish it. Safe to repeat. After a 404, begin again',
      action: 'visit.complete-upload',
    },
    (call) =>
      onUpload(call, async (bucket, { id }) => {
        const { versionId, warning } = await completeRequested(call.services.db, bucket, id);
        call.note({ versionId: versionId ?? undefined, detail: warning });
      }),
  ),
  route(
    {
      ...forVisitors,
      method: 'delete',
      path: '/s/{token}/uploads/{id}',
      summary: 'Cancel it',
      action: 'visit.cancel-upload',
      records: 'outcome',
    },
    (call) => onUpload(call, (bucket, { id }) => cancelRequested(call.services.db, bucket, id)),
  ),
];
