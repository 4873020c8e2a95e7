import { partCount, partRange } from '@/lib/model/parts';
import { api, Unreachable } from '../api';
import { whileSignedIn } from '../while-signed-in';
import { md5Of } from './md5';
import { NoAnswer, putBlob } from './put-blob';
import type { Transfer } from './transfer';

const partsAtOnce = 4;

async function sendEveryPart(
  id: string,
  partSize: number,
  { file, onProgress, ...transfer }: Transfer,
): Promise<void> {
  const plan = { size: file.size, partSize };
  const failure = new AbortController();
  const signal = AbortSignal.any([transfer.signal, failure.signal]);
  let relay = false;
  let sent = 0;

  async function sendPart(number: number): Promise<void> {
    const { start, end } = partRange(plan, number);
    const blob = file.slice(start, end);
    const parts = [{ number, md5: await md5Of(blob) }];
    let counted = 0;
    const count = (bytes: number): void => {
      sent += bytes - counted;
      counted = bytes;
      onProgress(sent);
    };
    const signAndPut = async (): Promise<void> => {
      const signed = await api('POST /uploads/{id}/parts', {
        params: { id },
        body: { parts, relay },
        signal,
      });
      for (const request of signed.parts) await putBlob(request, blob, signal, count);
    };
    try {
      await whileSignedIn(signAndPut, signal);
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      relay = true;
      await whileSignedIn(signAndPut, signal);
    }
  }

  let next = 1;
  const work = async (): Promise<void> => {
    while (next <= partCount(plan)) await sendPart(next++);
  };
  try {
    await Promise.all(Array.from({ length: partsAtOnce }, work));
  } finally {
    failure.abort();
  }
}

/** The upload routes: parts go to storage or the relay, and the server checks the condition as it completes them. */
export async function sendParts(transfer: Transfer): Promise<void> {
  const { bucket, key, file, condition, signal } = transfer;
  // Not aborted half way, or nobody would learn the id that frees the upload.
  const { id, partSize } = await whileSignedIn(
    () =>
      api('POST /connections/{connection}/buckets/{bucket}/uploads', {
        params: bucket,
        body: { key, size: file.size, contentType: file.type || undefined },
        condition,
      }),
    signal,
  );
  const complete = (): Promise<unknown> =>
    whileSignedIn(() => api('POST /uploads/{id}/complete', { params: { id } }), signal);
  try {
    await sendEveryPart(id, partSize, transfer);
    signal.throwIfAborted();
    transfer.onCommit();
    // Completing is safe to repeat, and a second try learns what a lost reply would have said.
    await complete().catch((error: unknown) => {
      if (!(error instanceof Unreachable)) throw error;
      return complete();
    });
  } catch (error) {
    // The first failure is the one to show, whether or not the parts could be freed.
    await api('DELETE /uploads/{id}', { params: { id } }).catch(() => undefined);
    throw error;
  }
}
