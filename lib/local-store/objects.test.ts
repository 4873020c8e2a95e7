import { createHash } from 'node:crypto';
import { Agent } from 'node:http';
import { Readable } from 'node:stream';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { expect, test } from 'vitest';
import { connect, outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();

const awkwardKeys = [
  'a b.txt',
  'a+b',
  'a%20b',
  '50%',
  'a#b',
  'a?b=c&d',
  'semi;colon,comma',
  'quote"\'<b>',
  'back\\slash',
  ' leading space',
  'trailing space ',
  '/leading-slash',
  'double//slash',
  'dots/../up',
  'dots/./here',
  'folder-marker/',
  'caf\u00e9',
  'cafe\u0301',
  '\u4e2d\u6587/\u62a5\u544a.txt',
  '\ud83d\udce6.bin',
  'tab\there',
  'line\nbreak',
  '\u0001control',
  'invoice\u202efdp.exe',
  '=1+1',
  'name',
  'name2',
  'name/child',
  'k'.repeat(1024),
  'carriage\rreturn',
  '\ufeffmark',
  'next\u0085line\u2028',
  '..',
  '&amp;',
];

test('every awkward key is stored, listed, copied and deleted as itself', async () => {
  const { s3 } = store;
  const [Bucket, copies] = [await store.bucket(), await store.bucket()];
  const sorted = awkwardKeys.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  for (const Key of awkwardKeys) {
    await s3.putObject({ Bucket, Key, Body: `is ${Key}` });
    await s3.copyObject({ Bucket: copies, Key, CopySource: `${Bucket}/${encodeURIComponent(Key)}` });
  }
  expect(await store.keys(Bucket)).toEqual(sorted);
  const encoded = await s3.listObjectVersions({ Bucket: copies, EncodingType: 'url' });
  expect(encoded.Versions!.map(({ Key }) => decodeURIComponent(Key!))).toEqual(sorted);

  for (const [index, Key] of sorted.entries()) {
    expect(await store.text(copies, Key)).toBe(`is ${Key}`);
    await s3.deleteObject({ Bucket, Key });
    await s3.deleteObjects({ Bucket: copies, Delete: { Objects: [{ Key }] } });
    expect(await store.keys(Bucket)).toEqual(sorted.slice(index + 1));
    expect(await store.keys(copies)).toEqual(sorted.slice(index + 1));
  }
});

// Not among the awkward keys, because no XML can name it in a batch delete.
test('a key with a NUL is listed whole, apart from the key that ends before it', async () => {
  const Bucket = await store.bucket();
  for (const Key of ['a', 'a\0b']) await store.s3.putObject({ Bucket, Key, Body: Key });
  const { Versions } = await store.s3.listObjectVersions({ Bucket, EncodingType: 'url' });
  expect(Versions.map(({ Key }) => Key)).toEqual(['a', 'a%00b']);
});

test('a key of 1,025 bytes is refused', async () => {
  const put = store.s3.putObject({ Bucket: await store.bucket(), Key: 'é'.repeat(512) + 'k', Body: '' });
  expect(await outcome(put)).toBe('400 KeyTooLongError');
});

test('headers, metadata, tags and class come back', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const described = {
    ContentType: 'text/html',
    ContentEncoding: 'gzip',
    ContentLanguage: 'de',
    ContentDisposition: 'inline',
    CacheControl: 'no-cache',
    Metadata: { colour: 'deep  blue', empty: '' },
    StorageClass: 'STANDARD_IA',
  } as const;
  await store.s3.putObject({
    ...object,
    ...described,
    Body: Readable.from(['ab', 'c']),
    ContentLength: 3,
    Tagging: 'b=2&a=x%20y',
  });
  const read = await store.s3.getObject(object);
  expect(read).toMatchObject({ ...described, TagCount: 2, ETag: '"900150983cd24fb0d6963f7d28e17f72"' });
  expect(read.VersionId).toBeUndefined();
  expect(await read.Body!.transformToString()).toBe('abc');
  expect((await store.s3.getObjectTagging(object)).TagSet).toEqual([
    { Key: 'a', Value: 'x y' },
    { Key: 'b', Value: '2' },
  ]);

  const tag = (Key: string) =>
    store.s3.putObjectTagging({ ...object, Tagging: { TagSet: [{ Key, Value: '' }] } });
  await tag('groß');
  expect(await outcome(tag('aws:x'))).toBe('400 InvalidTag');
  expect((await store.s3.getObjectTagging(object)).TagSet).toEqual([{ Key: 'groß', Value: '' }]);
  await store.s3.deleteObjectTagging(object);
  expect((await store.s3.getObjectTagging(object)).TagSet).toEqual([]);
  const bloated = store.s3.putObject({ ...object, Body: '', Metadata: { a: 'x'.repeat(2048) } });
  expect(await outcome(bloated)).toBe('400 MetadataTooLarge');
});

test('a link overrides headers, and its content is never sniffed', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  await store.s3.putObject({ ...object, Body: '<script>' });
  const follow = async (ResponseContentDisposition: string) =>
    fetch(await getSignedUrl(store.s3, new GetObjectCommand({ ...object, ResponseContentDisposition })));
  const reply = await follow('attachment; filename="报告.txt"');
  expect(await reply.text()).toBe('<script>');
  expect(reply.headers.get('x-content-type-options')).toBe('nosniff');
  expect(Buffer.from(reply.headers.get('content-disposition')!, 'latin1').toString()).toContain('报告.txt');
  expect((await follow('a\r\nSet-Cookie: b')).status).toBe(400);
});

