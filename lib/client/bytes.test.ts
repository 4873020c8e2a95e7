import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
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

test('every gzip member is read, wherever the stream is cut into chunks', async () => {
  const text = fc.oneof(
    fc.string(),
    fc.nat(150_000).map((length) => 'a line\n'.repeat(length / 7)),
    fc.constant('x'.repeat(65_536)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(text, { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 1, max: 80 }),
      fc.nat(3),
      async (texts, step, padding) => {
        const packed = Buffer.concat([...texts.map((one) => gzipSync(one)), Buffer.alloc(padding)]);
        const chunks = Array.from({ length: Math.ceil(packed.length / step) }, (_, index) =>
          packed.subarray(index * step, (index + 1) * step),
        );
        const { bytes, end } = await readUpTo(gunzip(ReadableStream.from(chunks)), 1 << 20);
        return end === 'whole' && Buffer.from(bytes).toString() === texts.join('');
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('a wrong checksum, or other data after a member, is damage', async () => {
  const wrong = gzipSync('text');
  wrong[wrong.length - 6] ^= 1;
  for (const bytes of [wrong, Buffer.concat([gzipSync('text'), Buffer.from('more')])])
    expect((await readUpTo(gunzip(streamOf(bytes)), 99)).end).toBe('broken');
});
