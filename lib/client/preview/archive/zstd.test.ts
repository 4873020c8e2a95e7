import { expect, test } from 'vitest';
import { readUpTo, streamOf } from '../../bytes';
import { logFrame, logText, zstdFrame } from '../test-support/archives';
import { unzstd } from './zstd';

async function unpack(bytes: Uint8Array) {
  const { bytes: content, end, error } = await readUpTo(unzstd(streamOf(bytes)), 1 << 20);
  return { text: Buffer.from(content).toString(), end, cause: (error as Error | undefined)?.message };
}
const hex = (digits: string) => Buffer.from(digits, 'hex');

test('every frame is unpacked, wherever the download is split, and skippable frames are skipped', async () => {
  const skippable = hex('502a4d1802000000abcd');
  const file = Buffer.concat([skippable, logFrame, zstdFrame(), zstdFrame('a', 'b'), skippable, logFrame]);
  const text = `${logText}ab${logText}`;
  expect(await unpack(file)).toEqual({ text, end: 'whole' });
  const byBytes = unzstd(ReadableStream.from([...file].map((byte) => Uint8Array.of(byte))));
  expect(await new Response(byBytes).text()).toBe(text);
});

test('a small file of 8 GiB is unpacked only as far as it is read', async () => {
  const { text, end } = await unpack(zstdFrame({ byte: 0x61, times: 2 ** 33 }));
  expect([text.length, end]).toEqual([1 << 20, 'cut']);
});

test.each([
  ['ends too early', logFrame.subarray(0, -6)],
  ['checksum does not match', Buffer.concat([logFrame.subarray(0, -4), hex('00000000')])],
  ['is damaged', Buffer.concat([logFrame, Buffer.from('rubbish')])],
  ['dictionary', hex('28b52ffd013807010000')],
  ['window of 1 GiB', hex('28b52ffd00a0010000')],
])('a file that cannot be unpacked names the cause: %s', async (cause, bytes) => {
  expect(await unpack(bytes)).toMatchObject({ end: 'broken', cause: expect.stringContaining(cause) });
});
