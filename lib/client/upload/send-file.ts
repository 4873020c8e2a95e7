import { type Condition, whyStale } from '@/lib/model/condition';
import { hasDotSegment } from '@/lib/model/keys';
import { leastPartSize } from '@/lib/model/objects/parts';
import { isProblem } from '@/lib/model/problem';
import { api } from '../api';
import { findObject } from '../find-object';
import { type Content, contentOf } from './content';
import { hexOfMd5, md5Of } from './md5';
import { uploadInParts } from './multipart-upload';
import { needsRelay } from './relay-preference';
import { callWithRetries, withRetries, withTimeout } from './retry';
import { NoResponseError, sendBlob } from './send-blob';
import { sendLimit } from './send-signed-part';
import { requiresUndo, type Transfer } from './upload';

const urlLifeSeconds = 900;

/** A lost reply is not a conflict: the write may have been made all the same. */
async function wasStored(transfer: Transfer, condition: Condition, md5: string): Promise<boolean> {
  const { group, key } = transfer.upload;
  const current = await callWithRetries((signal) => findObject(group.bucket, { key }, signal), transfer);
  return (
    current?.etag.replaceAll('"', '') === hexOfMd5(md5) && whyStale(condition, current.revision) !== undefined
  );
}

/** Sends the file in one presigned PUT. Returns false if that is not possible here. */
async function sendWhole(transfer: Transfer, { blob, headers }: Content): Promise<boolean> {
  const { upload } = transfer;
  const { group, key, condition = { expect: 'absent' } } = upload;
  const md5 = await withRetries(() => md5Of(blob, transfer.signal), transfer);
  const signAndSend = async (): Promise<boolean> => {
    const body = { key, expiresIn: urlLifeSeconds, size: blob.size, md5, contentType: headers.contentType };
    const request = await withTimeout(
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
      if (!isProblem(error) || (error.storage?.status ?? 500) >= 500) upload.replyLost = true;
      transfer.onCommit(false);
      if (error instanceof NoResponseError) return false;
      throw error;
    }
  };
  try {
    return (
      (await withRetries(() => sendLimit(signAndSend), transfer)) ||
      (await wasStored(transfer, condition, md5))
    );
  } catch (error) {
    if (isProblem(error, 'unsupported')) return false;
    if (isProblem(error, 'stale') && upload.replyLost && (await wasStored(transfer, condition, md5)))
      return true;
    throw error;
  }
}

/**
 * Uses one presigned PUT if storage enforces its condition and a URL can carry all options, and otherwise a
 * multipart upload. Returns the server's warning, if any.
 */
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
  return whole && (await sendWhole(transfer, content)) ? undefined : uploadInParts(transfer, content);
}
