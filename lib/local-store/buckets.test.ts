import { PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { expect, test } from 'vitest';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();

test('a bucket is created once, and deleted only when empty', async () => {
  const { s3 } = store;
  const Bucket = 'life-cycle';
  expect(await outcome(s3.createBucket({ Bucket: 'Bad_Name' }))).toBe('400 InvalidBucketName');
  await s3.createBucket({ Bucket, CreateBucketConfiguration: { LocationConstraint: 'eu-west-2' } });
  expect(await outcome(s3.createBucket({ Bucket }))).toBe('409 BucketAlreadyOwnedByYou');
  expect((await s3.getBucketLocation({ Bucket })).LocationConstraint).toBe('eu-west-2');
  expect((await s3.listBuckets({ BucketRegion: 'eu-west-2' })).Buckets).toMatchObject([{ Name: Bucket }]);

  await s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled' } });
  const { VersionId } = await s3.deleteObject({ Bucket, Key: 'only-a-marker' });
  expect(await outcome(s3.deleteBucket({ Bucket }))).toBe('409 BucketNotEmpty');
  await s3.deleteObject({ Bucket, Key: 'only-a-marker', VersionId });
  await s3.deleteBucket({ Bucket });
  expect(await outcome(s3.listObjectsV2({ Bucket }))).toBe('404 NoSuchBucket');

  await s3.createBucket({ Bucket });
  expect((await s3.getBucketVersioning({ Bucket })).Status).toBeUndefined();
  expect((await s3.headBucket({ Bucket })).BucketRegion).toBe('us-east-1');
});

test('buckets are listed in pages', async () => {
  for (const Bucket of ['page-c', 'page-a', 'pagoda', 'page-b']) await store.s3.createBucket({ Bucket });
  const query = { Prefix: 'page-', MaxBuckets: 2 };
  const first = await store.s3.listBuckets(query);
  const second = await store.s3.listBuckets({ ...query, ContinuationToken: first.ContinuationToken });
  expect([first, second].map((page) => page.Buckets!.map(({ Name }) => Name))).toEqual([
    ['page-a', 'page-b'],
    ['page-c'],
  ]);
  expect(second.ContinuationToken).toBeUndefined();
});

test('what the store does not know is a 501, and changes nothing', async () => {
  const { s3 } = store;
  const [Bucket, empty] = [await store.bucket(), await store.bucket()];
  const object = { Bucket, Key: 'k' };
  await s3.putObject({ ...object, Body: 'kept' });
  const attempts = [
    s3.deleteBucketWebsite({ Bucket: empty }),
    s3.deleteBucketReplication({ Bucket: empty }),
    s3.putBucketLogging({ Bucket: 'not-made', BucketLoggingStatus: {} }),
    s3.getBucketEncryption({ Bucket }),
    s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled', MFADelete: 'Enabled' } }),
    s3.putObject({ ...object, Body: 'x', ServerSideEncryption: 'AES256' }),
    s3.putObject({ ...object, Body: 'x', WebsiteRedirectLocation: '/elsewhere' }),
    s3.putObject({ ...object, Body: 'x', WriteOffsetBytes: 4 }),
    s3.renameObject({ ...object, RenameSource: 'other' }),
    s3.deleteObject({ ...object, IfMatchSize: 1 }),
    s3.deleteObjects({ Bucket, Delete: { Objects: [{ Key: 'k', Size: 1 }] } }),
  ];
  expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => '501 NotImplemented'));
  expect(await store.text(Bucket, 'k')).toBe('kept');
  expect(await outcome(s3.headBucket({ Bucket: empty }))).toBe('ok');
  expect(await outcome(s3.headBucket({ Bucket: 'not-made' }))).toBe('404 NotFound');
});

test('CORS rules decide preflights, and label replies and refusals', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  const origin = 'https://console.example.test';
  const url = await getSignedUrl(s3, new PutObjectCommand({ Bucket, Key: 'k' }));
  const preflight = (from: string, method: string, names: string) =>
    fetch(url, {
      method: 'OPTIONS',
      headers: {
        origin: from,
        'access-control-request-method': method,
        'access-control-request-headers': names,
      },
    });
  expect((await preflight(origin, 'PUT', '')).status).toBe(403);

  const CORSRules = [
    {
      AllowedOrigins: ['https://*.example.test'],
      AllowedMethods: ['PUT'],
      AllowedHeaders: ['Content-*'],
      ExposeHeaders: ['ETag'],
      MaxAgeSeconds: 60,
    },
  ];
  await s3.putBucketCors({ Bucket, CORSConfiguration: { CORSRules } });
  expect((await s3.getBucketCors({ Bucket })).CORSRules).toEqual(CORSRules);
  expect(Object.fromEntries((await preflight(origin, 'PUT', 'content-type')).headers)).toMatchObject({
    'access-control-allow-origin': origin,
    'access-control-allow-headers': 'content-type',
    'access-control-max-age': '60',
  });
  const refused = [
    preflight('https://other.test', 'PUT', ''),
    preflight(origin, 'GET', ''),
    preflight(origin, 'PUT', 'x-other'),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403]);

  for (const [target, status] of [
    [url, 200],
    [`${url}0`, 403],
  ] as const) {
    const reply = await fetch(target, { method: 'PUT', body: 'x', headers: { origin } });
    expect(reply.status).toBe(status);
    expect(reply.headers.get('access-control-allow-origin')).toBe(origin);
    expect(reply.headers.get('access-control-expose-headers')).toBe('ETag');
  }
  const announcing = await fetch(url, { headers: { origin, 'access-control-request-method': 'PUT' } });
  expect(announcing.headers.get('access-control-allow-origin')).toBe(origin);
  await s3.deleteBucketCors({ Bucket });
  expect(await outcome(s3.getBucketCors({ Bucket }))).toBe('404 NoSuchCORSConfiguration');
});
