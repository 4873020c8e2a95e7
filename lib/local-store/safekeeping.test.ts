import { statfsSync } from 'node:fs';
import { mkdtemp, rm, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'libsql';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { filesAreHeld, holdingFiles } from './disk/file-hold';
import { migrations } from './disk/migrations';
import { verifyStore } from './disk/verify-store';
import { outcome, TestStore } from './test-support/test-store';

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, statfsSync: vi.fn(fs.statfsSync) };
});
vi.mock('./disk/file-hold', { spy: true });

let store: TestStore;
beforeEach(() => void (store = new TestStore()));
afterEach(() => store.discard());

const put = (Bucket: string, Key: string, size: number) =>
  outcome(store.s3.putObject({ Bucket, Key, Body: Buffer.alloc(size, Key) }));

test('a quota refuses only growth, counts parts, and counts shared bytes once', async () => {
  await store.start({ quota: 100 });
  const { s3 } = store;
  const Bucket = await store.bucket();
  const racing = await Promise.all([...'abcd'].map((key) => put(Bucket, key, 60)));
  expect(racing.sort()).toEqual([...Array(3).fill('507 QuotaExceeded'), 'ok']);
  const [Key] = await store.keys(Bucket);
  expect(await put(Bucket, Key, 90)).toBe('ok');
  const upload = {
    Bucket,
    Key: 'parts',
    UploadId: (await s3.createMultipartUpload({ Bucket, Key: 'parts' })).UploadId,
  };
  const part = () => outcome(s3.uploadPart({ ...upload, PartNumber: 2, Body: Buffer.alloc(11) }));
  expect(await part()).toBe('507 QuotaExceeded');
  await s3.uploadPartCopy({ ...upload, PartNumber: 1, CopySource: `${Bucket}/${Key}` });
  await s3.deleteObject({ Bucket, Key });
  expect(await part()).toBe('507 QuotaExceeded');
  await s3.abortMultipartUpload(upload);
  expect(await put(Bucket, 'all', 100)).toBe('ok');
});

test('a folder of format 1 is migrated, and what it holds counts against the quota', async () => {
  store.dir = await mkdtemp(join(tmpdir(), 'strata-store-'));
  const db = new Database(join(store.dir, 'metadata.db'));
  db.exec(`${migrations[0]}; PRAGMA user_version = 1;
    INSERT INTO buckets VALUES (1, 'old', 0);
    INSERT INTO blobs (id, size, md5) VALUES ('used', 70, ''), ('unused', 1000, '');
    INSERT INTO versions VALUES (1, 1, CAST('k' AS BLOB), 'null', 1, 0, 0, 70, '', 'STANDARD', '{"headers":{},"tags":[]}');
    INSERT INTO segments (version, position, blob) VALUES (1, 0, 'used')`);
  db.close();
  await store.start({ quota: 100 });
  expect([await put('old', 'a', 31), await put('old', 'b', 30)]).toEqual(['507 QuotaExceeded', 'ok']);
  expect(await store.keys('old')).toEqual(['b', 'k']);
});

test('a disk that fills during an upload keeps the old object, and still takes deletes', async () => {
  await store.start();
  const Bucket = await store.bucket();
  for (const key of 'ab') await put(Bucket, key, 3);
  const roomy = statfsSync(store.dir);
  vi.mocked(statfsSync)
    .mockReturnValue({ ...roomy, bavail: 1 })
    .mockReturnValueOnce(roomy);
  expect(await put(Bucket, 'a', 3 * 1024 ** 2)).toBe('507 InsufficientStorage');
  await store.s3.deleteObject({ Bucket, Key: 'b' });
  vi.mocked(statfsSync).mockRestore();
  expect(await store.text(Bucket, 'a')).toBe('aaa');
  await expect.poll(() => store.blobFiles(), { timeout: 20_000 }).toHaveLength(1);
});

test('verify names every version and part whose body is altered, short or missing', async () => {
  await store.start();
  const Bucket = await store.bucket();
  const paths = [];
  const { UploadId } = await store.s3.createMultipartUpload({ Bucket, Key: 'd' });
  for (const Key of 'abcd') {
    if (Key === 'd') await store.s3.uploadPart({ Bucket, Key, UploadId, PartNumber: 1, Body: 'part' });
    else await put(Bucket, Key, 4);
    const files = (await store.blobFiles()).map((name) => join(store.dir, 'blobs', name));
    paths.push(files.find((path) => !paths.includes(path)));
  }
  await store.s3.copyObject({ Bucket, Key: 'a2', CopySource: `${Bucket}/a` });
  expect(await verifyStore(store.dir)).toEqual({ files: 4, bytes: 16, damage: [] });
  await Promise.all([writeFile(paths[0], 'aaab'), truncate(paths[1], 1), rm(paths[3])]);
  expect((await verifyStore(store.dir)).damage).toEqual([
    `"${Bucket}/a", version null: ${paths[0]} does not match its checksum`,
    `"${Bucket}/a2", version null: ${paths[0]} does not match its checksum`,
    `"${Bucket}/b", version null: ${paths[1]} has 1 bytes instead of 4`,
    `"${Bucket}/d", part 1 of upload ${UploadId}: ${paths[3]} is missing`,
  ]);
});

test('a deleted object’s file stays while a backup holds the files', async () => {
  await store.start();
  const Bucket = await store.bucket();
  await put(Bucket, 'a', 1);
  await holdingFiles(store.dir, async () => {
    await store.s3.deleteObject({ Bucket, Key: 'a' });
    const refusals = () => vi.mocked(filesAreHeld).mock.results.filter(({ value }) => value).length;
    await expect.poll(refusals, { timeout: 20_000 }).toBeGreaterThan(1);
    expect(await store.blobFiles()).toHaveLength(1);
  });
  await expect.poll(() => store.blobFiles(), { timeout: 20_000 }).toEqual([]);
});
