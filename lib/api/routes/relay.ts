import { z } from 'zod';
import type { ObjectRef } from '@/lib/model/schemas/object';
import { readState } from '@/lib/storage/read/object-state';
import type { PlannedPart } from '@/lib/storage/transfer/upload-parts';
import { checkCustomerKey, type Upload } from '@/lib/storage/transfer/uploads';
import { contentReply } from '../frame/content-reply';
import { withCustomerKey } from '../frame/customer-key';
import { relayPart } from '../frame/relay-part';
import { readRelayToken } from '../frame/relay-token';
import { type Finder, type FoundInBucket, route } from '../frame/route';
import { findUpload } from './uploads';

const query = z.object({ ticket: z.string().min(1) });

const findDownload: Finder<FoundInBucket & { ref: ObjectRef }> = async (services, request) => {
  const { connection, bucket, key, versionId, callerId } = readRelayToken(
    services,
    'download',
    request.query.ticket,
  );
  return { ref: { key, versionId }, place: { connection, bucket, path: key }, onBehalfOf: callerId };
};

const findPart: Finder<FoundInBucket & { upload: Upload; part: PlannedPart }> = async (services, request) => {
  const { uploadId, number, size, md5, callerId } = readRelayToken(services, 'part', request.query.ticket);
  const found = await findUpload(services, { params: { id: uploadId }, query: {} });
  return { ...found, part: { number, size, md5 }, onBehalfOf: callerId };
};

export const relayRoutes = [
  route(
    {
      method: 'get',
      path: '/relay/download',
      summary: 'A download link that passes through the console, as given out by presign',
      needs: 'object:share',
      on: 'found',
      auth: 'relay-token',
      action: 'relay.download',
      records: 'outcome',
      find: findDownload,
      query,
      reply: 'bytes',
    },
    async ({ bucket, found, query, request, audit }) => {
      const state = await readState(bucket, found.ref);
      audit.add({ versionId: state.versionId ?? undefined });
      return contentReply(bucket, state, request, { download: true, link: query.ticket });
    },
  ),
  route(
    {
      method: 'put',
      path: '/relay/part',
      summary: 'A part of an upload that passes through the console, as given out by the parts route',
      needs: 'object:write',
      on: 'found',
      auth: 'relay-token',
      action: 'relay.part',
      records: 'refusals',
      find: findPart,
      query: query.extend({ partNumber: z.string().optional().describe('For information only.') }),
      body: 'bytes',
      reply: z.object({ number: z.int(), size: z.int() }),
    },
    async ({ bucket: plain, found: { upload, part }, request }) => {
      const bucket = withCustomerKey(plain, request);
      checkCustomerKey(bucket, upload);
      return relayPart(bucket, upload, part, request);
    },
  ),
];
