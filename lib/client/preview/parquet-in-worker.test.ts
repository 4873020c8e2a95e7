import { afterEach, expect, test, vi } from 'vitest';
import { readParquetInWorker } from './parquet-in-worker';

afterEach(() => void vi.useRealTimers());

test('a worker that decodes for too long is ended, but a slow network is awaited', async () => {
  vi.useFakeTimers();
  const worker = { postMessage: vi.fn(), terminate: vi.fn(), onmessage: undefined };
  const read = () => new Promise((resolve) => setTimeout(resolve, 60_000, new Uint8Array(8)));
  const outcome = readParquetInWorker(
    { size: 8, read },
    { from: 0, to: 1 },
    new AbortController().signal,
    worker,
  ).catch((error) => error.message);
  worker.onmessage({ data: { type: 'read', id: 0, start: 0, end: 8 } });
  await vi.advanceTimersByTimeAsync(74_000);
  expect(worker.terminate).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1000);
  expect(await outcome).toContain('more than 15 seconds');
  expect(worker.terminate).toHaveBeenCalledOnce();
});
