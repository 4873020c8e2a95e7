import type { Readable } from './open-content';
import type { ParquetPage } from './parquet';

export type ToWorker =
  | { type: 'start'; size: number; from: number; to: number }
  | { type: 'bytes'; id: number; bytes: Uint8Array<ArrayBuffer> };

export type FromWorker =
  | { type: 'read'; id: number; start: number; end: number }
  | { type: 'page'; page: ParquetPage }
  | { type: 'failure'; message: string };

const maxSeconds = 15;

/** Decodes rows in a worker, which is ended if it takes too long. Waiting for the network does not count. */
export function readParquetInWorker(
  content: Readable,
  { from, to }: { from: number; to: number },
  signal: AbortSignal,
  worker = new Worker(new URL('./parquet-worker.ts', import.meta.url)),
): Promise<ParquetPage> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let reading = 0;
  return new Promise<ParquetPage>((resolve, reject) => {
    const send = (message: ToWorker, transfer: Transferable[] = []): void =>
      worker.postMessage(message, transfer);
    const giveUp = (): void =>
      reject(
        new Error(
          `This Parquet file took more than ${maxSeconds} seconds to decode, so the preview was stopped. Download it to open it.`,
        ),
      );
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === 'page') return resolve(data.page);
      if (data.type === 'failure') return reject(new Error(data.message));
      clearTimeout(timer);
      reading++;
      content.read(data.start, data.end).then((bytes) => {
        send({ type: 'bytes', id: data.id, bytes }, [bytes.buffer]);
        if (--reading === 0) timer = setTimeout(giveUp, maxSeconds * 1000);
      }, reject);
    };
    worker.onerror = () =>
      reject(new Error('The Parquet reader could not run. Reload the page to try again.'));
    signal.addEventListener('abort', () => reject(signal.reason));
    send({ type: 'start', size: content.size, from, to });
  }).finally(() => {
    clearTimeout(timer);
    worker.terminate();
  });
}
