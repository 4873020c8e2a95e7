import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const head = Buffer.alloc(5 * 1024 ** 2, 'strata!');
const tail = Buffer.from('the end');
const whole = Buffer.concat([head, tail]);
const md5 = (bytes: Buffer) => createHash('md5').update(bytes).digest();

async function begin(Bucket: string, bodies: Buffer[], options = {}, partOptions = {}) {
  const { UploadId } = await store.s3.createMultipartUpload({ Bucket, Key: 'k', ...options });
  const upload = { Bucket, Key: 'k', UploadId };
  const parts = await Promise.all(
    bodies.map(async (Body, index) => {
      const { ETag, ChecksumSHA256 } = await store.s3.uploadPart({
        ...upload,
        ...partOptions,
        PartNumber: index + 1,
        Body,
      });
      return { PartNumber: index + 1, ETag, ChecksumSHA256 };
    }),
  );
  const complete = (Parts = parts, more = {}) =>
    store.s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts }, ...more });
  return { upload, parts, complete };
}

test('parts become one object, and neither completing nor copying writes a file', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket('versioned');
  const { upload, complete } = await begin(Bucket, [head, tail], { ContentType: 'a/b', Tagging: 'a=b' });
  expect(await s3.listParts({ ...upload, MaxParts: 1 })).toMatchObject({
    IsTruncated: true,
    NextPartNumberMarker: '1',
    Parts: [{ Size: head.length }],
  });
  const files = await store.blobFiles();
  const done = await complete();
  expect(done.ETag).toBe(`"${md5(Buffer.concat([md5(head), md5(tail)])).toString('hex')}-2"`);
  expect((await complete()).VersionId).toBe(done.VersionId);
  expect(await outcome(s3.listParts(upload))).toBe('404 NoSuchUpload');
  expect(await s3.headObject({ Bucket, Key: 'k', PartNumber: 2 })).toMatchObject({
    ContentType: 'a/b',
    TagCount: 1,
    PartsCount: 2,
    ContentLength: tail.length,
  });
  expect(await store.bytes(Bucket, 'k', 'bytes=-10')).toEqual(whole.subarray(-10));

  const copy = await s3.copyObject({ Bucket, Key: 'copy', CopySource: `${Bucket}/k` });
  expect(copy.CopyObjectResult!.ETag).toBe(`"${md5(whole).toString('hex')}"`);
  expect(await store.blobFiles()).toEqual(files);
  expect((await store.bytes(Bucket, 'copy')).equals(whole)).toBe(true);

  const pieced = await begin(Bucket, []);
  const CopySourceRange = `bytes=${head.length - 2}-${head.length + 2}`;
  const part = await s3.uploadPartCopy({
    ...pieced.upload,
    PartNumber: 1,
    CopySource: `${Bucket}/copy`,
    CopySourceRange,
  });
  await pieced.complete([{ PartNumber: 1, ETag: part.CopyPartResult!.ETag, ChecksumSHA256: undefined }]);
  expect(await store.bytes(Bucket, 'k')).toEqual(whole.subarray(head.length - 2, head.length + 3));
});

test('a refused completion leaves the upload as it was', async () => {
  const Bucket = await store.bucket();
  const { upload, parts, complete } = await begin(Bucket, [tail, tail]);
  await store.s3.putObject({ Bucket, Key: 'k', Body: 'first' });
  expect(await outcome(complete())).toBe('400 EntityTooSmall');
  expect(await outcome(complete(parts.toReversed()))).toBe('400 InvalidPartOrder');
  for (const ETag of ['"00"', '"odd"', ''])
    expect(await outcome(complete([{ ...parts[0], ETag }]))).toBe('400 InvalidPart');
  expect(await outcome(complete([parts[1]], { MpuObjectSize: 1 }))).toBe('400 InvalidRequest');
  expect(await outcome(complete([parts[1]], { IfNoneMatch: '*' }))).toBe('412 PreconditionFailed');
  expect(await outcome(store.s3.abortMultipartUpload({ ...upload, Key: 'other' }))).toBe('404 NoSuchUpload');
  await complete([parts[1]]);
  expect(await store.text(Bucket, 'k')).toBe('the end');
});

