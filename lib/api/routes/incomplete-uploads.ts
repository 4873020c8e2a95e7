import { z } from 'zod';
import { callerById } from '@/lib/auth/callers';
import { keySchema, pageOf, pageQuery, prefixSchema } from '@/lib/model/schemas/common';
import { incompleteUploadSchema } from '@/lib/model/schemas/upload';
import { isVisitor } from '@/lib/sharing/shares';
import { storageClock } from '@/lib/storage/connection/storage-clock';
import { abortIncomplete, listIncomplete } from '@/lib/storage/transfer/incomplete-uploads';
import { bucketPath, route } from '../frame/route';

const path = `${bucketPath}/incomplete-uploads` as const;

export const incompleteUploadRoutes = [
  route(
    {
      method: 'get',
      path,
      summary: 'The multipart uploads that were begun and neither completed nor aborted, whoever began them',
      needs: 'upload:manage',
      on: 'query.prefix',
      action: 'upload.list-incomplete',
      query: z.object({ prefix: prefixSchema.default(''), ...pageQuery }),
      reply: pageOf(incompleteUploadSchema),
    },
    async ({ services, bucket, query }) => {
      const { entries, cursor } = await listIncomplete(services.db, bucket, query);
      const clock = await storageClock(bucket);
      const owners = new Map<string | undefined, string | undefined>();
      for (const { ownerId } of entries)
        if (ownerId && !owners.has(ownerId))
          owners.set(
            ownerId,
            (await callerById(services, ownerId))?.actor ?? (isVisitor(ownerId) ? ownerId : undefined),
          );
      return {
        entries: entries.map(({ ownerId, ...entry }) => ({
          ...entry,
          startedAt: clock.fromStorage(entry.startedAt),
          startedBy: owners.get(ownerId),
        })),
        cursor,
      };
    },
  ),
  route(
    {
      method: 'delete',
      path,
      summary: 'Abort a multipart upload, and permanently delete its parts',
      needs: 'upload:abort',
      on: 'query.key',
      action: 'upload.abort',
      query: z.object({
        key: keySchema,
        uploadId: z.string().regex(/^[!-~]{1,1024}$/, 'Give storage’s upload id.'),
      }),
    },
    ({ services, bucket, query }) => abortIncomplete(services.db, bucket, query),
  ),
];
