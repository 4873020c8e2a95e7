import { z } from 'zod';
import { contentTypeFor } from '@/lib/api/frame/content-type';
import { relayPart } from '@/lib/api/frame/relay-part';
import { recordOutcome } from '@/lib/api/frame/request-audit';
import { route } from '@/lib/api/frame/route';
import { requireOpen, type Visit } from '@/lib/api/frame/share-visitor';
import { isProblem, Problem } from '@/lib/model/problem';
import { keySchema, md5Schema } from '@/lib/model/schemas/common';
import { senderSchema } from '@/lib/model/schemas/share';
import { partNumberSchema, uploadProgressSchema, uploadSizeSchema } from '@/lib/model/schemas/upload';
import {
  beginReceivedFile,
  cancelReceivedFile,
  completeReceivedFile,
  whileReceiving,
} from '@/lib/sharing/received-files';
import { visitorOf } from '@/lib/sharing/shares';
import { decodeMetadata } from '@/lib/storage/read/wire-text';
import { planParts } from '@/lib/storage/transfer/upload-parts';
import {
  noSuchUpload,
  openMultipart,
  progressOf,
  readUpload,
  type Upload,
} from '@/lib/storage/transfer/uploads';
import { fetchEvent } from './running-downloads';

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

const sentBy = (sender: string | undefined): string | undefined =>
  sender && `Sent by ${JSON.stringify(sender)}.`;

/** The frame logs refusals of access only. The owner also wants to know which files did not meet the limits. */
async function logRefusal(
  visit: Visit,
  file: { path: string; sender?: string },
  error: unknown,
): Promise<never> {
  if (isProblem(error, 'invalid', 'too-large', 'gone') && !error.storage)
    await recordOutcome(visit.services, {
      ...fetchEvent(visit, visit.found.share.path + file.path),
      action: 'visit.begin-upload',
      outcome: 'refused',
      detail: [`${error.code}: ${error.message}`, sentBy(file.sender)].filter(Boolean).join(' '),
    });
  throw error;
}

const onUpload = {
  auth: { share: { kinds: ['request'], continues: () => true } },
  needs: 'nothing',
} as const;

/** Every byte passes through the console: a presigned URL would name the key, and on some servers take other headers. */
export const uploadRequestRoutes = [
  route(
    {
      ...onUpload,
      method: 'post',
      path: '/s/{token}/uploads',
      summary: 'Begin to send a file to an upload request',
      action: 'visit.begin-upload',
      records: 'refusals',
      body: z.object({
        path: keySchema.describe('Its name, perhaps inside folders.'),
        size: uploadSizeSchema,
        sender: senderSchema.optional().describe('Required if the request asks for a name.'),
        wait: z
          .boolean()
          .optional()
          .describe('Answer 503, and not 413, while unfinished uploads hold the remaining room.'),
      }),
      reply: z.object({ id: z.string(), partSize: z.int() }),
      creates: true,
    },
    async (call) => {
      const {
        services,
        bucket,
        found: { share },
        body,
      } = call;
      try {
        requireOpen(share);
        if (share.upload?.askName && !body.sender)
          throw new Problem('invalid', 'This link asks for your name. Reload the page and enter it.');
        const contentType = contentTypeFor(body.path, undefined);
        return await beginReceivedFile(services, bucket, share.id, { ...body, contentType });
      } catch (error) {
        return logRefusal(call, body, error);
      }
    },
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
      await whileReceiving(db, upload.id, async () => {
        for (const part of await planParts(db, call.bucket, upload, [call.query]))
          await relayPart(call.bucket, upload, part, call.request);
      });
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
      const { db } = call.services;
      const { id, attributes } = await uploadOf(call);
      const { versionId, warning } = await whileReceiving(db, id, () =>
        completeReceivedFile(db, call.bucket, id),
      );
      const detail = [sentBy(decodeMetadata(attributes.metadata ?? {}).sender), warning]
        .filter(Boolean)
        .join(' ');
      call.audit.add({ versionId: versionId ?? undefined, detail: detail || undefined });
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