test('uploads are listed by key and age until they are aborted', async () => {
  const Bucket = await store.bucket();
  const ids = [];
  for (const Key of ['b', 'b', 'a', 'dir/c'])
    ids.push((await store.s3.createMultipartUpload({ Bucket, Key })).UploadId);
  const first = await store.s3.listMultipartUploads({ Bucket, MaxUploads: 2 });
  expect(first.Uploads!.map(({ UploadId }) => UploadId)).toEqual([ids[2], ids[0]]);
  const rest = {
    Bucket,
    Delimiter: '/',
    KeyMarker: first.NextKeyMarker,
    UploadIdMarker: first.NextUploadIdMarker,
  };
  expect(await store.s3.listMultipartUploads(rest)).toMatchObject({
    Uploads: [{ UploadId: ids[1] }],
    CommonPrefixes: [{ Prefix: 'dir/' }],
  });
  await store.s3.abortMultipartUpload({ Bucket, Key: 'b', UploadId: ids[1] });
  expect((await store.s3.listMultipartUploads(rest)).Uploads).toBeUndefined();
});

test.each(['CRC32', 'CRC32C', 'CRC64NVME'] as const)(
  'the full-object %s of parts is that of the whole',
  async (ChecksumAlgorithm) => {
    const Bucket = await store.bucket();
    const field = `Checksum${ChecksumAlgorithm}` as const;
    const expected = (await store.s3.putObject({ Bucket, Key: 'whole', Body: whole, ChecksumAlgorithm }))[
      field
    ];
    const { parts, complete } = await begin(
      Bucket,
      [head, tail],
      { ChecksumAlgorithm, ChecksumType: 'FULL_OBJECT' },
      { ChecksumAlgorithm },
    );
    expect(await outcome(complete([parts[0]], { [field]: expected }))).toBe('400 BadDigest');
    expect((await complete())[field]).toBe(expected!);
  },
);

test('a composite checksum is the hash of the parts’ hashes', async () => {
  const algorithm = { ChecksumAlgorithm: 'SHA256' };
  const { complete } = await begin(await store.bucket(), [tail], algorithm, algorithm);
  const expected = createHash('sha256').update(createHash('sha256').update(tail).digest()).digest('base64');
  expect((await complete()).ChecksumSHA256).toBe(`${expected}-1`);
});

test('attributes and a HEAD by part give each part’s size and checksum', async () => {
  const { s3 } = store;
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const { UploadId } = await s3.createMultipartUpload({ ...object, ChecksumAlgorithm: 'SHA256' });
  const Parts = [];
  for (const [index, Body] of [Buffer.alloc(5 * 1024 ** 2), Buffer.from('end')].entries()) {
    const part = { ...object, UploadId, PartNumber: index + 1, Body, ChecksumAlgorithm: 'SHA256' };
    const { ETag, ChecksumSHA256 } = await s3.uploadPart(part);
    Parts.push({ PartNumber: index + 1, ETag, ChecksumSHA256 });
  }
  const completed = await s3.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts } });
  const { Checksum } = await s3.getObjectAttributes({ ...object, ObjectAttributes: ['Checksum'] });
  expect(Checksum).toEqual({ ChecksumSHA256: completed.ChecksumSHA256, ChecksumType: 'COMPOSITE' });
  expect(await outcome(s3.getObject({ ...object, PartNumber: 3 }))).toBe('400 InvalidPart');
  expect((await s3.headObject({ ...object, PartNumber: 2 })).ChecksumSHA256).toBeUndefined();
  const { ChecksumSHA256 } = Parts[1];
  expect(await s3.headObject({ ...object, PartNumber: 2, ChecksumMode: 'ENABLED' })).toMatchObject({
    ContentLength: 3,
    PartsCount: 2,
    ChecksumSHA256,
  });
  const attributes = await s3.getObjectAttributes({
    ...object,
    ObjectAttributes: ['ObjectParts'],
    PartNumberMarker: '1',
  });
  expect(attributes.ObjectSize).toBeUndefined();
  expect(attributes.ObjectParts).toMatchObject({
    TotalPartsCount: 2,
    Parts: [{ PartNumber: 2, Size: 3, ChecksumSHA256 }],
  });
});
