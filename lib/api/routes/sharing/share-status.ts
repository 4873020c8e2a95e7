import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { route } from '@/lib/api/frame/route';
import { nameOf } from '@/lib/model/keys';
import { isPreviewable, sniffedBytes } from '@/lib/model/objects/previewable';
import { contentCoding } from '@/lib/model/objects/serving';
import { prefixSchema } from '@/lib/model/schemas/common';
import { shareStatusSchema } from '@/lib/model/schemas/share';
import { downloadsLeft } from '@/lib/model/sharing/share-terms';
import { findAttempt } from '@/lib/sharing/download-attempts';
import { sharedFile } from '@/lib/sharing/shared-file';
import { readContent } from '@/lib/storage/read/read-content';
import { attemptSchema } from './attempt-report';
import { countedDownloads, hasPassCookie, requireOpenOrCounted } from './pass-cookie';

export const shareStatusRoutes = [
  route(
    {
      method: 'get',
      path: '/s/{token}/status',
      summary: 'How many downloads are left, and how one download is going',
      auth: { share: { kinds: ['file', 'folder'], continues: () => true } },
      needs: 'nothing',
      action: 'visit.read-status',
      query: z.object({ attempt: attemptSchema }),
      reply: shareStatusSchema,
    },
    async (call) => {
      const { services, found, query } = call;
      return {
        downloadsLeft: downloadsLeft(found.share),
        counted: await countedDownloads(call),
        attempt: query.attempt ? await findAttempt(services.db, found.share.id, query.attempt) : undefined,
      };
    },
  ),
  route(
    {
      method: 'get',
      path: '/s/{token}/previewable',
      summary: 'Whether a shared file can be previewed. Asking does not count as a download',
      auth: { share: { kinds: ['file', 'folder'], continues: hasPassCookie } },
      needs: 'nothing',
      action: 'visit.check-preview',
      query: z.object({ path: prefixSchema.default('').describe('Inside a shared folder.') }),
      reply: z.object({ previewable: z.boolean() }),
    },
    async (call) => {
      const { bucket, found, query } = call;
      await requireOpenOrCounted(call);
      const state = await sharedFile(bucket, found, query.path);
      if (state.size === 0 || contentCoding(state.headers)) return { previewable: state.size > 0 };
      const { body } = await readContent(bucket, state, { range: `bytes=0-${sniffedBytes - 1}` });
      return { previewable: isPreviewable(nameOf(state.key), await buffer(body)) };
    },
  ),
];
