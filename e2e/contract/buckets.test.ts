import { expect, test } from 'vitest';
import { conditionalWrites } from '@/lib/model/schemas/probe';
import { onEachBackEnd, refusal } from '../support/contract';
import { presetOf } from '../support/kept-keys';
import { freshName, TestBucket } from '../support/test-bucket';

onEachBackEnd((stage) => {
  const buckets = `/connections/${stage.backEnd.connection}/buckets`;
  const atomic = presetOf(stage.backEnd).enforces.length === conditionalWrites.length;
  const off = (feature) => (stage.has(feature) ? 'off' : 'unsupported');

  test.each([
    [
      {},
      {
        versioning: off('versioning'),
        objectLock: off('object lock'),
        guard: atomic ? 'atomic' : 'console-only',
      },
    ],
    [
      { versioning: true },
      { versioning: 'enabled', objectLock: off('object lock'), guard: atomic ? 'atomic' : 'checked' },
    ],
    [{ objectLock: true }, { versioning: 'enabled', objectLock: 'enabled' }],
  ])('a bucket made with %j is described truly', async (options, expected) => {
    if (options.objectLock) stage.needs('object lock');
    if (options.versioning) stage.needs('versioning');
    else if (!options.objectLock) stage.needs('unversioned buckets');
    const name = freshName();
    expect(await stage.api.post(buckets, { json: { name, ...options } })).toMatchObject({
      status: 201,
      body: { name },
    });
    expect((await stage.api.get(`${buckets}/${name}`)).body).toMatchObject(expected);
    const { versioning, objectLock } = expected;
    const traits = await stage.api.post(buckets.replace(/buckets$/, 'bucket-traits'), {
      json: { buckets: [name, freshName()] },
    });
    expect(traits.body.entries).toMatchObject([
      { traits: { versioning, objectLock, public: 'no' } },
      { missing: true },
    ]);
    const { Status } = await (stage.storeBehind ?? stage.s3).getBucketVersioning({ Bucket: name });
    expect(Status).toBe(expected.versioning === 'enabled' ? 'Enabled' : undefined);
  });

  test('creating a bucket again is a conflict and leaves its settings alone', async () => {
    const { name } = await stage.makeBucket({ versioning: false });
    expect(
      await stage.api.post(buckets, { json: { name, versioning: stage.has('versioning') } }),
    ).toMatchObject(refusal(409, 'conflict', /already/));
    expect(
      (await (stage.storeBehind ?? stage.s3).getBucketVersioning({ Bucket: name })).Status,
    ).toBeUndefined();
  });

  test.each([
    ['ab', /3 to 63/],
    ['My-Bucket', /lower-case.*"M"/],
    ['10.0.0.1', /IP address/],
    ['a..b', /two dots/],
  ])('the bucket name %j is refused with its reason', async (name, reason) => {
    expect(await stage.api.post(buckets, { json: { name } })).toMatchObject(refusal(400, 'invalid', reason));
  });

  test('the list of buckets pages without loss or repeat', async () => {
    const made = await Promise.all([1, 2, 3].map(() => stage.makeBucket()));
    expect((await stage.api.get(buckets, { query: { limit: 2 } })).body.entries).toHaveLength(2);
    const names = (await stage.api.all(buckets, { limit: 2 })).map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(made.map(({ name }) => name)));
    expect(new Set(names).size).toBe(names.length);
  });

  test('a bucket is deleted only when nothing is left in it', async () => {
    const bucket = await stage.makeBucket();
    const version = await bucket.put('a', 'kept');
    expect(await stage.api.delete(bucket.path)).toMatchObject(refusal(409, 'conflict', /still holds/));
    await bucket.remove('a', version);
    expect((await stage.api.delete(bucket.path)).status).toBe(204);
    expect(await stage.api.get(`${bucket.path}/objects`)).toMatchObject(
      refusal(404, 'not-found', /no such bucket/),
    );
  });

  test('the sample bucket has real histories, deletions and a hold', async () => {
    stage.needs('object lock');
    const { status, body } = await stage.api.post(`/connections/${stage.backEnd.connection}/sample-bucket`);
    expect(status).toBe(201);
    const bucket = new TestBucket(stage.s3, stage.backEnd.connection, body.name);
    expect(await bucket.history('app.ini')).toMatchObject({
      versions: { length: 4 },
      markers: { length: 1 },
    });
    expect(await bucket.text('old-prices.csv')).toBeUndefined();
    expect((await bucket.history('old-prices.csv')).versions).toHaveLength(2);
    expect((await bucket.head('legal/supplier-agreement.txt')).ObjectLockLegalHoldStatus).toBe('ON');
    expect((await stage.api.get(bucket.path)).body.presignedPut).toBe(
      presetOf(stage.backEnd).enforces.includes('put-create'),
    );
  });
});
