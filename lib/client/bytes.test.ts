import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gunzip, hexOf, readUpTo, streamOf } from './bytes';

test.each([
  [3, '00 0f ff', 'whole'],
  [2, '00 0f', 'cut'],
])('reading up to %i of three packed bytes', async (maxBytes, hex, end) => {
  const read = await readUpTo(gunzip(streamOf(gzipSync(Buffer.from([0, 15, 255])))), maxBytes);
  expect([hexOf(read.bytes, ' '), read.end]).toEqual([hex, end]);
});

test('an endless stream is cancelled, and a damaged one is never called whole', async () => {
  let cancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(4)),
    cancel: () => void (cancelled = true),
  });
  expect([(await readUpTo(endless, 10)).bytes.length, cancelled]).toEqual([10, true]);
  expect((await readUpTo(gunzip(streamOf(gzipSync('text').subarray(0, -4))), 99)).end).toBe('broken');
});
