import pLimit from 'p-limit';
import { needsRelay, rememberRelay } from './relay-preference';
import { inTime, persist } from './retry';
import { NoAnswer, sendBlob } from './send-blob';
import type { Transfer } from './upload';
import { routesFor } from './upload-routes';

export const partsAtOnce = 4;
/** Shared by all files: a browser has six connections to a host, and the page needs some. */
export const sendingSlot = pLimit(partsAtOnce);

/**
 * No answer can also mean a dropped network or an expired URL. So the relay takes over only when storage is
 * silent twice running, on fresh URLs, while the console answers.
 */
const silencesBeforeRelay = 2;

export function sendPart(
  transfer: Transfer,
  id: string,
  part: { number: number; md5: string },
  blob: Blob,
  onProgress: (sent: number) => void,
): Promise<void> {
  const { group } = transfer.upload;
  let silences = 0;
  const signAndSend = async (): Promise<void> => {
    transfer.signal.throwIfAborted();
    const fallsBack = silences >= silencesBeforeRelay;
    const relay = fallsBack || needsRelay(group.bucket);
    try {
      const parts = await inTime((signal) => routesFor(group).sign(id, part, relay, signal), transfer.signal);
      for (const request of parts) {
        if (new URL(request.url, location.href).pathname.endsWith('/api/v1/relay/part')) transfer.onRelay();
        await sendBlob(request, blob, transfer.signal, onProgress);
      }
      onProgress(blob.size);
      if (fallsBack) rememberRelay(group.bucket);
    } catch (error) {
      silences = error instanceof NoAnswer && !fallsBack ? silences + 1 : 0;
      throw error;
    }
  };
  return persist(() => sendingSlot(signAndSend), transfer);
}
