import { z } from 'zod';
import { route } from '@/lib/api/frame/route';
import { searchAudit } from '@/lib/audit/audit-search';
import { auditEntrySchema } from '@/lib/model/schemas/audit';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { unfinishedUploadSchema } from '@/lib/model/schemas/share';
import { cancelReceivedFile, unfinishedUploads } from '@/lib/sharing/received-files';
import { visitorOf } from '@/lib/sharing/shares';
import { noSuchUpload } from '@/lib/storage/transfer/uploads';
import { ownShareWithAccess } from './owned-share';

export const shareActivityRoutes = [
  route(
    {
      ...ownShareWithAccess,
      method: 'get',
      path: '/shares/{id}/log',
      summary: 'Who has opened, downloaded or sent what, newest first',
      action: 'share.read-log',
      query: z.object(pageQuery),
      reply: pageOf(auditEntrySchema),
    },
    ({ services, found, query }) =>
      searchAudit(services.db, { ...query, exactActor: visitorOf(found.share) }),
  ),
  route(
    {
      ...ownShareWithAccess,
      method: 'get',
      path: '/shares/{id}/uploads',
      summary: 'The unfinished uploads of an upload request',
      action: 'share.list-uploads',
      reply: z.object({ entries: z.array(unfinishedUploadSchema) }),
    },
    async ({ services, found }) => ({ entries: await unfinishedUploads(services.db, found.share.id) }),
  ),
  route(
    {
      ...ownShareWithAccess,
      method: 'delete',
      path: '/shares/{id}/uploads/{uploadId}',
      summary: 'Cancel an unfinished upload of an upload request',
      action: 'share.cancel-upload',
    },
    async ({ services: { db, connections }, found: { share }, params, audit }) => {
      const upload = (await unfinishedUploads(db, share.id)).find(({ id }) => id === params.uploadId);
      if (!upload) throw noSuchUpload();
      audit.add({ key: upload.key });
      await cancelReceivedFile(db, await connections.bucket(share), upload.id);
    },
  ),
];
