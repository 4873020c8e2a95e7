import { type Condition, whyStale } from '@/lib/model/condition';
import { hasDotSegment } from '@/lib/model/keys';
import { leastPartSize } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import { api } from '../api';
import { findObject } from '../find-object';
import { type Content, contentOf } from './content';
import { hexOfMd5, md5Of } from './md5';
import { sendParts } from './multipart-upload';
import { needsRelay } from './relay-preference';
import { inTime, persist, persistCall } from './retry';
import { NoAnswer, sendBlob } from './send-blob';
import { sendingSlot } from './send-signed-part';
import { requiresUndo, type Transfer } from './upload';

const urlLifeSeconds = 900;

/** A lost reply is not a conflict: the write may have been made all the same. */
async function hasLanded(transfer: Transfer, condition: Condition, md5: string): Promise<boolean> {
  const { group, key } = transfer.upload;
  const current = await persistCall((signal) => findObject(group.bucket, { key }, signal), transfer);
  return (
    current?.etag.replaceAll('"', '') === hexOfMd5(md5) && whyStale(condition, current.revision) !== undefined
  );
}

/** False where this way turned out to be closed. */
async function sendWhole(transfer: Transfer, { blob, headers }: Content): Promise<boolean> {
  const { upload } = transfer;
  const { group, key, condition = { expect: 'absent' } } = upload;
  const md5 = await persist(() => md5Of(blob, transfer.signal), transfer);
  const signAndSend = async (): Promise<boolean> => {
    const body = { key, expiresIn: urlLifeSeconds, size: blob.size, md5, contentType: headers.contentType };
    const request = await inTime(
      (signal) =>
        api('POST /connections/{connection}/buckets/{bucket}/presign', {
          params: group.bucket,
          body: { method: 'PUT', ...body },
          condition,
          signal,
        }),
      transfer.signal,
    );
    try {
      await sendBlob(request, blob, transfer.signal, (sent) => {
        transfer.onProgress(sent / (blob.size || 1));
        if (sent > 0 && sent === blob.size) transfer.onCommit(true);
      });
      return true;
    } catch (error) {
      if (!isProblem(error) || (error.storage?.status ?? 500) >= 500) upload.unanswered = true;
      transfer.onCommit(false);
      if (error instanceof NoAnswer) return false;
      throw error;
    }
  };
  try {
    return (
      (await persist(() => sendingSlot(signAndSend), transfer)) || (await hasLanded(transfer, condition, md5))
    );
  } catch (error) {
    if (isProblem(error, 'unsupported')) return false;
    if (isProblem(error, 'stale') && upload.unanswered && (await hasLanded(transfer, condition, md5)))
      return true;
    throw error;
  }
}

/** One presigned PUT where storage guards it and a URL can carry it all, otherwise parts. Gives the warning. */
export async function sendFile(transfer: Transfer): Promise<string | undefined> {
  const { group, key, size, session } = transfer.upload;
  const content = await contentOf(transfer.upload);
  // A presigned PUT commits without the server, which therefore could not check that the bucket is still versioned.
  const plain =
    !requiresUndo(transfer.upload) &&
    !group.options &&
    !content.headers.contentEncoding &&
    !hasDotSegment(key);
  const whole =
    plain && !session && size <= leastPartSize && group.details?.presignedPut && !needsRelay(group.bucket);
  return whole && (await sendWhole(transfer, content)) ? undefined : sendParts(transfer, content);
}
