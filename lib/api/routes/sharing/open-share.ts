import { z } from 'zod';
import { nameOf } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import { flagSchema, folderSchema, pageOf, pageQuery, prefixSchema } from '@/lib/model/schemas/common';
import { objectDetailsSchema } from '@/lib/model/schemas/object';
import {
  type SharedFile,
  sharedFileSchema,
  sharedSchema,
  sharePasswordSchema,
} from '@/lib/model/schemas/share';
import { keyInside } from '@/lib/model/share-terms';
import { checkOneShare } from '@/lib/sharing/share-checks';
import { countDownload } from '@/lib/sharing/download-passes';
import { SharedHistory } from '@/lib/sharing/shared-history';
import type { Bucket } from '@/lib/storage/connection/connection';
import { onConsoleClock, storageClock } from '@/lib/storage/connection/storage-clock';
import { listFolder } from '@/lib/storage/read/folder-listing';
import type { ObjectState } from '@/lib/storage/read/object-state';
import { route } from '@/lib/api/frame/route';
import { demandRoom, downloadFile, redirect, sharedFile, ticketFor, ticketUrl } from './begin-download';
import { relayFile } from './send-file';
import {
  checkPassword,
  demandOpen,
  forVisitors,
  passwordCookie,
  visiting,
} from '@/lib/api/frame/share-visitor';
import { downloadZip } from './send-zip';

const path = prefixSchema.default('').describe('Inside a shared folder.');

async function describe(bucket: Bucket, { key, size, lastModified }: ObjectState): Promise<SharedFile> {
  const clock = await storageClock(bucket);
  return { name: nameOf(key), size, lastModified: clock.fromStorage(lastModified.toISOString()) };
}

/** What chat apps, mail filters and search engines call themselves. */
const previewers =
  /bot[/ ;-]|bot$|crawler|spider|preview|facebookexternalhit|^whatsapp|embedly|iframely|synapse|mastodon/i;

export const downloadShared = route(
  {
    ...forVisitors,
    method: 'get',
    path: '/s/{token}/download',
    summary:
      'Download a shared file, or a folder as a ZIP. It also answers at the share’s URL with /download added',
    action: 'visit.download',
    records: 'outcome',
    query: z.object({ path }),
    reply: 'bytes',
  },
  (call) => {
    const { request, baseUrl, found, query, note } = call;
    const fromPage = request.headers.get('sec-fetch-site') === 'same-origin';
    if (!fromPage && previewers.test(request.headers.get('user-agent') ?? '')) {
      note({ detail: 'A link preview, sent to the page.' });
      return redirect(`${baseUrl}/s/${found.token}`);
    }
    const zipped = found.share.kind === 'folder' && /(^|\/)$/.test(query.path);
    const terms = { kinds: ['file' as const, 'folder' as const], begun: request.headers.has('range') };
    return visiting(call, terms, (bucket) => (zipped ? downloadZip : downloadFile)(call, bucket, query.path));
  },
);