test.each([
  ['bytes=2-4', '234', 'bytes 2-4/10'],
  ['bytes=7-', '789', 'bytes 7-9/10'],
  ['bytes=-2', '89', 'bytes 8-9/10'],
  ['bytes=8-99', '89', 'bytes 8-9/10'],
  ['bytes=-99', '0123456789', 'bytes 0-9/10'],
  ['bytes=4-2', '0123456789', undefined],
])('the range %s', async (Range, text, contentRange) => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  await store.s3.putObject({ ...object, Body: '0123456789' });
  const read = await store.s3.getObject({ ...object, Range });
  expect([await read.Body!.transformToString(), read.ContentRange]).toEqual([text, contentRange]);
  expect(await outcome(store.s3.getObject({ ...object, Range: 'bytes=10-' }))).toBe('416 InvalidRange');
});

test.each(['CRC32', 'CRC32C', 'SHA1', 'SHA256'] as const)(
  'a %s checksum is verified and kept',
  async (algorithm) => {
    const object = { Bucket: await store.bucket(), Key: 'k' };
    const field = `Checksum${algorithm}` as const;
    const put = await store.s3.putObject({ ...object, Body: 'good', ChecksumAlgorithm: algorithm });
    expect(await outcome(store.s3.putObject({ ...object, Body: 'evil', [field]: put[field] }))).toBe(
      '400 BadDigest',
    );
    expect((await store.s3.headObject({ ...object, ChecksumMode: 'ENABLED' }))[field]).toBe(put[field]!);
    expect(await store.text(object.Bucket, 'k')).toBe('good');
  },
);

test('Content-MD5 is verified', async () => {
  const Bucket = await store.bucket();
  const put = (Body: string, ContentMD5: string) =>
    outcome(store.s3.putObject({ Bucket, Key: 'k', Body, ContentMD5 }));
  const md5 = createHash('md5').update('good').digest('base64');
  expect([await put('good', md5), await put('evil', md5), await put('evil', 'short')]).toEqual([
    'ok',
    '400 BadDigest',
    '400 InvalidDigest',
  ]);
  expect(await store.text(Bucket, 'k')).toBe('good');
});

test('a copy keeps or replaces metadata and tags as directed', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  await s3.putObject({
    Bucket,
    Key: 'a',
    Body: 'x',
    ContentType: 'a/b',
    Metadata: { old: '1' },
    Tagging: 'old=1',
  });
  const copy = { Bucket, Key: 'b', CopySource: `${Bucket}/a`, Metadata: { new: '1' }, Tagging: 'new=1' };
  const state = async () => {
    const { ContentType, Metadata } = await s3.headObject({ Bucket, Key: 'b' });
    return [ContentType, Metadata, (await s3.getObjectTagging({ Bucket, Key: 'b' })).TagSet![0].Key];
  };
  await s3.copyObject(copy);
  expect(await state()).toEqual(['a/b', { old: '1' }, 'old']);
  await s3.copyObject({ ...copy, MetadataDirective: 'REPLACE', TaggingDirective: 'REPLACE' });
  expect(await state()).toEqual(['binary/octet-stream', { new: '1' }, 'new']);
  expect(await outcome(s3.copyObject({ ...copy, Key: 'a' }))).toBe('400 InvalidRequest');
  expect(await outcome(s3.copyObject({ ...copy, CopySource: `${Bucket}/a?b` }))).toBe('400 InvalidArgument');
  expect(await outcome(s3.copyObject({ ...copy, CopySource: `${Bucket}/gone` }))).toBe('404 NoSuchKey');
});

test('the SDK on its defaults at localhost reaches its bucket, not one that its key names', async () => {
  const other = await store.bucket();
  // Not every resolver knows the names under localhost.
  const lookup = (_host, { all }, found) =>
    all ? found(null, [{ address: '127.0.0.1', family: 4 }]) : found(null, '127.0.0.1', 4);
  const s3 = connect(store.port, {
    endpoint: `http://localhost:${store.port}`,
    forcePathStyle: undefined,
    requestHandler: { httpAgent: new Agent({ lookup }) },
  });
  const [Bucket, keys] = ['in-the-host', ['/a b', `${other}/k`]];
  await s3.createBucket({ Bucket });
  for (const Key of keys) await s3.putObject({ Bucket, Key, Body: 'x' });
  await s3.deleteObject({ Bucket, Key: other });
  expect((await s3.listObjectsV2({ Bucket })).Contents.map(({ Key }) => Key)).toEqual(keys);
  expect([await store.keys(Bucket), await store.keys(other)]).toEqual([keys, []]);
  s3.destroy();
});

test('a reader among writers gets one whole write, with that write’s ETag and metadata', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const bodyOf = (fill: string) => Buffer.alloc(1024 ** 2 + fill.charCodeAt(0), fill);
  const put = (fill: string) => store.s3.putObject({ ...object, Body: bodyOf(fill), Metadata: { fill } });
  await put('a');
  async function read() {
    const { Body, ETag, Metadata } = await store.s3.getObject(object);
    const body = bodyOf(Metadata.fill);
    expect(body.equals(await Body.transformToByteArray())).toBe(true);
    expect(ETag).toBe(`"${createHash('md5').update(body).digest('hex')}"`);
  }
  for (const round of ['bcd', 'efg', 'hij', 'klm'])
    await Promise.all([...round].flatMap((fill) => [put(fill).then(read), read()]));
});
