import { whyStale } from '@/lib/model/condition';
import { hasDotSegment } from '@/lib/model/keys';
import { leastPartSize } from '@/lib/model/parts';
import { isProblem } from '@/lib/model/problem';
import { api } from '../api';
import { findObject } from '../find-object';
import { whileSignedIn } from '../while-signed-in';
import { md5Of } from './md5';
import { NoAnswer, putBlob } from './put-blob';
import { sendParts } from './send-parts';
import type { Transfer } from './transfer';

const urlLifeSeconds = 900;

/** A lost reply is not a conflict: the write may have been made all the same. */
async function hasLanded({ bucket, key, condition, signal }: Transfer, md5: string): Promise<boolean> {
  const current = await whileSignedIn(() => findObject(bucket, { key }, signal), signal);
  const hex = Array.from(atob(md5), (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
  return current?.etag.replaceAll('"', '') === hex && whyStale(condition, current.revision) !== undefined;
}

/** False where this way turned out to be closed. */
async function sendWhole(transfer: Transfer): Promise<boolean> {
  const { bucket, key, file, condition, signal } = transfer;
  const md5 = await md5Of(file);
  try {
    const request = await whileSignedIn(
      () =>
        api('POST /connections/{connection}/buckets/{bucket}/presign', {
          params: bucket,
          body: {
            method: 'PUT',
            key,
            expiresIn: urlLifeSeconds,
            size: file.size,
            md5,
            contentType: file.type || undefined,
          },
          condition,
          signal,
        }),
      signal,
    );
    await putBlob(request, file, signal, (sent) => {
      transfer.onProgress(sent);
      if (sent === file.size) transfer.onCommit();
    });
    return true;
  } catch (error) {
    if (error instanceof NoAnswer) return hasLanded(transfer, md5);
    if (isProblem(error, 'unsupported')) return false;
    throw error;
  }
}

/** One presigned PUT where storage guards it and a URL can carry the key, otherwise parts. */
export async function sendFile(transfer: Transfer, presignedPut: boolean): Promise<void> {
  const whole = presignedPut && transfer.file.size <= leastPartSize && !hasDotSegment(transfer.key);
  if (!whole || !(await sendWhole(transfer))) await sendParts(transfer);
}