export const shareVisitRoutes = [
  route(
    {
      ...forVisitors,
      method: 'get',
      path: '/s/{token}',
      summary: 'What a share holds, for its recipient',
      action: 'visit.open',
      records: 'outcome',
      reply: sharedSchema,
    },
    (call) =>
      visiting(call, {}, async (bucket) => {
        const { kind, at, expiresAt, note, upload, maxDownloads, downloads, ...share } = call.found.share;
        return {
          kind,
          at,
          expiresAt,
          note,
          upload,
          name: kind === 'request' ? '' : nameOf(share.path) || share.bucket,
          file:
            kind === 'file' ? await describe(bucket, await sharedFile(bucket, call.found, '')) : undefined,
          // A file that is missing has been refused above.
          missingFiles: at ? (await checkOneShare(call.services, call.found)).share.missingFiles : 0,
          downloadsLeft: maxDownloads === null ? null : maxDownloads - downloads,
        };
      }),
  ),
  route(
    {
      ...forVisitors,
      method: 'post',
      path: '/s/{token}/unlock',
      summary: 'Trade a share’s password for a cookie',
      action: 'visit.unlock',
      records: 'outcome',
      body: z.object({ password: sharePasswordSchema }),
    },
    async (call) => {
      demandOpen(call.found.share);
      await checkPassword(call, call.body.password);
      call.setCookies([passwordCookie(call)]);
    },
  ),
  route(
    {
      ...forVisitors,
      method: 'get',
      path: '/s/{token}/entries',
      summary: 'List a folder inside a shared folder',
      action: 'visit.list',
      query: z.object({ path: folderSchema.default(''), ...pageQuery }),
      reply: pageOf(
        sharedFileSchema.partial().extend({ path: z.string().describe('A folder’s ends in a slash.') }),
      ),
    },
    (call) =>
      visiting(call, { kinds: ['folder'] }, async (bucket) => {
        const {
          services: { keyring },
          query,
          found: { share },
        } = call;
        const prefix = keyInside(share.path, query.path);
        // Storage's cursors name a place, so only those that were given out for this very folder go back to it.
        const purpose = { id: share.id, prefix };
        const given =
          query.cursor && keyring.unseal<typeof purpose & { cursor: string }>('share cursor', query.cursor);
        if (query.cursor && !(given && given.id === share.id && given.prefix === prefix))
          throw new Problem(
            'invalid',
            'The cursor is not one that this list gave out. Start again without it.',
          );
        const history = await SharedHistory.open(bucket, share);
        const page = await listFolder(bucket, {
          prefix,
          at: history?.at,
          deleted: false,
          limit: query.limit,
          cursor: given ? given.cursor : undefined,
        });
        const clock = await storageClock(bucket);
        return {
          entries: ((await history?.sharedEntries(page.entries)) ?? page.entries)
            .filter(({ key }) => key.startsWith(prefix) && key !== prefix)
            .map((entry) => onConsoleClock(clock, entry))
            .map(({ key, size, lastModified }) => ({
              path: key.slice(share.path.length),
              name: nameOf(key),
              size,
              lastModified,
            })),
          cursor: page.cursor && keyring.seal('share cursor', { ...purpose, cursor: page.cursor }),
        };
      }),
  ),
  downloadShared,
  route(
    {
      ...forVisitors,
      method: 'post',
      path: '/s/{token}/view',
      summary:
        'An address at which a shared file can be previewed and played. On a limited share this takes one download',
      action: 'visit.view',
      records: 'outcome',
      body: z.object({ path }),
      reply: objectDetailsSchema
        .pick({ size: true, revision: true, headers: true })
        .extend({ url: z.string() }),
    },
    (call) =>
      visiting(call, { kinds: ['file', 'folder'] }, async (bucket) => {
        const { services, found, body, note } = call;
        const state = await sharedFile(bucket, found, body.path);
        note({ key: state.key, versionId: state.versionId ?? undefined });
        if (found.share.maxDownloads !== null) {
          await demandRoom(call, bucket);
          await countDownload(services.db, found.share.id);
        }
        const {
          size,
          revision,
          headers: { contentType, contentEncoding },
        } = state;
        return {
          size,
          revision,
          headers: { contentType, contentEncoding },
          url: ticketUrl(call, await ticketFor(call, state, true)),
        };
      }),
  ),
  route(
    {
      ...forVisitors,
      method: 'get',
      path: '/s/{token}/file',
      summary: 'The bytes of one download or preview, whole or by `Range`',
      action: 'visit.fetch',
      query: z.object({ pass: z.string().regex(/^\w{1,64}$/), download: flagSchema, raw: flagSchema }),
      reply: 'bytes',
    },
    (call) =>
      visiting(call, { begun: true, ticketed: true }, (bucket) => relayFile(call, bucket, call.query)),
  ),
];
