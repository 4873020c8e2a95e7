import { clientOf } from '@/lib/auth/rate-limits';
import { hasDotSegment } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import { keyInside } from '@/lib/model/share-terms';
import { countDownload, findTicket, issueTicket, type Ticket } from '@/lib/sharing/download-passes';
import { SharedHistory } from '@/lib/sharing/shared-history';
import type { ShareRecord } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import { whyNeedsArchiveRestore } from '@/lib/storage/object/archive-restore';
import { findState, type ObjectState } from '@/lib/storage/read/object-state';
import { presignGet } from '@/lib/storage/transfer/presign';
import { contentReply, dispositionFor } from '@/lib/api/frame/content-reply';
import { outsiderReaches } from '@/lib/api/frame/direct-path';
import { withTransfer } from '@/lib/api/frame/transfer';
import { demandOpen, type Visit } from '@/lib/api/frame/share-visitor';

const presignedSeconds = 60;

export const redirect = (location: string): Response =>
  new Response(null, { status: 302, headers: { location, 'cache-control': 'no-store' } });

function keyOf({ share }: ShareRecord, path: string): string {
  if (share.kind === 'folder') return keyInside(share.path, path);
  if (path !== '') throw new Problem('invalid', 'This link is to one file, so it takes no path.');
  return share.path;
}

export const notThere = (): Problem => new Problem('not-found', 'This file is not there any more.');

async function findShared(
  bucket: Bucket,
  { share, etag }: ShareRecord,
  key: string,
): Promise<ObjectState | 'erased' | undefined> {
  const history = await SharedHistory.open(bucket, share);
  if (history) return history.stateOf(key);
  const state = await findState(bucket, { key, versionId: share.versionId ?? undefined });
  if (state && state.etag === (etag ?? state.etag)) return state;
  return share.versionId === null ? undefined : 'erased';
}

/** The one version that a share gives for a path. A recipient never names a version. */
export async function sharedFile(bucket: Bucket, record: ShareRecord, path: string): Promise<ObjectState> {
  const key = keyOf(record, path);
  const state = key === '' ? undefined : await findShared(bucket, record, key);
  if (!state) throw notThere();
  if (state === 'erased')
    throw new Problem(
      'not-found',
      'This link is incomplete. The shared version of this file has been permanently deleted. Ask whoever sent you the link for a new one.',
    );
  if (state.needsCustomerKey || whyNeedsArchiveRestore(state))
    throw new Problem(
      'conflict',
      'This file is archived or encrypted, and cannot be read through a link. Tell whoever sent it to you.',
    );
  return state;
}

export const ticketUrl = ({ baseUrl, found }: Visit, { id }: Ticket): string =>
  `${baseUrl}/api/v1/s/${found.token}/file?pass=${id}`;

export function ticketFor(
  { services, request, found }: Visit,
  { key, versionId, etag }: ObjectState,
  viewing: boolean,
): Promise<Ticket> {
  return issueTicket(services.db, {
    share_id: found.share.id,
    object_key: key,
    version_id: versionId,
    etag,
    address: clientOf(request.headers),
    for_viewing: viewing ? 1 : 0,
    // On a limited share, a preview pays for looking at the file and for saving it.
    copies: viewing && found.share.maxDownloads !== null ? 2 : 1,
    password_hash: found.passwordHash,
  });
}

/** Refuses while the relay has no room for this visitor, so that no download is counted only to be turned away. */
export function demandRoom({ request, found }: Visit, { connection }: Bucket): Promise<void> {
  return withTransfer(connection.fileSlots, { request, link: found.share.id }, (transfer) => transfer.end());
}

/** Counts one download, and sends it on to storage or to the relay. */
export async function downloadFile(visit: Visit, bucket: Bucket, path: string): Promise<Response> {
  const {
    services: { db },
    request,
    found,
    note,
  } = visit;
  const { share } = found;
  const key = keyOf(found, path);
  note({ key });
  // A tool such as curl resumes at the link itself, and not at the address that it was sent on to.
  const resuming = /^bytes=(-|0*[1-9])/.test(request.headers.get('range') ?? '');
  const earlier =
    resuming && (await findTicket(db, found, { object_key: key, address: clientOf(request.headers) }));
  if (earlier) return (note({ detail: 'Resumed.' }), redirect(`${ticketUrl(visit, earlier)}&download=true`));
  demandOpen(share);

  const state = await sharedFile(bucket, found, path);
  note({ versionId: state.versionId ?? undefined });
  if (request.method === 'HEAD')
    return (note({ detail: 'Headers only.' }), contentReply(bucket, state, request, { download: true }));
  const limited = share.maxDownloads !== null;
  const media = /^(audio|video)\//.test(state.headers.contentType ?? '');
  // Storage can neither count a presigned download nor end it when the password changes.
  const relayed =
    limited || share.hasPassword || media || hasDotSegment(key) || !outsiderReaches(bucket, visit.baseUrl);
  if (limited) await demandRoom(visit, bucket);
  if (limited || !resuming) await countDownload(db, share.id);
  return redirect(
    relayed
      ? `${ticketUrl(visit, await ticketFor(visit, state, false))}&download=true`
      : await presignGet(
          bucket,
          { key, versionId: state.versionId ?? undefined },
          dispositionFor(key, 'attachment'),
          presignedSeconds,
        ),
  );
}
