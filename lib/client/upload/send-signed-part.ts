import pLimit from 'p-limit';
import { needsRelay, rememberRelay } from './relay-preference';
import { withRetries, withTimeout } from './retry';
import { NoResponseError, sendBlob } from './send-blob';
import type { Transfer } from './upload';
import { routesFor } from './upload-routes';

export const concurrentParts = 4;
/** Shared by all files: a browser has six connections to a host, and the page needs some. */
export const sendLimit = pLimit(concurrentParts);

/**
 * A missing response can also mean a lost network or an expired URL. So the relay is used only after storage fails
 * to respond twice in a row, on fresh URLs, while the console responds.
 */
const unansweredTriesBeforeRelay = 2;

export function sendSignedPart(
  transfer: Transfer,
  id: string,
  part: { number: number; md5: string },
  blob: Blob,
  onProgress: (sent: number) => void,
): Promise<void> {
  const { group } = transfer.upload;
  let [unansweredTries, wasUnanswered] = [0, false];
  const signAndSend = async (): Promise<void> => {
    transfer.signal.throwIfAborted();
    const fallsBack = unansweredTries >= unansweredTriesBeforeRelay;
    const relay = fallsBack || needsRelay(group.bucket);
    try {
      // A refusal that comes before the body has been read looks like a lost connection, so this asks for it.
      if (group.request && wasUnanswered)
        await withTimeout((signal) => routesFor(group).read(id, signal), transfer.signal);
      const parts = await withTimeout(
        (signal) => routesFor(group).sign(id, part, relay, signal),
        transfer.signal,
      );
      for (const request of parts) {
        if (new URL(request.url, location.href).pathname.endsWith('/api/v1/relay/part')) transfer.onRelay();
        await sendBlob(request, blob, transfer.signal, onProgress);
      }
      onProgress(blob.size);
      if (fallsBack) rememberRelay(group.bucket);
    } catch (error) {
      wasUnanswered = error instanceof NoResponseError;
      unansweredTries = wasUnanswered && !fallsBack ? unansweredTries + 1 : 0;
      throw error;
    }
  };
  return withRetries(() => sendLimit(signAndSend), transfer);
}
