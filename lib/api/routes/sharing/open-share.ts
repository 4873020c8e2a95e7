import { z } from 'zod';
import { route } from '@/lib/api/frame/route';
import { passwordCookie } from '@/lib/api/frame/share-visitor';
import { nameOf } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import { folderSchema, pageOf, pageQuery } from '@/lib/model/schemas/common';
import {
  type SharedFile,
  sharedFileSchema,
  sharedSchema,
  sharePasswordSchema,
} from '@/lib/model/schemas/share';
import { downloadsLeft, keyInside } from '@/lib/model/sharing/share-terms';
import { checkOneShare } from '@/lib/sharing/share-checks';
import { sharedFile } from '@/lib/sharing/shared-file';
import { listShared } from '@/lib/sharing/shared-listing';
import type { Bucket } from '@/lib/storage/connection/connection';
import { onConsoleClock, storageClock } from '@/lib/storage/connection/storage-clock';
import type { ObjectState } from '@/lib/storage/read/object-state';
import { hasPassCookie, requireOpenOrCounted } from './pass-cookie';

async function describe(bucket: Bucket, { key, size, lastModified }: ObjectState): Promise<SharedFile> {
  const clock = await storageClock(bucket);
  return { name: nameOf(key), size, lastModified: clock.fromStorage(lastModified.toISOString()) };
}

const kinds = ['file', 'folder', 'request'] as const;

export const openShareRoutes = [
  route(
    {
      auth: { share: { kinds, continues: hasPassCookie } },
      needs: 'nothing',
      method: 'get',
      path: '/s/{token}',
      summary: 'What a share holds, for its recipient',
      action: 'visit.open',
      records: 'outcome',
      reply: sharedSchema,
    },
    async (call) => {
      const { bucket } = call;
      const { share, ownerName } = call.found;
      const { kind, at, expiresAt, note, upload } = share;
      await requireOpenOrCounted(call);
      return {
        kind,
        at,
        expiresAt,
        note,
        upload,
        name: kind === 'request' ? '' : nameOf(share.path) || share.bucket,
        sharedBy: ownerName,
        isSelection: share.selection !== null,
        file: kind === 'file' ? await describe(bucket, await sharedFile(bucket, call.found, '')) : undefined,
        // A file that is missing has been refused above.
        missingFiles: at ? (await checkOneShare(call.services, call.found)).share.missingFiles : 0,
        downloadsLeft: downloadsLeft(share),
      };
    },
  ),
  route(
    {
      auth: { share: { kinds, password: 'in-body' } },
      needs: 'nothing',
      method: 'post',
      path: '/s/{token}/unlock',
      summary: 'Trade a share’s password for a cookie',
      action: 'visit.unlock',
      records: 'outcome',
      body: z.object({ password: sharePasswordSchema }),
    },
    (call) => call.setCookies([passwordCookie(call)]),
  ),
  route(
    {
      auth: { share: { kinds: ['folder'], continues: hasPassCookie } },
      needs: 'nothing',
      method: 'get',
      path: '/s/{token}/entries',
      summary: 'List a folder inside a shared folder',
      action: 'visit.list',
      query: z.object({ path: folderSchema.default(''), ...pageQuery }),
      reply: pageOf(
        sharedFileSchema.partial().extend({ path: z.string().describe('A folder’s path ends in a slash.') }),
      ),
    },
    async (call) => {
      const {
        bucket,
        services: { keyring },
        query,
        found: { share },
      } = call;
      await requireOpenOrCounted(call);
      const prefix = keyInside(share.path, query.path);
      // A storage cursor can point at any key, so only cursors that were issued for this folder are passed back to
      // storage.
      const purpose = { id: share.id, prefix };
      const given =
        query.cursor && keyring.unseal<typeof purpose & { cursor: string }>('share cursor', query.cursor);
      if (query.cursor && !(given && given.id === share.id && given.prefix === prefix))
        throw new Problem('invalid', 'This cursor does not belong to this list. Start again without it.');
      const page = await listShared(bucket, share, prefix, {
        limit: query.limit,
        cursor: given ? given.cursor : undefined,
      });
      const clock = await storageClock(bucket);
      return {
        entries: page.entries
          .map((entry) => onConsoleClock(clock, entry))
          .map(({ key, size, lastModified }) => ({
            path: key.slice(share.path.length),
            name: nameOf(key),
            size,
            lastModified,
          })),
        cursor: page.cursor && keyring.seal('share cursor', { ...purpose, cursor: page.cursor }),
      };
    },
  ),
];
