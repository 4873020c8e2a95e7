import { expect, test } from 'vitest';
import { absent, md5, revision, whatever } from '../support/api-client';
import { aws } from '../support/back-ends';
import { connect, proxyFor } from '../support/connections';
import { onServer, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';
import { limitedKeys, tieredToArchive } from '../support/stand-ins/aws';
import { loseReply } from '../support/storage-proxy';
import { freshName, TestBucket } from '../support/test-bucket';

const kms = (KMSMasterKeyID: string) => ({
  Rules: [{ ApplyServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID } }],
});

onServer(aws, (stage) => {
  const jobs = jobsOf(() => stage.api);

  /** Begins an upload and sends its one part straight to storage. Returns the function that completes it. */
  async function sendUpload(bucket: TestBucket, key: string, text: string, headers = absent) {
    const { id } = (
      await stage.api.post(`${bucket.path}/uploads`, { json: { key, size: text.length }, headers })
    ).body;
    const { parts } = (
      await stage.api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5(text) }] } })
    ).body;
    expect(parts[0].url).toContain('X-Amz-Signature');
    expect((await fetch(parts[0].url, { method: 'PUT', headers: parts[0].headers, body: text })).status).toBe(
      200,
    );
    return () => stage.api.post(`/uploads/${id}/complete`);
  }

  async function encryptByDefault(bucket: TestBucket) {
    await stage.s3.putBucketEncryption({
      Bucket: bucket.name,
      ServerSideEncryptionConfiguration: kms('vault'),
    });
    return bucket;
  }

  test('a requester-pays bucket opens only when the connection accepts the charges, also through presigned URLs', async () => {
    const { path, makeBucket } = await connect(stage, { provider: 'aws' });
    const bucket = await makeBucket({ corsFor: stage.strata.url });
    await bucket.put('a', 'text');
    await stage.s3.putBucketRequestPayment({
      Bucket: bucket.name,
      RequestPaymentConfiguration: { Payer: 'Requester' },
    });
    expect(await stage.api.get(`${bucket.path}/objects`)).toMatchObject(refusal(403, 'storage-denied'));

    await stage.api.patch(path, { json: { requesterPays: true } });
    const presign = async (json) =>
      (await stage.api.post(`${bucket.path}/presign`, { json: { expiresIn: 60, ...json }, headers: absent }))
        .body;
    expect(await (await fetch((await presign({ method: 'GET', key: 'a' })).url)).text()).toBe('text');
    const { url, headers } = await presign({ method: 'PUT', key: 'put', size: 3, md5: md5('put') });
    await fetch(url, { method: 'PUT', headers, body: 'put' });
    await (
      await sendUpload(bucket, 'parts', 'parts')
    )();
    await jobs.run(bucket, { kind: 'move', keys: ['a'], to: to(bucket, { key: 'moved' }) });
    expect(await bucket.contents()).toEqual({ moved: 'text', parts: 'parts', put: 'put' });
    expect((await stage.api.get(`${bucket.path}/settings/lifecycle`)).body.state).toBe('unset');
  });

  test('an event hold is shown, and neither a delete nor a change of retention gets past it', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const query = { key: 'a', versionId: await bucket.put('a', 'text') };
    const Retention = { Mode: 'GOVERNANCE', EventHold: 'ON', EventHoldDuration: { Years: 7 } } as const;
    await stage.s3.putObjectRetention({ ...bucket.at('a', query.versionId), Retention });
    expect((await stage.api.get(`${bucket.path}/object`, { query })).body).toMatchObject({
      retention: null,
      eventHold: { years: 7 },
    });
    expect(await stage.api.all(`${bucket.path}/protection`)).toMatchObject([{ status: 'held' }]);

    const held = refusal(403, 'locked', /event hold.*7 years after/);
    const retention = { mode: 'GOVERNANCE', until: '2100-01-01T00:00:00Z' };
    expect(await stage.api.delete(`${bucket.path}/object`, { query })).toMatchObject(held);
    expect(await stage.api.put(`${bucket.path}/retention`, { query, json: retention })).toMatchObject(held);
    expect(
      await stage.api.delete(`${bucket.path}/retention`, { query: { ...query, bypassGovernance: 'true' } }),
    ).toMatchObject(held);
    const skipped = [{ state: 'skipped', reason: expect.stringMatching(/event hold/) }];
    expect(await jobs.items(await jobs.plan(bucket, { kind: 'retention', ...retention }))).toMatchObject(
      skipped,
    );
    expect(await jobs.items(await jobs.run(bucket, { kind: 'purge', what: 'all' }))).toMatchObject([
      { reason: skipped[0].reason },
    ]);
    expect((await stage.s3.getObjectRetention(bucket.at('a', query.versionId))).Retention).toEqual(Retention);
    expect(await bucket.text('a')).toBe('text');
  });

  test('a default event hold can be saved, is shown, and keeps the probe out', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const save = (DefaultEventHold) =>
      stage.api.put(`${bucket.path}/settings/object-lock`, {
        json: {
          ObjectLockEnabled: 'Enabled',
          Rule: { DefaultRetention: { Mode: 'COMPLIANCE', DefaultEventHold } },
        },
        headers: whatever,
      });
    expect(await save({ Days: 1, Years: 1 })).toMatchObject(
      refusal(400, 'invalid', /event hold either days or years/),
    );
    expect((await save({ Days: 90 })).status).toBe(200);
    expect((await stage.api.get(bucket.path)).body.defaultRetention).toEqual({
      mode: 'COMPLIANCE',
      eventHold: { days: 90 },
    });
    expect((await stage.api.post(`${bucket.path}/probe`)).body.detail).toMatch(/default retention/);
  });

  test('a directory bucket is refused by name', async () => {
    const [name, said] = ['logs--use1-az4--x-s3', /does not support directory buckets/];
    expect(await stage.api.get(`/connections/default/buckets/${name}/objects`)).toMatchObject(
      refusal(501, 'unsupported', said),
    );
    expect(await stage.api.post('/connections/default/buckets', { json: { name } })).toMatchObject(
      refusal(400, 'invalid', said),
    );
    const { path } = await connect(stage, { buckets: [name] });
    expect((await stage.api.post(`${path}/test`)).body.steps.at(-1).detail).toMatch(said);
  });

  test('an object that Intelligent-Tiering has archived is shown, planned and restored as archived', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('d/cold', 'cold', tieredToArchive);
    await bucket.put('d/warm', 'warm', { StorageClass: 'INTELLIGENT_TIERING' });
    const thawOf = async (key) =>
      (await stage.api.get(`${bucket.path}/object`, { query: { key } })).body.thaw;
    expect([await thawOf('d/cold'), await thawOf('d/warm')]).toEqual([{ state: 'archived' }, null]);
    expect(await stage.api.get(`${bucket.path}/content?key=d/cold`)).toMatchObject(
      refusal(409, 'conflict', /archived/),
    );
    expect(await stage.api.post(`${bucket.path}/archives`, { json: { prefix: 'd/' } })).toMatchObject(
      refusal(409, 'conflict', /"cold" is archived/),
    );
    expect(
      await jobs.items(
        await jobs.plan(bucket, { kind: 'copy', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) }),
      ),
    ).toMatchObject([
      { key: 'd/cold', state: 'skipped', reason: expect.stringMatching(/restored from the archive/) },
      { key: 'd/warm', state: 'planned' },
    ]);
    await stage.api.post(`${bucket.path}/thaw?key=d/cold`, { json: { days: 3, tier: 'Standard' } });
    expect(await thawOf('d/cold')).toEqual({ state: 'thawing' });
  });

  test('keys that may list only prefixes can create objects, and keys that may not list are told what they lack', async () => {
    const create = async (start: string) => {
      const bucket = new TestBucket(stage.s3, 'default', start + freshName());
      await stage.s3.createBucket({ Bucket: bucket.name });
      await bucket.put('a-neighbour', 'text');
      const reply = await stage.api.put(`${bucket.path}/content?key=a`, { body: 'new', headers: absent });
      return { ...reply, stored: await bucket.text('a') };
    };
    expect(await create(limitedKeys.mayListPrefixes)).toMatchObject({ status: 200, stored: 'new' });
    expect(await create(limitedKeys.mayNotList)).toMatchObject({
      ...refusal(403, 'storage-denied', /s3:ListBucket/),
      stored: undefined,
    });
  });

  test('under KMS, a move takes the bucket’s key without a download, and a restore finds nothing left to do', async () => {
    let downloads = 0;
    const proxy = await proxyFor(stage, ({ url, pass }) => {
      if (url.searchParams.get('x-id') === 'GetObject') downloads++;
      return pass();
    });
    const { makeBucket } = await connect(stage, { provider: 'aws', endpoint: proxy.endpoint });
    const [plain, vault] = [await makeBucket(), await encryptByDefault(await makeBucket())];
    await plain.put('a', 'text');
    const { ETag, ServerSideEncryption } = await plain.head('a');
    await jobs.run(plain, { kind: 'move', keys: ['a'], to: to(vault, { key: 'a' }) });
    expect([ServerSideEncryption, await plain.keys(), downloads]).toEqual(['AES256', [], 0]);
    expect(await vault.head('a')).toMatchObject({
      SSEKMSKeyId: 'vault',
      ETag: expect.not.stringMatching(ETag),
    });

    const at = await moment();
    proxy.trap(({ request }) => request.method === 'PUT', loseReply);
    const saved = await stage.api.put(`${vault.path}/content?key=a`, { body: 'edit', headers: whatever });
    expect([saved.status, (await vault.history('a')).versions.length]).toEqual([200, 2]);
    expect((await jobs.run(vault, { kind: 'restore', at })).counts.done).toBe(1);
    expect((await jobs.plan(vault, { kind: 'restore', at })).counts.planned).toBe(0);
    expect(await vault.text('a')).toBe('text');
  });

  test('under KMS, an upload in parts completes, and a key in another region is refused with storage’s reason', async () => {
    const bucket = await encryptByDefault(await stage.makeBucket({ corsFor: stage.strata.url }));
    const { body } = await (await sendUpload(bucket, 'a', 'parts'))();
    const edit = await stage.api.patch(`${bucket.path}/object?key=a`, {
      json: { metadata: { a: 'b' } },
      headers: revision(body.revision),
    });
    expect([edit.body.encryption, await bucket.text('a')]).toEqual([
      { algorithm: 'aws:kms', kmsKeyId: 'vault' },
      'parts',
    ]);
    const encryption = { kind: 'kms', keyId: 'arn:aws:kms:eu-west-1:111122223333:key/far' };
    expect(
      await stage.api.post(`${bucket.path}/uploads`, {
        json: { key: 'b', size: 1, encryption },
        headers: absent,
      }),
    ).toMatchObject(refusal(400, 'invalid', /KMS key.*bucket’s region/));
  });

  test('an upload that completes underneath a later write says so', async () => {
    const bucket = await stage.makeBucket({ corsFor: stage.strata.url });
    const complete = await sendUpload(bucket, 'a', 'upload', whatever);
    const later = await bucket.put('a', 'later');
    const { body } = await complete();
    expect([await bucket.text('a'), (await bucket.history('a')).versions]).toEqual([
      'later',
      [later, body.versionId],
    ]);
    expect(body.warning).toMatch(/not the current version/);
  });

  test('after a conflict between conditional writes, an upload has to begin again', async () => {
    const bucket = await stage.makeBucket({ corsFor: stage.strata.url });
    const complete = await sendUpload(bucket, 'a', 'upload');
    await bucket.put('a', 'brief');
    await bucket.remove('a');
    expect(await complete()).toMatchObject(refusal(410, 'gone', /Start the upload again/));
    expect([await bucket.keys(), await bucket.openUploads()]).toEqual([[], []]);
  });

  test('a manifest leaves out objects over 5 GB, and is refused without version ids', async () => {
    // The listing reports two small objects as 5 GiB and as one byte more.
    const { endpoint } = await proxyFor(stage, async ({ url, response, forward, pass }) => {
      if (!url.searchParams.has('versions')) return pass();
      const xml = (await (await forward()).toArray()).join('');
      response.end(
        xml.replace('<Size>2<', `<Size>${5 * 2 ** 30}<`).replace('<Size>3<', `<Size>${5 * 2 ** 30 + 1}<`),
      );
    });
    const { makeBucket } = await connect(stage, { provider: 'aws', endpoint });
    const plan = async (bucket) =>
      `/jobs/${(await jobs.plan(bucket, { kind: 'copy', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) })).id}`;
    const bucket = await makeBucket();
    const [fits, huge] = [await bucket.put('d/a b', '22'), await bucket.put('d/huge', '333')];
    const job = await plan(bucket);
    const manifest = await stage.api.get(`${job}/manifest`);
    expect(manifest.bytes.toString()).toBe(`${bucket.name},d/a%20b,${fits}\n`);
    expect(decodeURIComponent(manifest.headers.get('strata-warning'))).toMatch(
      /leaves out 1 object over 5 GB/,
    );
    expect((await stage.api.get(`${job}/manifest-summary`)).body).toEqual({ listed: 1, oversized: 1 });
    expect((await stage.api.get(`${job}/manifest?oversized=true`)).bytes.toString()).toContain(
      `d/huge,${huge},${5 * 2 ** 30 + 1}`,
    );

    const unversioned = await makeBucket({ versioning: false });
    await unversioned.put('d/a', '1');
    expect(await stage.api.get(`${await plan(unversioned)}/manifest`)).toMatchObject(
      refusal(409, 'conflict', /1 object without a version id/),
    );
  });
});
