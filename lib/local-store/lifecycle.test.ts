import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { sendSigned } from './test-support/send-signed';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const setDay = (day: string) => vi.setSystemTime(`2030-01-${day}Z`);

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'] });
  setDay('01T12:00');
});
afterEach(() => vi.useRealTimers());

test('rules expire, remove, move and abort when their time comes, and never against a lock', async () => {
  const { s3 } = store;
  const [Bucket, plain] = [await store.bucket('locked'), await store.bucket()];
  const rule = (Prefix: string, actions) => ({
    ID: `for ${Prefix}`,
    Status: 'Enabled',
    Filter: { Prefix },
    ...actions,
  });
  const Rules = [
    rule('expire/', { Expiration: { Days: 2 } }),
    rule('later/', { Expiration: { Days: 30 } }),
    rule('old/', { NoncurrentVersionExpiration: { NoncurrentDays: 1, NewerNoncurrentVersions: 1 } }),
    rule('marker/', { Expiration: { ExpiredObjectDeleteMarker: true } }),
    rule('upload/', { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 } }),
    {
      ...rule('cold/', { Transitions: [{ Days: 1, StorageClass: 'GLACIER' }] }),
      Filter: { And: { Prefix: 'cold/', ObjectSizeGreaterThan: 1, Tags: [{ Key: 'a', Value: 'b' }] } },
    },
  ];
  for (const name of [Bucket, plain])
    await s3.putBucketLifecycleConfiguration({ Bucket: name, LifecycleConfiguration: { Rules } });
  expect((await s3.getBucketLifecycleConfiguration({ Bucket })).Rules).toEqual(Rules);

  const put = (Key: string, Body = 'x', more = {}) => s3.putObject({ Bucket, Key, Body, ...more });
  const expiration = 'expiry-date="Fri, 04 Jan 2030 00:00:00 GMT", rule-id="for%20expire%2F"';
  expect((await put('expire/a')).Expiration).toBe(expiration);
  expect((await s3.headObject({ Bucket, Key: 'expire/a' })).Expiration).toBe(expiration);
  await put('expire/held', 'x', { ObjectLockLegalHoldStatus: 'ON' });
  await put('old/a', '1', {
    ObjectLockMode: 'GOVERNANCE',
    ObjectLockRetainUntilDate: new Date('2031-01-01'),
  });
  for (const body of ['22', '333', '4444', '55555']) await put('old/a', body);
  await put('cold/a', 'xx', { Tagging: 'a=b' });
  await put('cold/untagged', 'xx');
  await put('marker/covering');
  for (const Key of ['marker/covering', 'marker/lone']) await s3.deleteObject({ Bucket, Key });
  for (const Key of ['upload/a', 'kept']) await s3.createMultipartUpload({ Bucket, Key });
  // More than one commit's worth, with the row that a page ends on removed.
  const expiring = Array.from({ length: 105 }, (_, index) => `expire/${index}`);
  await Promise.all([...expiring, 'later/a'].map((Key) => put(Key, 'x', { Bucket: plain })));

  setDay('04T00:00');
  await expect.poll(() => store.keys(plain), { timeout: 20_000 }).toEqual(['later/a']);
  const uploads = async () => (await s3.listMultipartUploads({ Bucket })).Uploads.map(({ Key }) => Key);
  await expect.poll(uploads, { timeout: 20_000 }).toEqual(['kept']);
  const { Versions, DeleteMarkers } = await s3.listObjectVersions({ Bucket });
  expect(DeleteMarkers.map(({ Key }) => Key)).toEqual(['expire/a', 'marker/covering']);
  expect(Versions.map(({ Key, Size, StorageClass }) => `${Key} ${Size} ${StorageClass}`)).toEqual([
    'cold/a 2 GLACIER',
    ...[
      'cold/untagged 2',
      'expire/a 1',
      'expire/held 1',
      'marker/covering 1',
      'old/a 5',
      'old/a 4',
      'old/a 1',
    ].map((version) => `${version} STANDARD`),
  ]);
});

test.each(['<Filter>logs/</Filter>', '<Filter><Prefx>logs/</Prefx></Filter>', ''])(
  'the filter "%s" is refused rather than read as the whole bucket',
  async (filter) => {
    const Bucket = await store.bucket();
    const body = `<LifecycleConfiguration><Rule><Status>Enabled</Status>${filter}<Expiration><Days>1</Days></Expiration></Rule></LifecycleConfiguration>`;
    const reply = await sendSigned(store.port, {
      method: 'PUT',
      path: `/${Bucket}`,
      query: { lifecycle: '' },
      body,
    });
    expect(reply.outcome).toMatch(/^400 /);
  },
);

test('an archived version is read or copied only while it is thawed', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  const object = { Bucket, Key: 'k' };
  await s3.putObject({ ...object, Body: 'cold', StorageClass: 'GLACIER' });
  const restore = (Key = 'k') => s3.restoreObject({ Bucket, Key, RestoreRequest: { Days: 1 } });
  const state = async () => [
    (await s3.headObject(object)).Restore,
    await outcome(store.text(Bucket, 'k')),
    await outcome(s3.copyObject({ Bucket, Key: 'copy', CopySource: `${Bucket}/k` })),
  ];
  const frozen = ['403 InvalidObjectState', '403 InvalidObjectState'];
  expect(await state()).toEqual([undefined, ...frozen]);
  expect((await restore()).$metadata.httpStatusCode).toBe(202);
  expect(await outcome(restore())).toBe('409 RestoreAlreadyInProgress');
  expect(await state()).toEqual(['ongoing-request="true"', ...frozen]);
  setDay('01T12:01');
  expect(await state()).toEqual([
    'ongoing-request="false", expiry-date="Thu, 03 Jan 2030 00:00:00 GMT"',
    'ok',
    'ok',
  ]);
  expect((await restore()).$metadata.httpStatusCode).toBe(200);
  expect(await outcome(restore('copy'))).toBe('403 InvalidObjectState');
  setDay('03T00:00');
  expect(await state()).toEqual([undefined, ...frozen]);
});
