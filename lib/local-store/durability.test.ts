import { cp, mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import Database from 'libsql';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { startStore } from './server';
import { credentials, outcome, TestStore } from './test-support/test-store';

let store: TestStore;
beforeEach(() => (store = new TestStore()).start());
afterEach(() => store.discard());

const fileCount = () => expect.poll(async () => (await store.blobFiles()).length, { timeout: 20_000 });

test('versions, settings, holds and open uploads outlive a restart', async () => {
  const object = { Bucket: await store.bucket('locked'), Key: 'k' };
  const { VersionId } = await store.s3.putObject({
    ...object,
    Body: 'held',
    ObjectLockLegalHoldStatus: 'ON',
  });
  const { UploadId } = await store.s3.createMultipartUpload(object);
  const { ETag } = await store.s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body: 'part' });
  await store.stop();
  await store.start();
  await store.s3.completeMultipartUpload({
    ...object,
    UploadId,
    MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
  });
  expect(await store.text(object.Bucket, 'k')).toBe('part');
  expect(await store.text(object.Bucket, 'k', VersionId)).toBe('held');
  expect(await outcome(store.s3.deleteObject({ ...object, VersionId }))).toBe('403 AccessDenied');
});

test('acknowledged writes are in the folder without any shutdown, and orphans are swept from it', async () => {
  const Bucket = await store.bucket();
  const keys = Array.from({ length: 30 }, (_, index) => `key-${index}`);
  await Promise.all(keys.map((Key) => store.s3.putObject({ Bucket, Key, Body: Key })));

  const crashed = new TestStore();
  onTestFinished(() => crashed.discard());
  crashed.dir = await mkdtemp(join(tmpdir(), 'strata-store-'));
  await cp(store.dir, crashed.dir, { recursive: true });
  await mkdir(join(crashed.dir, 'blobs/ff'), { recursive: true });
  await writeFile(join(crashed.dir, 'blobs/ff', 'f'.repeat(34)), 'never committed');
  await crashed.start();
  await expect.poll(() => crashed.blobFiles(), { timeout: 20_000 }).toEqual(await store.blobFiles());
  expect(await Promise.all(keys.map((key) => crashed.text(Bucket, key)))).toEqual(keys);
});

test('a file stays while a copy or a download needs it, and no longer', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  const object = { Bucket, Key: 'k' };
  // The first part is more than sockets buffer, so the second file is not yet open at the delete.
  const bodies = [Buffer.alloc(24 * 1024 ** 2, 'a'), Buffer.from('z')];
  const { UploadId } = await s3.createMultipartUpload(object);
  const Parts = [];
  await s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body: 'replaced' });
  for (const [index, Body] of bodies.entries()) {
    const { ETag } = await s3.uploadPart({ ...object, UploadId, PartNumber: index + 1, Body });
    Parts.push({ PartNumber: index + 1, ETag });
  }
  await s3.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts } });
  await s3.copyObject({ Bucket, Key: 'copy', CopySource: `${Bucket}/k` });
  await s3.deleteObject(object);
  await fileCount().toBe(2);

  const download = await s3.getObject({ Bucket, Key: 'copy' });
  await s3.deleteObject({ Bucket, Key: 'copy' });
  // An upload that goes with its bucket shows that unused files have been collected since the delete.
  const open = await s3.createMultipartUpload(object);
  await s3.uploadPart({ ...object, UploadId: open.UploadId, PartNumber: 1, Body: 'x' });
  await s3.deleteBucket({ Bucket });
  await fileCount().toBe(2);
  expect(Buffer.concat(bodies).equals(await download.Body!.transformToByteArray())).toBe(true);
  await fileCount().toBe(0);
});

test('an upload that breaks off leaves no object and no file', async () => {
  const Bucket = await store.bucket();
  const url = await getSignedUrl(store.s3, new PutObjectCommand({ Bucket, Key: 'k' }));
  const upload = request(url, { method: 'PUT', headers: { 'content-length': 100 } }).on('error', () => {});
  upload.write('half');
  await fileCount().toBe(1);
  upload.destroy();
  await fileCount().toBe(0);
  expect(await store.keys(Bucket)).toEqual([]);
});

test('a lost body is an error, not an empty download', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  await store.s3.putObject({ ...object, Body: 'x' });
  await rm(join(store.dir, 'blobs', (await store.blobFiles())[0]));
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(await outcome(store.s3.getObject(object))).toBe('500 InternalError');
  expect(log).toHaveBeenCalledOnce();
});

test('a folder that lost its metadata is refused rather than swept', async () => {
  await store.s3.putObject({ Bucket: await store.bucket(), Key: 'k', Body: 'x' });
  await store.stop();
  await rename(join(store.dir, 'metadata.db'), join(store.dir, 'elsewhere.db'));
  await expect(store.start()).rejects.toThrow('metadata.db is missing');
  expect(await store.blobFiles()).toHaveLength(1);
});

test('a newer format is refused', async () => {
  await store.stop();
  const db = new Database(join(store.dir, 'metadata.db'));
  db.exec('PRAGMA user_version = 999');
  db.close();
  await expect(store.start()).rejects.toThrow(/format 999, written by a newer Strata/);
});

test('a taken port is reported with its code', async () => {
  const second = startStore({
    dir: join(store.dir, 'second'),
    host: '127.0.0.1',
    port: store.port,
    ...credentials,
  });
  await expect(second).rejects.toMatchObject({ code: 'EADDRINUSE' });
});
