import { readParquetRows } from './parquet';
import type { FromWorker, ToWorker } from './parquet-in-worker';

const send = (message: FromWorker): void => postMessage(message);
const waiting: ((bytes: Uint8Array<ArrayBuffer>) => void)[] = [];

// The page does the reading, because it handles an expired sign-in and keeps the bytes for the next rows.
const read = (start: number, end: number): Promise<Uint8Array<ArrayBuffer>> =>
  new Promise((resolve) => send({ type: 'read', id: waiting.push(resolve) - 1, start, end }));

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'bytes') return waiting[data.id]?.(data.bytes);
  readParquetRows({ size: data.size, read }, data.from, data.to).then(
    (page) => send({ type: 'page', page }),
    (error: Error) => send({ type: 'failure', message: error.message }),
  );
});
