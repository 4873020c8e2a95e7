import { randomBytes } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { readChunks } from './read-chunks';

const bytes = randomBytes(2_500_000);

async function readAll(source?: UnderlyingByteSource) {
  const blob = new Blob([bytes]);
  if (source) blob.stream = () => new ReadableStream(source);
  const pieces = [];
  for await (const piece of readChunks(blob)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

afterEach(() => vi.useRealTimers());

test('every byte comes once, also where the stream stops for good', async () => {
  expect((await readAll()).equals(bytes)).toBe(true);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const read = readAll({
    type: 'bytes',
    start: (stream) => stream.enqueue(new Uint8Array(bytes.subarray(0, 7))),
  });
  await vi.runAllTimersAsync();
  expect((await read).equals(bytes)).toBe(true);
});

test('a file that cannot be read is an error', async () => {
  const unreadable = readAll({ type: 'bytes', pull: (stream) => stream.error(new Error('moved')) });
  await expect(unreadable).rejects.toThrow('moved');
});
