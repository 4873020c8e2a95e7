import { Problem } from '@/lib/model/problem';
import type { SignedRequest } from '@/lib/model/schemas/object';
import { apiEvents, problemFrom } from '../api';
import { whyFileIsUnreadable } from './unreadable-file';

/** No response arrived: the network is down, or the browser cannot reach storage, or the bucket has no CORS rule. */
export class NoResponseError extends Error {
  constructor() {
    super('The connection was lost.');
  }
}

function problemOf({ status, responseText: text }: XMLHttpRequest): Problem {
  const field = (name: string): string | undefined => new RegExp(`<${name}>([^<]+)<`).exec(text)?.[1];
  const code = field('Code');
  if (code === undefined) return problemFrom(status, text);
  const storage = { code, status, requestId: field('RequestId') };
  // S3 answers a lost race between two conditional writes with 409, and a replaced object that is gone with 404.
  if (status === 412 || code === 'ConditionalRequestConflict' || code === 'NoSuchKey') {
    return new Problem(
      'stale',
      'Someone else changed this name meanwhile. Nothing was overwritten.',
      storage,
    );
  }
  if (code === 'NoSuchUpload') return new Problem('gone', 'Storage no longer has this upload.', storage);
  const reason = field('Message') ?? code;
  return new Problem(
    status === 403 ? 'storage-denied' : 'storage-failed',
    `Storage refused the upload: ${reason}`,
    storage,
  );
}

const stallMs = 30_000;
/** Longer than the console itself waits for storage. */
const replyMs = 150_000;

/** Returns the reply's text. It uses XHR, because `fetch` does not report upload progress. */
export function sendBlob(
  { url, headers, method = 'PUT' }: SignedRequest & { method?: 'PUT' | 'POST' },
  blob: Blob,
  signal: AbortSignal,
  onProgress: (sent: number) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    request.open(method, url);
    for (const [name, value] of Object.entries(headers)) {
      // The browser sets the length itself, and complains when told to.
      if (name.toLowerCase() !== 'content-length') request.setRequestHeader(name, value);
    }
    let watch = setTimeout(abort, blob.size > 0 ? stallMs : replyMs);
    request.upload.onprogress = ({ loaded }) => {
      clearTimeout(watch);
      watch = setTimeout(abort, loaded < blob.size ? stallMs : replyMs);
      onProgress(loaded);
    };
    request.onloadend = () => {
      clearTimeout(watch);
      signal.removeEventListener('abort', abort);
      if (request.status >= 200 && request.status < 300) return resolve(request.responseText);
      onProgress(0);
      if (signal.aborted) return reject(signal.reason);
      if (request.status === 0)
        return void whyFileIsUnreadable(blob).then((error) => reject(error ?? new NoResponseError()));
      const refusal = problemOf(request);
      if (refusal.code === 'unauthenticated') apiEvents.dispatchEvent(new Event('unauthenticated'));
      reject(refusal);
    };
    signal.addEventListener('abort', abort);
    // A slice has no type, so the browser adds no Content-Type beside the signed one.
    request.send(blob.slice());
  });
}
