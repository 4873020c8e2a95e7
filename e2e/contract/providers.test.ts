import { expect, test } from 'vitest';
import { absent, md5, revision } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, refusal } from '../support/contract';
import { families, passResigned } from '../support/families';
import { loseReply, s3Error } from '../support/storage-proxy';
import { freshName, TestBucket } from '../support/test-bucket';

onLocalStore((stage) => {
  const through = async (family, provider) =>
    connect(stage, { provider, endpoint: (await proxyFor(stage, families[family](stage.s3))).endpoint });

  test.each([
    ['ignores conditions', 'wasabi', 'ignored', 'checked'],
    ['answers 501', 'b2', 'unsupported', 'checked'],
    ['demands Content-MD5', 'other', 'enforced', 'atomic'],
    ['has no versioning', 'r2', 'enforced', 'atomic'],
    ['redirects regions', 'aws', 'enforced', 'atomic'],
  ])('the main operations work on a server that %s, as %s', async (family, provider, conditions, guard) => {
    const { api } = stage;
    const { id, path } = await through(family, provider);
    const versioning = family !== 'has no versioning';
    const bucket = new TestBucket(stage.s3, id, freshName());
    const created = await api.post(`${path}/buckets`, {
      json: { name: bucket.name, versioning, cors: true },
    });
    expect([created.status, created.headers.has('strata-warning')]).toEqual([201, family === 'answers 501']);
    expect((await api.post(`${path}/test`)).body.ok).toBe(true);
    expect((await api.get(bucket.path)).body.versioning).toBe(versioning ? 'enabled' : 'unsupported');

    const save = (body, headers) => api.put(`${bucket.path}/content?key=dir/a`, { body, headers });
    const first = (await save('one', absent)).body;
    const second = (await save('two', revision(first.revision))).body;
    for (const stale of [absent, revision(first.revision)])
      expect(await save('lost', stale)).toMatchObject(refusal(412, 'stale'));
    expect((await api.get(`${bucket.path}/object?key=dir/a`)).body.revision).toBe(second.revision);
    expect((await api.get(`${bucket.path}/content?key=dir/a`)).bytes.toString()).toBe('two');
    const link = await api.post(`${bucket.path}/presign`, {
      json: { method: 'GET', key: 'dir/a', expiresIn: 60 },
    });
    expect(await (await fetch(link.body.url)).text()).toBe('two');

    const upload = (
      await api.post(`${bucket.path}/uploads`, { json: { key: 'dir/b', size: 4 }, headers: absent })
    ).body;
    const [part] = (
      await api.post(`/uploads/${upload.id}/parts`, { json: { parts: [{ number: 1, md5: md5('part') }] } })
    ).body.parts;
    await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'part' });
    const uploaded = (await api.post(`/uploads/${upload.id}/complete`)).body;
    expect(await bucket.text('dir/b')).toBe('part');
    expect(
      (await api.delete(`${bucket.path}/object?key=dir/b`, { headers: revision(uploaded.revision) })).status,
    ).toBe(204);
    expect(await api.all(`${bucket.path}/objects`, { prefix: 'dir/' })).toMatchObject([{ key: 'dir/a' }]);

    if (versioning) {
      await api.post(`${bucket.path}/restore`, {
        json: { key: 'dir/a', versionId: first.versionId },
        headers: revision(second.revision),
      });
      expect([
        await bucket.text('dir/a'),
        (await api.all(`${bucket.path}/versions`, { key: 'dir/a' })).length,
      ]).toEqual(['one', 3]);
    } else
      expect(await api.get(`${bucket.path}/versions?key=dir/a`)).toMatchObject(refusal(501, 'unsupported'));

    const probed = (await api.post(`${bucket.path}/probe`)).body;
    expect(probed).toMatchObject({
      guard,
      probe: {
        findings: { 'put-replace': { outcome: conditions }, 'complete-create': { outcome: conditions } },
      },
    });
    expect(await bucket.keys()).toEqual(['dir/a']);
  });

  test('a probe lowers a preset that promises too much, and a new endpoint drops its result', async () => {
    const { path, makeBucket } = await through('ignores conditions', 'aws');
    const bucket = await makeBucket({ corsFor: stage.strata.url });
    const traits = async () => (await stage.api.get(bucket.path)).body;
    expect(await traits()).toMatchObject({ guard: 'atomic', presignedPut: true });
    await stage.api.post(`${bucket.path}/probe`);
    expect(await traits()).toMatchObject({ guard: 'checked', presignedPut: false });
    await stage.s3.putBucketVersioning({
      Bucket: bucket.name,
      VersioningConfiguration: { Status: 'Suspended' },
    });
    expect(await traits()).toMatchObject({ guard: 'console-only' });
    await stage.api.patch(path, { json: stage.backEnd.access(stage.strata) });
    expect((await stage.api.get(`${bucket.path}/probe`)).body).toMatchObject({
      guard: 'atomic',
      probe: null,
    });
  });

  test('a probe that is cut short clears up and keeps no result; one that may not delete stops at once', async () => {
    const proxy = await proxyFor(stage);
    const bucket = await (await connect(stage, { endpoint: proxy.endpoint })).makeBucket();
    const versions = async () => (await stage.s3.listObjectVersions({ Bucket: bucket.name })).Versions ?? [];
    // The probe tries each request four times.
    for (let attempt = 0; attempt < 4; attempt++)
      proxy.trap(
        ({ request, url }) => request.method === 'POST' && url.searchParams.has('uploads'),
        loseReply,
      );
    expect(await stage.api.post(`${bucket.path}/probe`)).toMatchObject(
      refusal(502, 'storage-failed', /did not finish/),
    );
    expect([
      await versions(),
      await bucket.openUploads(),
      (await stage.api.get(`${bucket.path}/probe`)).body.probe,
    ]).toEqual([[], [], null]);

    const { endpoint } = await proxyFor(stage, ({ request, response, pass }) =>
      request.method === 'DELETE' ? s3Error(response, 403, 'AccessDenied') : pass(),
    );
    const { path } = await connect(stage, { endpoint });
    expect(await stage.api.post(`${path}/buckets/${bucket.name}/probe`)).toMatchObject(
      refusal(403, 'storage-denied', /could not remove.*\.strata-probe-/),
    );
    expect(await versions()).toHaveLength(1);
  });

  test('every preset writes to a plain S3 server, and only Tigris sends its header', async () => {
    const consistent = new Set();
    const { endpoint } = await proxyFor(stage, ({ request, url, pass }) => {
      if (request.headers['x-tigris-consistent'] === 'true') consistent.add(url.pathname.split('/')[2]);
      return pass();
    });
    const bucket = await stage.makeBucket();
    const presets = (await stage.api.all('/providers')).map(({ id }) => id).sort();
    for (const provider of presets) {
      const { path } = await connect(stage, { provider, endpoint, region: undefined });
      await stage.api.put(`${path}/buckets/${bucket.name}/content`, {
        query: { key: provider },
        body: 'x',
        headers: absent,
      });
    }
    expect([presets.length, await bucket.keys()]).toEqual([31, presets]);
    expect([...consistent].filter(Boolean)).toEqual(['tigris']);
  });

  test('what a provider does not allow is refused by name, before anything is made', async () => {
    const bucket = await (await connect(stage, { provider: 'yandex' })).makeBucket();
    const refused = refusal(400, 'invalid', /Yandex Object Storage does not allow \? in a key/);
    expect(
      await stage.api.put(`${bucket.path}/content`, { query: { key: 'why?' }, body: 'x', headers: absent }),
    ).toMatchObject(refused);
    expect(
      await stage.api.post(`${bucket.path}/uploads`, { json: { key: 'why?', size: 1 }, headers: absent }),
    ).toMatchObject(refused);
    expect([await bucket.keys(), await bucket.openUploads()]).toEqual([[], []]);

    const [{ path }, name] = [await connect(stage, { provider: 'garage' }), freshName()];
    expect(await stage.api.post(`${path}/buckets`, { json: { name, versioning: true } })).toMatchObject(
      refusal(501, 'unsupported', /Garage has no versioning/),
    );
    await expect(stage.s3.headBucket({ Bucket: name })).rejects.toMatchObject({ name: 'NotFound' });
  });

  test.each([
    ['aws', 'eu-west-1'],
    ['ceph', undefined],
  ])('a bucket that %s makes in eu-west-1 has the constraint %s', async (provider, constraint) => {
    const [{ path }, name] = [await connect(stage, { provider, region: 'eu-west-1' }), freshName()];
    await stage.api.post(`${path}/buckets`, { json: { name } });
    expect((await stage.s3.getBucketLocation({ Bucket: name })).LocationConstraint || undefined).toBe(
      constraint,
    );
  });

  test('buckets are listed across storage’s own pages', async () => {
    await Promise.all([1, 2, 3, 4].map(() => stage.makeBucket()));
    const { endpoint } = await proxyFor(stage, (passage) => {
      passage.url.searchParams.set('max-buckets', '3');
      return passResigned(stage.s3, passage);
    });
    const buckets = `${(await connect(stage, { endpoint })).path}/buckets`;
    expect((await stage.api.get(buckets)).body.entries).toHaveLength(3);
    expect((await stage.api.all(buckets, { limit: 2 })).map(({ name }) => name)).toEqual(
      (await stage.s3.listBuckets()).Buckets.map(({ Name }) => Name),
    );
  });
});
