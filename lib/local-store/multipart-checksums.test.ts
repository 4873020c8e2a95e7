import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { sendSigned } from './test-support/send-signed';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const Body = Buffer.from('123456789');
const base64 = (hex: string) => Buffer.from(hex, 'hex').toString('base64');
// These are the published check values of the two CRCs for that body.
const [crc32, crc64] = [base64('cbf43926'), base64('ae8b14860a799888')];

async function begin(options: object, checksum: object, PartNumber = 1) {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const upload = {
    ...object,
    UploadId: (await store.s3.createMultipartUpload({ ...object, ...options })).UploadId,
  };
  const { ETag } = await store.s3.uploadPart({ ...upload, PartNumber, Body, ...checksum });
  const complete = (more = {}, listed = checksum) =>
    store.s3.completeMultipartUpload({
      ...upload,
      MultipartUpload: { Parts: [{ PartNumber, ETag, ...listed }] },
      ...more,
    });
  return { upload, complete };
}

test('each mismatch at completion has its own error code, and leaves the upload open', async () => {
  const { complete } = await begin({ ChecksumAlgorithm: 'CRC32' }, { ChecksumCRC32: crc32 });
  expect(await outcome(complete({ ChecksumType: 'FULL_OBJECT' }))).toBe('400 BadDigest');
  expect(await outcome(complete({ ChecksumCRC32: 'AAAAAA==' }))).toBe('400 BadDigest');
  expect(await outcome(complete({ ChecksumCRC32C: crc32 }))).toBe('400 InvalidRequest');
  expect(await outcome(complete({ MpuObjectSize: 10 }))).toBe('400 InvalidRequest');
  expect(await outcome(complete({}, {}))).toBe('400 InvalidRequest');
  expect(await outcome(complete({}, { ChecksumCRC32: 'AAAAAA==' }))).toBe('400 InvalidPart');
  expect(await outcome(complete({}, { ChecksumCRC32C: crc32 }))).toBe('400 InvalidPart');
  expect(await outcome(complete({ ChecksumType: 'COMPOSITE', MpuObjectSize: 9 }))).toBe('ok');

  const gap = await begin({ ChecksumAlgorithm: 'CRC32' }, { ChecksumCRC32: crc32 }, 2);
  expect(await outcome(gap.complete())).toBe('400 InvalidPartOrder');
});

test('a part needs the upload’s algorithm, the right value, and the checksum that it announces', async () => {
  const { upload } = await begin({ ChecksumAlgorithm: 'CRC32' }, { ChecksumCRC32: crc32 });
  const part = (more) => outcome(store.s3.uploadPart({ ...upload, PartNumber: 2, Body, ...more }));
  expect(await part({ ChecksumAlgorithm: 'SHA1' })).toBe('400 InvalidRequest');
  expect(await part({ ChecksumCRC32: 'AAAAAA==' })).toBe('400 BadDigest');
  const announced = await sendSigned(store.port, {
    method: 'PUT',
    path: `/${upload.Bucket}/k`,
    query: { uploadId: upload.UploadId, partNumber: '2' },
    headers: { 'x-amz-sdk-checksum-algorithm': 'CRC32' },
    body: 'text',
  });
  expect(announced.outcome).toBe('400 InvalidRequest');
});

test('an upload that named no algorithm can be completed with S3’s default, CRC64NVME', async () => {
  const { complete } = await begin({}, {});
  const whole = (ChecksumCRC64NVME) => complete({ ChecksumCRC64NVME, ChecksumType: 'FULL_OBJECT' });
  expect(await outcome(whole('AAAAAAAAAAA='))).toBe('400 BadDigest');
  expect((await whole(crc64)).ChecksumCRC64NVME).toBe(crc64);
});

test.each(['MD5', 'SHA512'])(
  '%s gives a composite checksum, and never a full-object one',
  async (ChecksumAlgorithm) => {
    const field = `Checksum${ChecksumAlgorithm}`;
    const digest = (bytes: Buffer) => createHash(ChecksumAlgorithm).update(bytes).digest();
    const { complete } = await begin({ ChecksumAlgorithm }, { [field]: digest(Body).toString('base64') });
    expect((await complete())[field]).toBe(`${digest(digest(Body)).toString('base64')}-1`);
    expect(await outcome(begin({ ChecksumAlgorithm, ChecksumType: 'FULL_OBJECT' }, {}))).toBe(
      '400 InvalidRequest',
    );
  },
);

test.each([
  ['XXHASH64', 'ef46db3751d8e999'],
  ['XXHASH3', '2d06800538d394c2'],
  ['XXHASH128', '99aa06d3014798d86001c324468d497f'],
])('%s of an empty body is its published value', async (algorithm, hex) => {
  const headers = { [`x-amz-checksum-${algorithm.toLowerCase()}`]: base64(hex) };
  const put = { method: 'PUT', path: `/${await store.bucket()}/k`, headers };
  expect((await sendSigned(store.port, put)).outcome).toBe('ok');
  expect((await sendSigned(store.port, { ...put, body: 'other' })).outcome).toBe('400 BadDigest');
});
