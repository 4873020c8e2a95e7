import pLimit from 'p-limit';
import { ConsoleUnreachableError } from '../api';
import { hexOf } from '../bytes';
import type { HashReply, HashRequest } from './hash-worker';
import { UnreadableFileError, whyFileIsUnreadable } from './unreadable-file';

const hashLimit = pLimit(2);
const idle: Worker[] = [];

function inWorker(order: HashRequest, signal?: AbortSignal): Promise<NonNullable<HashReply>> {
  return hashLimit(
    () =>
      new Promise<NonNullable<HashReply>>((resolve, reject) => {
        signal?.throwIfAborted();
        const worker = idle.pop() ?? new Worker(new URL('./hash-worker.ts', import.meta.url));
        worker.onmessage = ({ data }: MessageEvent<HashReply>) => {
          idle.push(worker);
          if (data) resolve(data);
          else
            void whyFileIsUnreadable(order.blob).then((error) => reject(error ?? new UnreadableFileError()));
        };
        // The worker's script is loaded from the console, which may be unreachable at the moment.
        worker.onerror = () => {
          worker.terminate();
          reject(new ConsoleUnreachableError());
        };
        worker.postMessage(order);
      }),
  );
}

/** In base64, as Content-MD5 wants it. */
export async function md5Of(blob: Blob, signal?: AbortSignal): Promise<string> {
  return (await inWorker({ blob }, signal)).digests.join('');
}

/** In base64, as S3 gives its checksums. */
export async function sha256Of(blob: Blob, signal?: AbortSignal): Promise<string> {
  return (await inWorker({ blob, sha256: true }, signal)).digests.join('');
}

/** Reads small files as one blob, which costs the browser far less than a read for each. */
export async function readAndHashAll(blobs: Blob[]): Promise<{ md5s: string[]; bytes: ArrayBuffer }> {
  const sizes = blobs.map(({ size }) => size);
  const { digests: md5s, bytes = new ArrayBuffer(0) } = await inWorker({ blob: new Blob(blobs), sizes });
  return { md5s, bytes };
}

export const bytesOfMd5 = (md5: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(md5), (byte) => byte.charCodeAt(0));

export const hexOfMd5 = (md5: string): string => hexOf(bytesOfMd5(md5));
