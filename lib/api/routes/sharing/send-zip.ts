import { attachmentHeaders } from '@/lib/api/frame/content-reply';
import { asProblem } from '@/lib/api/frame/problem-reply';
import { recordOutcome } from '@/lib/api/frame/request-audit';
import { requireOpen, type Visit } from '@/lib/api/frame/share-visitor';
import { type Chunks, type Transfer, withTransfer } from '@/lib/api/frame/transfer';
import { count } from '@/lib/model/count';
import { keyInside } from '@/lib/model/sharing/share-terms';
import { countDownload, returnDownload } from '@/lib/sharing/download-passes';
import { SharedHistory } from '@/lib/sharing/shared-history';
import { currentSharedObjects } from '@/lib/sharing/shared-listing';
import { visitorOf } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import { deleteZipPlan, planZip, zipEntries } from '@/lib/storage/transfer/zip-plan';
import { zipStream } from '@/lib/storage/transfer/zip-stream';
import type { AttemptReport } from './attempt-report';
import { fetchEvent, NoLongerShared, tieToShare } from './running-downloads';

function whyIncomplete(missing: number): string | undefined {
  if (missing === 0) return undefined;
  return `This download is incomplete. It lacks ${count(missing, 'file')}, because shared versions were permanently deleted. Tell whoever sent you the link.`;
}

/**
 * Logs how a counted ZIP ends. If it fails, the download is given back. If the visitor stops it, it is not, because
 * anyone could otherwise take all but the last bytes any number of times.
 */
function settledAtEnd(
  visit: Visit,
  transfer: Transfer,
  prefix: string,
  attempt: AttemptReport,
  zip: Chunks,
): Chunks {
  const { services, found } = visit;
  const event = { ...fetchEvent(visit, prefix), action: 'visit.download' as const };
  let isComplete = false;
  const settle = async (): Promise<void> => {
    const { failure } = transfer;
    const isReturned = failure && (await returnDownload(services.db, found.share.id));
    const problem = failure && asProblem(failure, services, event.requestId);
    const whyNot = problem
      ? `${problem.code}: ${problem.message} (The ZIP was ${isReturned ? 'not ' : ''}counted as a download.)`
      : 'The visitor stopped the ZIP before its end.';
    if (!(failure instanceof NoLongerShared))
      await recordOutcome(services, {
        ...event,
        ...(isComplete ? { outcome: 'ok', detail: 'As a ZIP.' } : { outcome: 'failed', detail: whyNot }),
      });
    await attempt.end(problem);
  };
  transfer.onEnd(() => {
    settle().catch((error: unknown) => services.log.error({ err: error }, 'ZIP download not settled'));
  });
  return (async function* () {
    yield* zip;
    isComplete = true;
  })();
}

export async function downloadZip(
  visit: Visit,
  bucket: Bucket,
  path: string,
  attempt: AttemptReport,
): Promise<Response> {
  const { services, request, found, audit } = visit;
  const { db, log } = services;
  const { share } = found;
  requireOpen(share);
  const prefix = keyInside(share.path, path);
  audit.add({ key: prefix, detail: 'As a ZIP.' });
  if (request.method === 'HEAD')
    return new Response(null, { headers: attachmentHeaders('download.zip', 'application/zip') });

  return withTransfer(bucket.connection.zipSlots, { request, link: share.id }, async (transfer) => {
    tieToShare(visit, transfer, prefix);
    const files = (await SharedHistory.open(bucket, share))?.filesUnder(prefix);
    const plan = await planZip(
      db,
      bucket,
      visitorOf(share),
      { prefix },
      (key) => {
        transfer.signal.throwIfAborted();
        keyInside(share.path, key.slice(share.path.length));
      },
      {
        objects: files?.objects ?? currentSharedObjects(bucket, share, prefix),
        whyIncomplete: async () => whyIncomplete((await files?.missing()) ?? 0),
      },
    );
    transfer.onEnd(() => {
      deleteZipPlan(db, plan.id).catch((error: unknown) => log.error({ err: error }, 'ZIP plan not removed'));
    });
    transfer.signal.throwIfAborted();
    await countDownload(db, share.id);
    audit.add({ outcome: 'started' });
    const zip = zipStream(bucket, zipEntries(db, plan.id), transfer.signal);
    return new Response(transfer.body(settledAtEnd(visit, transfer, prefix, attempt, zip)), {
      headers: attachmentHeaders(plan.name, 'application/zip'),
    });
  });
}
