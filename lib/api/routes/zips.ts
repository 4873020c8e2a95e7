import { z } from 'zod';
import { whyForbidden } from '@/lib/model/access';
import { refuseIf } from '@/lib/model/problem';
import { folderSchema, selectionFields, timeSchema } from '@/lib/model/schemas/common';
import { planZip, readZipPlan, zipEntries } from '@/lib/storage/transfer/zip-plan';
import { zipStream } from '@/lib/storage/transfer/zip-stream';
import { attachmentHeaders } from '../frame/content-reply';
import { bucketPath, type Finder, type FoundInBucket, route } from '../frame/route';
import { withTransfer } from '../frame/transfer';

const findZip: Finder<FoundInBucket & { name: string }> = async ({ db }, { params }) => {
  const { connection, bucket, prefix, owner_id: ownerId, name } = await readZipPlan(db, params.id ?? '');
  return { name, ownerId, place: { connection, bucket, path: prefix } };
};

export const zipRoutes = [
  route(
    {
      method: 'post',
      path: `${bucketPath}/archives`,
      summary:
        'Plan a ZIP of a folder, or of some of the objects and folders in it. It pins the versions that are current now',
      needs: 'object:read',
      on: 'body.prefix',
      action: 'archive.plan',
      records: 'refusals',
      manyKeys: true,
      body: z.object({
        prefix: folderSchema,
        ...selectionFields,
        at: timeSchema.optional().describe('As it was at this time.'),
      }),
      reply: z.object({
        id: z.string(),
        name: z.string(),
        files: z.int(),
        bytes: z.number(),
        renamed: z
          .int()
          .describe('How many keys get another name, because they cannot be paths as they are.'),
        renames: z
          .array(z.object({ from: z.string(), to: z.string() }))
          .describe('The first 200 of those keys, each with its name in the ZIP.'),
        warning: z.string().optional().describe('What storage may have left out of its listing.'),
      }),
      creates: true,
    },
    ({ services, bucket, params, body, caller, requireForKeys }) => {
      requireForKeys('object:read', [...(body.keys ?? []), ...(body.folders ?? [])]);
      return planZip(services.db, bucket, caller.id, body, (path) => {
        const reason = whyForbidden(caller.access, 'object:read', { ...params, path });
        refuseIf('forbidden', reason && `${JSON.stringify(path)} cannot go into the ZIP. ${reason}`);
      });
    },
  ),
  route(
    {
      method: 'get',
      path: '/archives/{id}',
      summary: 'Stream a planned ZIP, for up to a day. If an object cannot be read, the connection is cut',
      needs: 'object:read',
      on: 'found',
      action: 'archive.download',
      records: 'outcome',
      find: findZip,
      reply: 'bytes',
    },
    ({ services, bucket, params, found, request, audit }) => {
      const headers = attachmentHeaders(found.name, 'application/zip');
      if (request.method === 'HEAD') return new Response(null, { headers });
      return withTransfer(bucket.connection.zipSlots, { request }, (transfer) => {
        const zip = zipStream(bucket, zipEntries(services.db, params.id), transfer.signal);
        return new Response(transfer.body(audit.watchBody(zip)), { headers });
      });
    },
  ),
];
