import { attachmentHeaders } from '@/lib/api/frame/content-reply';
import { requireOpen, type Visit } from '@/lib/api/frame/share-visitor';
import { withTransfer } from '@/lib/api/frame/transfer';
import { count } from '@/lib/model/count';
import { keyInside } from '@/lib/model/share-terms';
import { countDownload } from '@/lib/sharing/download-passes';
import { SharedHistory } from '@/lib/sharing/shared-history';
import { visitorOf } from '@/lib/sharing/shares';
import type { Bucket } from '@/lib/storage/connection/connection';
import { deleteZipPlan, planZip, zipEntries } from '@/lib/storage/transfer/zip-plan';
import { zipStream } from '@/lib/storage/transfer/zip-stream';
import { tieToShare } from './running-downloads';

function whyIncomplete(missing: number): string | undefined {
  if (missing === 0) return undefined;
  return `This download is incomplete. It lacks ${count(missing, 'file')}, because shared versions were permanently deleted. Tell whoever sent you the link.`;
}

export async function downloadZip(visit: Visit, bucket: Bucket, path: string): Promise<Response> {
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
      files && { objects: files.objects, whyIncomplete: async () => whyIncomplete(await files.missing()) },
    );
    transfer.onEnd(() => {
      deleteZipPlan(db, plan.id).catch((error: unknown) => log.error({ err: error }, 'ZIP plan not removed'));
    });
    transfer.signal.throwIfAborted();
    await countDownload(db, share.id);
    return new Response(transfer.body(zipStream(bucket, zipEntries(db, plan.id), transfer.signal)), {
      headers: attachmentHeaders(plan.name, 'application/zip'),
    });
  });
}
