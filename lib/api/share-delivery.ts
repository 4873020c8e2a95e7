import { hasDotSegment } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import { keyInside } from '@/lib/model/share-terms';
import { archiveEntries, dropArchive, planArchive } from '@/lib/storage/archive-plan';
import { archiveStream } from '@/lib/storage/archive-stream';
import type { Bucket } from '@/lib/storage/connection';
import { objectAt } from '@/lib/storage/current-objects';
import { findState, type ObjectState } from '@/lib/storage/object-state';
import { presignGet } from '@/lib/storage/presign';
import { whyNeedsThaw } from '@/lib/storage/thaw';
import { clientOf } from '@/lib/team/rate-limits';
import { countDownload, findTicket, issueTicket, markFetched, type Ticket } from '@/lib/team/share-downloads';
import { type ShareRecord, visitorOf } from '@/lib/team/shares';
import { attachmentHeaders, contentReply, dispositionFor } from './content-reply';
import { outsiderReaches } from './direct-path';
import { demandOpen, type Visit } from './share-visit';

const presignedSeconds = 60;

export const redirect = (location: string): Response =>
  new Response(null, { status: 302, headers: { location, 'cache-control': 'no-store' } });

function keyOf({ share }: ShareRecord, path: string): string {
  if (share.kind === 'folder') return keyInside(share.path, path);
  if (path !== '') throw new Problem('invalid', 'This link is to one file, so it takes no path.');
  return share.path;
}

const notThere = (): Problem => new Problem('not-found', 'This file is not there any more.');

/** The one version that a share gives for a path. A recipient never names a version. */
export async function sharedFile(bucket: Bucket, record: ShareRecord, path: string): Promise<ObjectState> {
  const { at, versionId } = record.share;
  const key = keyOf(record, path);
  const past = at && key !== '' ? await objectAt(bucket, key, Date.parse(at)) : undefined;
  if (key === '' || (at && !past)) throw notThere();
  const state = await findState(bucket, { key, versionId: past?.versionId ?? versionId ?? undefined });
  if (!state || state.etag !== (record.etag ?? state.etag)) throw notThere();
  if (state.needsCustomerKey || whyNeedsThaw(state))
    throw new Problem(
      'conflict',
      'This file is archived or encrypted, and cannot be read through a link. Tell whoever sent it to you.',
    );
  return state;
}

export const ticketUrl = ({ baseUrl, found }: Visit, { id }: Ticket): string =>
  `${baseUrl}/api/v1/s/${found.token}/file?pass=${id}`;

export function ticketFor(
  { runtime, request, found }: Visit,
  { key, versionId, etag }: ObjectState,
  viewing: boolean,
): Promise<Ticket> {
  return issueTicket(runtime.db, {
    share_id: found.share.id,
    object_key: key,
    version_id: versionId,
    etag,
    address: clientOf(request.headers),
    for_viewing: viewing ? 1 : 0,
  });
}

/** Counts one download, and sends it on to storage or to the relay. */
export async function downloadFile(visit: Visit, bucket: Bucket, path: string): Promise<Response> {
  const {
    runtime: { db },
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
    resuming && (await findTicket(db, share.id, { object_key: key, address: clientOf(request.headers) }));
  if (earlier) return (note({ detail: 'Resumed.' }), redirect(`${ticketUrl(visit, earlier)}&download=true`));
  demandOpen(share);

  const state = await sharedFile(bucket, found, path);
  note({ versionId: state.versionId ?? undefined });
  if (request.method === 'HEAD')
    return (note({ detail: 'Headers only.' }), contentReply(bucket, state, request, { download: true }));
  const limited = share.maxDownloads !== null;
  if (limited || !resuming) await countDownload(db, share.id);
  const media = /^(audio|video)\//.test(state.headers.contentType ?? '');
  return redirect(
    limited || media || hasDotSegment(key) || !outsiderReaches(bucket, visit.baseUrl)
      ? `${ticketUrl(visit, await ticketFor(visit, state, false))}&download=true`
      : await presignGet(
          bucket,
          { key, versionId: state.versionId ?? undefined },
          dispositionFor(key, 'attachment'),
          presignedSeconds,
        ),
  );
}

/** Ranges are free for as long as the ticket lives. Saving the whole file a second time is a second download. */
export async function relayFile(
  visit: Visit,
  bucket: Bucket,
  query: { pass: string; download: boolean; raw: boolean },
): Promise<Response> {
  const {
    runtime: { db },
    request,
    found: { share },
  } = visit;
  const ticket = await findTicket(db, share.id, { id: query.pass });
  if (!ticket) throw new Problem('gone', 'This download has lapsed. Open the link again.');
  const state = await findState(bucket, {
    key: ticket.object_key,
    versionId: ticket.version_id ?? undefined,
  });
  if (state?.etag !== ticket.etag) throw notThere();
  const viewing = ticket.for_viewing && !query.download && ticket.address === clientOf(request.headers);
  const reply = await contentReply(bucket, state, request, query);
  if (reply.status === 200 && reply.body && !viewing && !(await markFetched(db, ticket))) {
    await countDownload(db, share.id).catch(async (error: unknown) => {
      await reply.body?.cancel();
      throw error;
    });
  }
  return reply;
}

export async function downloadZip(visit: Visit, bucket: Bucket, path: string): Promise<Response> {
  const {
    runtime: { db },
    request,
    found: { share },
    note,
  } = visit;
  demandOpen(share);
  const prefix = keyInside(share.path, path);
  note({ key: prefix, detail: 'As a ZIP.' });
  if (request.method === 'HEAD')
    return new Response(null, { headers: attachmentHeaders('download.zip', 'application/zip') });
  const plan = await planArchive(db, bucket, visitorOf(share), { prefix, at: share.at ?? undefined }, (key) =>
    keyInside(share.path, key.slice(share.path.length)),
  );
  await countDownload(db, share.id).catch(async (error: unknown) => {
    await dropArchive(db, plan.id);
    throw error;
  });
  const entries = async function* (): ReturnType<typeof archiveEntries> {
    try {
      yield* archiveEntries(db, plan.id);
    } finally {
      await dropArchive(db, plan.id);
    }
  };
  return new Response(archiveStream(bucket, entries(), request.signal), {
    headers: attachmentHeaders(plan.name, 'application/zip'),
  });
}
