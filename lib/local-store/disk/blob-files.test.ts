import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BlobFiles } from './blob-files';

const MiB = 1024 ** 2;
let root: string;
let files: BlobFiles;
let handles: FileHandle;

beforeEach(async () => {
  root = await mkdtemp(join(tmpdir(), 'strata-blobs-'));
  files = new BlobFiles(root);
  const handle = await open(root);
  handles = Object.getPrototypeOf(handle);
  await handle.close();
});

afterEach(async () => {
  vi.restoreAllMocks();
  await rm(root, { recursive: true });
});

const chunksOf = (count: number, size: number) => Array.from({ length: count }, () => randomBytes(size));

async function storesWhole(chunks: Buffer[]) {
  const id = files.newId();
  await files.write(id, Readable.from(chunks));
  return (await readFile(files.path(id))).equals(Buffer.concat(chunks));
}

test('a body is stored whole however it is cut', async () => {
  expect(await storesWhole([])).toBe(true);
  expect(await storesWhole([...chunksOf(300, 0), ...chunksOf(1000, 1)])).toBe(true);
  expect(await storesWhole(chunksOf(600, 65_537))).toBe(true);
});

test('a write that stops short is finished from where it stopped', async () => {
  vi.spyOn(handles, 'writev').mockImplementation(async function (this: FileHandle, buffers) {
    const { bytesWritten } = await this.write(buffers[0] as Buffer, 0, 7);
    return { bytesWritten, buffers };
  });
  expect(await storesWhole(chunksOf(5, MiB))).toBe(true);
});

test.each([20, 40])(
  'a sync that fails early fails a body of %i MiB, though later syncs pass',
  async (size) => {
    vi.spyOn(handles, 'datasync').mockRejectedValueOnce(new Error('EIO'));
    await expect(storesWhole(chunksOf(size, MiB))).rejects.toThrow('EIO');
  },
);
