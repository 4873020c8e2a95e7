import { expect, test } from 'vitest';
import { readUpTo, streamOf } from '../../bytes';
import { paxEntry, tarEntry, tarOf, zstdFrame } from '../test-support/archives';
import { readable } from '../test-support/readable';
import { unzstd } from './zstd';
import { listTar } from './tar';
import { unpackEntry } from './unpack-entry';

const namesIn = ({ entries }) => entries.map(({ name }) => name);

test('long names, links and sizes are read in each tar format', async () => {
  const long = `${'ü'.repeat(150)}/a=b.txt`;
  const binarySize = Buffer.from('800000000000000000000003', 'hex');
  const { entries, notice } = await listTar(
    readable(
      tarOf(
        tarEntry('pax_global_header', '11 comment=\n', { type: 'g' }),
        paxEntry('path', long),
        tarEntry('cut', 'pax'),
        tarEntry('././@LongLink', `gnu/${long}\0`, { type: 'L' }),
        tarEntry('cut', 'gnu', { at: { 124: binarySize } }),
        tarEntry('name', '', { at: { 345: 'prefix' } }),
        paxEntry('size', '2'),
        tarEntry(Buffer.from('K\xF6ln', 'latin1'), 'v7', { size: 0, at: { 257: Buffer.alloc(8) } }),
        tarEntry('folder/', '', { type: '5' }),
        tarEntry('link', '', { type: '2', at: { 157: '../target' } }),
      ),
    ),
  );
  expect(entries.map(({ name, size, note }) => [name, size ?? note])).toEqual([
    [long, 3],
    [`gnu/${long}`, 3],
    ['prefix/name', 0],
    ['Köln', 2],
    ['folder/', undefined],
    ['link', 'Link to ../target'],
  ]);
  expect([entries[0].modified, notice]).toEqual([new Date('2023-11-14T22:13:20Z'), undefined]);
  expect(await (await unpackEntry(entries[1])).text()).toBe('gnu');
});

test('the content of large entries is skipped, and the list continues on request', async () => {
  const file = readable(
    tarOf(...Array.from({ length: 60 }, (_, index) => tarEntry(`${index}`, Buffer.alloc(100_000)))),
  );
  const first = await listTar(file);
  const all = await first.more();
  expect([first.entries.length, all.entries.length, all.more]).toEqual([50, 60, undefined]);
  expect(file.ranges.reduce((sum, [start, end]) => sum + end - start, 0)).toBeLessThan(130_000);
});

test('a compressed tar is unpacked in bounded steps', async () => {
  const size = 300 * 2 ** 20;
  const packed = zstdFrame(
    tarEntry('big', '', { size }),
    { byte: 0, times: size },
    tarOf(tarEntry('last', 'x')),
  );
  const unpackAll = async () => unzstd(streamOf(packed));
  const first = await listTar({ ...readable((await readUpTo(await unpackAll(), 4096)).bytes), unpackAll });
  const second = await first.more();
  const third = await second.more();
  expect([first, second, third].map(namesIn)).toEqual([['big'], ['big'], ['big', 'last']]);
  expect([second.notice, third.notice]).toEqual([expect.stringContaining('only its start'), undefined]);
  expect(third.entries[1].whyUnreadable).toContain('too far into the compressed file');
});

test('a damaged tar names the cause, and keeps the entries before it', async () => {
  const list = (...pieces: Uint8Array[]) => listTar(readable(Buffer.concat(pieces)));
  const [good, rubbish] = [tarEntry('a', 'text'), Buffer.alloc(512, 'x')];
  await expect(list(rubbish)).rejects.toThrow('not a tar file');
  expect(await list(good, rubbish)).toMatchObject({
    entries: [{ name: 'a' }],
    notice: 'The tar header at byte 1,024 is damaged.',
  });
  expect((await list(good, tarEntry('x', '0 a=b\n', { type: 'x' }))).notice).toContain('is damaged');
  expect(await list(good.subarray(0, 514))).toMatchObject({
    entries: [{ whyUnreadable: 'The file ends before this entry does.' }],
    notice: expect.stringContaining('ends too early'),
  });
});
