import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { withRawName, zipOf, zipOfMany } from '../test-support/archives';
import { readable } from '../test-support/readable';
import { unpackEntry, whyNoDownload } from './unpack-entry';
import { listZip } from './zip';

const entriesOf = async (bytes: Uint8Array) => (await listZip(readable(bytes))).entries;

test('an entry of a 5 GiB file is listed and unpacked without reading the others', async () => {
  const gap = 5 * 2 ** 30;
  const zip = await zipOf({ 'far.txt': 'past 4 GiB' }, { zip64: true, offset: gap });
  let readBytes = 0;
  const read = async (start: number, end: number) => {
    const bytes = new Uint8Array(Math.min(end, gap + zip.length) - start);
    bytes.set(
      zip.subarray(Math.max(0, start - gap), Math.max(0, end - gap)),
      Math.min(bytes.length, Math.max(0, gap - start)),
    );
    readBytes += bytes.length;
    return bytes;
  };
  const { entries } = await listZip({ size: gap + zip.length, read });
  expect(await (await unpackEntry(entries[0])).text()).toBe('past 4 GiB');
  expect(readBytes).toBeLessThan(140_000);
});

test('a long list of entries is cut, and says so', async () => {
  const many = await listZip(readable(zipOfMany(10_002)));
  expect([many.entries.length, many.notice]).toEqual([10_000, expect.stringContaining('the first 10,000')]);
  const all = await many.more();
  expect([all.entries.length, all.entries.at(-1).name, all.notice]).toEqual([10_002, '010001', undefined]);
  const long = await listZip(readable(zipOfMany(300, 60_000)));
  expect(long.notice).toContain(`the first ${long.entries.length}`);
  expect(long.entries.every(({ name }) => name.length === 60_000)).toBe(true);
  expect((await unpackEntry(long.entries.at(-1))).size).toBe(0);
});

test('names stay as they are, and an entry that cannot be unpacked says why', async () => {
  const entries = await entriesOf(
    await zipOf({
      '../up/é.txt': 'a',
      dos: ['b', withRawName('4b946c6e')],
      secret: ['c', { password: 'open' }],
      packed: ['d', { passThrough: true, compressionMethod: 14, uncompressedSize: 9, crc32: 1 }],
      huge: ['e', { passThrough: true, compressionMethod: 8, uncompressedSize: 2 ** 31, crc32: 1 }],
    }),
  );
  expect(entries.map((entry) => [entry.name, entry.rawName?.length, whyNoDownload(entry)])).toEqual([
    ['../up/é.txt', undefined, undefined],
    ['Köln', 4, undefined],
    ['secret', undefined, expect.stringContaining('encrypted')],
    ['packed', undefined, expect.stringContaining('LZMA')],
    ['huge', undefined, expect.stringContaining('over 1 GiB')],
  ]);
});

test('a damaged entry is never returned', async () => {
  const zip = await zipOf(
    { a: ['content', { level: 0 }], b: 'x', c: Buffer.alloc(1 << 22) },
    { dataDescriptor: true },
  );
  zip.write('C', zip.indexOf('content'));
  zip.write('??', zip.indexOf('PK\x03\x04', 4));
  // The last entry claims to be much smaller than it is.
  zip.writeUInt32LE(10, zip.lastIndexOf('PK\x01\x02') + 24);
  const [a, b, c] = await entriesOf(zip);
  await expect(unpackEntry(a)).rejects.toThrow('“a” is damaged: its checksum does not match.');
  await expect(unpackEntry(b)).rejects.toThrow('“b” is damaged');
  await expect(unpackEntry(c)).rejects.toThrow('“c” is damaged');
  await expect(entriesOf(zip.subarray(0, -30))).rejects.toThrow('The file is incomplete');
});

test('a failed request is not reported as damage, and a download can be cancelled', async () => {
  const file = readable(await zipOf({ a: randomBytes(1 << 20) }));
  const offline = new Error('The connection was lost.');
  const failing = {
    ...file,
    read: (start, end) => (start > 2000 && start < 500_000 ? Promise.reject(offline) : file.read(start, end)),
  };
  await expect(unpackEntry((await listZip(failing)).entries[0])).rejects.toBe(offline);
  const [entry] = (await listZip(file)).entries;
  // Cancelled downloads must not use up the library's slots.
  for (let round = 0; round < 10; round++) {
    const stop = new AbortController();
    const open = () => entry.open().finally(() => stop.abort());
    await expect(unpackEntry({ ...entry, open }, undefined, stop.signal)).rejects.toMatchObject({
      name: 'AbortError',
    });
  }
  expect((await unpackEntry(entry)).size).toBe(1 << 20);
});
