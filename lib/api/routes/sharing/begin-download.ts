import { z } from 'zod';
import { contentReply, dispositionFor, redirect } from '@/lib/api/frame/content-reply';
import { outsiderReaches } from '@/lib/api/frame/direct-path';
import { route } from '@/lib/api/frame/route';
import { requireOpen, type Visit } from '@/lib/api/frame/share-visitor';
import { withTransfer } from '@/lib/api/frame/transfer';
import { clientOf } from '@/lib/auth/rate-limits';
import { flagSchema, prefixSchema } from '@/lib/model/schemas/common';
import { objectDetailsSchema } from '@/lib/model/schemas/object';
import {
  canRestart,
  countDownload,
  type DownloadPass,
  findPass,
  issuePass,
} from '@/lib/sharing/download-passes';
import { sharedFile, sharedKey } from '@/lib/sharing/shared-file';
import type { Bucket } from '@/lib/storage/connection/connection';
import type { ObjectState } from '@/lib/storage/read/object-state';
import { downloadsFromStorage, presignGet } from '@/lib/storage/transfer/presign';
import { AttemptReport, attemptSchema } from './attempt-report';
import { passCookie, rememberedPasses } from './pass-cookie';
import { downloadZip } from './send-zip';

const presignedSeconds = 60;

const passUrl = ({ baseUrl, found }: Visit, { id }: DownloadPass): string =>
  `${baseUrl}/api/v1/s/${found.token}/file?pass=${id}`;

type Call = Visit & { setCookies(cookies: string[]): void };

async function passFor(
  call: Call,
  { key, versionId, etag, size }: ObjectState,
  viewing: boolean,
): Promise<DownloadPass> {
  const { services, request, found } = call;
  const pass = await issuePass(services.db, {
    share_id: found.share.id,
    object_key: key,
    version_id: versionId,
    etag,
    size,
    address: clientOf(request.headers),
    for_viewing: viewing ? 1 : 0,
    // On a limited share, a preview pays for looking at the file and for saving it.
    copies: viewing && found.share.maxDownloads !== null ? 2 : 1,
    password_hash: found.passwordHash,
  });
  if (found.share.maxDownloads !== null) call.setCookies([passCookie(call, pass)]);
  return pass;
}

/** Refuses while the relay has no room for this visitor, so that no download is counted only to be turned away. */
function requireFreeSlot({ request, found }: Visit, { connection }: Bucket): Promise<void> {
  return withTransfer(connection.fileSlots, { request, link: found.share.id }, (transfer) => transfer.end());
}

/** Counts one download, and sends it on to storage or to the relay. */
async function downloadFile(
  visit: Call,
  bucket: Bucket,
  path: string,
  attempt: AttemptReport,
  raw: boolean,
): Promise<Response> {
  const {
    services: { db },
    request,
    found,
    audit,
  } = visit;
  const { share } = found;
  const key = sharedKey(found, path);
  audit.add({ key });
  const toRelay = (pass: DownloadPass): Response =>
    redirect(
      `${passUrl(visit, pass)}&download=true${raw ? '&raw=true' : ''}${attempt.id ? `&attempt=${attempt.id}` : ''}`,
    );
  // A tool such as curl resumes at the link itself, and not at the address that it was sent on to.
  const resuming = /^bytes=(-|0*[1-9])/.test(request.headers.get('range') ?? '');
  const earlier =
    resuming && (await findPass(db, found, { object_key: key, address: clientOf(request.headers) }));
  if (earlier) return (audit.add({ detail: 'Resumed.' }), toRelay(earlier));
  const passes = (await rememberedPasses(visit)).filter(
    (pass) => pass.object_key === key && canRestart(pass),
  );
  requireOpen(share, passes.length > 0);

  const state = await sharedFile(bucket, found, path);
  audit.add({ versionId: state.versionId ?? undefined });
  // A preview or an unfinished download of this very version has been counted already.
  const counted = passes.find(({ etag, version_id: id }) => etag === state.etag && id === state.versionId);
  if (counted) return (audit.add({ detail: 'Already counted.' }), toRelay(counted));
  requireOpen(share);
  if (request.method === 'HEAD')
    return (audit.add({ detail: 'Headers only.' }), contentReply(bucket, state, request, { download: true }));
  const limited = share.maxDownloads !== null;
  const media = /^(audio|video)\//.test(state.headers.contentType ?? '');
  // Storage can neither count a presigned download nor end it when the password changes.
  const relayed =
    limited ||
    share.hasPassword ||
    media ||
    !downloadsFromStorage(state) ||
    !outsiderReaches(bucket, visit.baseUrl);
  if (limited) await requireFreeSlot(visit, bucket);
  if (limited || !resuming) await countDownload(db, share.id);
  if (relayed) return toRelay(await passFor(visit, state, false));
  const version = { key, versionId: state.versionId ?? undefined };
  const url = await presignGet(bucket, version, dispositionFor(key, 'attachment'), presignedSeconds);
  await attempt.end();
  return redirect(url);
}

const pathSchema = prefixSchema.default('').describe('Inside a shared folder.');

/** The first request of a download. The bytes of a file then come from storage, or from the route in send-file.ts. */
export const downloadShared = route(
  {
    method: 'get',
    path: '/s/{token}/download',
    summary:
      'Download a shared file, or a folder as a ZIP. It also answers at the share’s URL with /download added',
    auth: {
      share: {
        kinds: ['file', 'folder'],
        // The handler refuses these itself: a range that resumes nothing, and an attempt, whose refusal it records.
        continues: ({ headers, url }: Request) =>
          headers.has('range') || new URL(url).searchParams.has('attempt'),
        redirectsLinkPreviews: true,
      },
    },
    needs: 'nothing',
    action: 'visit.download',
    records: 'outcome',
    query: z.object({
      path: pathSchema,
      attempt: attemptSchema,
      raw: flagSchema.describe('Saves a file’s stored bytes, without decoding.'),
    }),
    reply: 'bytes',
  },
  (call) => {
    const { found, bucket, query } = call;
    const zipped = found.share.kind === 'folder' && /(^|\/)$/.test(query.path);
    const attempt = new AttemptReport(call, query.attempt);
    return attempt.watch(() =>
      zipped
        ? downloadZip(call, bucket, query.path, attempt)
        : downloadFile(call, bucket, query.path, attempt, query.raw),
    );
  },
);

export const previewShared = route(
  {
    method: 'post',
    path: '/s/{token}/view',
    summary:
      'An address at which a shared file can be previewed and played. On a limited share this takes one download',
    auth: { share: { kinds: ['file', 'folder'] } },
    needs: 'nothing',
    action: 'visit.view',
    records: 'outcome',
    body: z.object({ path: pathSchema }),
    reply: objectDetailsSchema
      .pick({ size: true, revision: true, headers: true })
      .extend({ url: z.string() }),
  },
  async (call) => {
    const { services, bucket, found, body, audit } = call;
    const state = await sharedFile(bucket, found, body.path);
    audit.add({ key: state.key, versionId: state.versionId ?? undefined });
    if (found.share.maxDownloads !== null) {
      await requireFreeSlot(call, bucket);
      await countDownload(services.db, found.share.id);
    }
    const { contentType, contentEncoding } = state.headers;
    const url = passUrl(call, await passFor(call, state, true));
    return { size: state.size, revision: state.revision, headers: { contentType, contentEncoding }, url };
  },
);
