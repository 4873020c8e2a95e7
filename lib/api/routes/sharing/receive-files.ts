import { z } from 'zod';
import { contentTypeFor } from '@/lib/api/frame/content-type';
import { relayPart } from '@/lib/api/frame/relay-part';
import { route } from '@/lib/api/frame/route';
import type { Visit } from '@/lib/api/frame/share-visitor';
import { keySchema, md5Schema } from '@/lib/model/schemas/common';
import { partNumberSchema, uploadProgressSchema, uploadSizeSchema } from '@/lib/model/schemas/upload';
import {
  beginReceivedFile,
  cancelReceivedFile,
  completeReceivedFile,
  touchReceivedFile,
} from '@/lib/sharing/received-files';
import { visitorOf } from '@/lib/sharing/shares';
import { planParts } from '@/lib/storage/transfer/upload-parts';
import {
  noSuchUpload,
  openMultipart,
  progressOf,
  readUpload,
  type Upload,
} from '@/lib/storage/transfer/uploads';

/** Finds the upload that the path names, if it belongs to this share. */
async function uploadOf({
  services,
  params,
  found,
  audit,
}: Visit & { params: { id: string } }): Promise<Upload> {
  const upload = await readUpload(services.db, params.id);
  if (upload.ownerId !== visitorOf(found.share)) throw noSuchUpload();
  audit.add({ key: upload.key });
  return upload;
}

const onUpload = {
  auth: { share: { kinds: ['request'], continues: () => true } },
  needs: 'nothing',
} as const;

/** Every byte passes through the console: a presigned URL would name the key, and on some servers take other headers. */
export const uploadRequestRoutes = [
  route(
    {
      auth: { share: { kinds: ['request'] } },
      needs: 'nothing',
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
    ({ services, bucket, found, body }) =>
      beginReceivedFile(services, bucket, found.share.id, {
        ...body,
        contentType: contentTypeFor(body.path, undefined),
      }),
  ),
  route(
    {
      ...onUpload,
      method: 'put',
      path: '/s/{token}/uploads/{id}/part',
      summary: 'Send one part of it',
      action: 'visit.send-part',
      records: 'refusals',
      query: z.object({ number: z.coerce.number<number>().pipe(partNumberSchema), md5: md5Schema }),
      body: 'bytes',
    },
    async (call) => {
      const upload = await uploadOf(call);
      const { db } = call.services;
      openMultipart(upload);
      await touchReceivedFile(db, upload.id);
      for (const part of await planParts(db, call.bucket, upload, [call.query]))
        await relayPart(call.bucket, upload, part, call.request);
    },
  ),
  route(
    {
      ...onUpload,
      method: 'get',
      path: '/s/{token}/uploads/{id}',
      summary: 'The parts of it that have arrived',
      action: 'visit.read-upload',
      reply: uploadProgressSchema,
    },
    async (call) => progressOf(call.services.db, call.bucket, await uploadOf(call)),
  ),
  route(
    {
      ...onUpload,
      method: 'post',
      path: '/s/{token}/uploads/{id}/complete',
      summary: 'Finish it. Safe to repeat. After a 404, begin again',
      action: 'visit.complete-upload',
    },
    async (call) => {
      const { id } = await uploadOf(call);
      const { versionId, warning } = await completeReceivedFile(call.services.db, call.bucket, id);
      call.audit.add({ versionId: versionId ?? undefined, detail: warning });
    },
  ),
  route(
    {
      ...onUpload,
      method: 'delete',
      path: '/s/{token}/uploads/{id}',
      summary: 'Cancel it',
      action: 'visit.cancel-upload',
      records: 'outcome',
    },
    async (call) => cancelReceivedFile(call.services.db, call.bucket, (await uploadOf(call)).id),
  ),
];
