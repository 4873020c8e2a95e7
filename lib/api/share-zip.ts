import { count } from '@/lib/model/count';
import { keyInside } from '@/lib/model/share-terms';
import { archiveEntries, dropArchive, planArchive } from '@/lib/storage/transfer/zip-plan';
import { archiveStream } from '@/lib/storage/transfer/zip-stream';
import type { Bucket } from '@/lib/storage/connection/connection';
import { SharedHistory } from '@/lib/sharing/shared-history';
import { countDownload } from '@/lib/sharing/share-downloads';
import { visitorOf } from '@/lib/sharing/shares';
import { attachmentHeaders } from './frame/content-reply';
import { tieToShare } from './share-transfers';
import { demandOpen, type Visit } from './share-visit';
import { withTransfer } from './frame/transfer';

function whyIncomplete(missing: number): string | undefined {
  if (missing === 0) return undefined;
  return `This download is incomplete. It lacks ${count(missing, 'file')}, because shared versions were permanently deleted. Tell whoever sent you the link.`;
}

export async function downloadZip(visit: Visit, bucket: Bucket, path: string): Promise<Response> {
  const { runtime, request, found, note } = visit;
  const { db, log } = runtime;
  const { share } = found;
  demandOpen(share);
  const prefix = keyInside(share.path, path);
  note({ key: prefix, detail: 'As a ZIP.' });
  if (request.method === 'HEAD')
    return new Response(null, { headers: attachmentHeaders('download.zip', 'application/zip') });

  return withTransfer(bucket.connection.zipSlots, { request, link: share.id }, async (transfer) => {
    tieToShare(visit, transfer, prefix);
    const files = (await SharedHistory.open(bucket, share))?.filesUnder(prefix);
    const plan = await planArchive(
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
      dropArchive(db, plan.id).catch((error: unknown) => log.error({ err: error }, 'ZIP plan not removed'));
    });
    transfer.signal.throwIfAborted();
    await countDownload(db, share.id);
    return new Response(transfer.body(archiveStream(bucket, archiveEntries(db, plan.id), transfer.signal)), {
      headers: attachmentHeaders(plan.name, 'application/zip'),
    });
  });
}
