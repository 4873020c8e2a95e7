import { expect, test } from 'vitest';
import { absent, md5, revision, whatever } from '../support/api-client';
import { b2, gcs, r2, tigris } from '../support/back-ends';
import { connect, proxyFor } from '../support/connections';
import { onServer, refusal, type Stage } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { s3Error } from '../support/storage-proxy';
import { TestBucket } from '../support/test-bucket';

/** What a person does on a first day. It works on each service, whatever that service lacks. */
function firstDay(stage: Stage) {
  test('a bucket lists, opens, takes an upload and an edit, copies, shares and scans', async () => {
    const { api } = stage;
    const jobs = jobsOf(() => api);
    const bucket = await stage.makeBucket();
    expect((await api.post('/connections/default/test')).body.ok).toBe(true);
    expect(await api.all('/connections/default/buckets')).toContainEqual(
      expect.objectContaining({ name: bucket.name }),
    );
    expect((await api.get(bucket.path)).body.codes).toEqual({});

    const { id } = (
      await api.post(`${bucket.path}/uploads`, { json: { key: 'd/a', size: 3 }, headers: absent })
    ).body;
    const [part] = (
      await api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('one') }] } })
    ).body.parts;
    await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'one' });
    const uploaded = (await api.post(`/uploads/${id}/complete`)).body;
    const edited = await api.put(`${bucket.path}/content?key=d/a`, {
      body: 'two',
      headers: revision(uploaded.revision),
    });
    const described = await api.patch(`${bucket.path}/object?key=d/a`, {
      json: { metadata: { a: 'b' } },
      headers: revision(edited.body.revision),
    });
    expect([described.body.metadata, described.headers.get('strata-warning')]).toEqual([{ a: 'b' }, null]);
    await jobs.run(bucket, { kind: 'copy', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) });
    expect([await bucket.contents(), (await bucket.head('e/a')).Metadata]).toEqual([
      { 'd/a': 'two', 'e/a': 'two' },
      { a: 'b' },
    ]);

    const json = { ...to(bucket, { key: 'e/a' }), expiresAt: new Date(Date.now() + 3_600_000).toISOString() };
    expect(await (await fetch(`${(await api.post('/shares', { json })).body.url}/download`)).text()).toBe(
      'two',
    );
    await jobs.reaches((await api.post(`${bucket.path}/scan`)).body, 'done');
    expect((await api.get(`${bucket.path}/usage`)).body.current).toEqual({ count: 2, bytes: 6 });
  });
}

/** A bucket whose versioning was turned on in the service's own console, and a view of what it really holds. */
async function versionedElsewhere(stage: Stage) {
  const behind = await TestBucket.create(stage.storeBehind, 'default');
  return { behind, bucket: new TestBucket(stage.s3, 'default', behind.name) };
}

function promisesNoUndo(stage: Stage) {
  test('a bucket that keeps versions shows them, but promises no undo', async () => {
    const { bucket } = await versionedElsewhere(stage);
    await bucket.put('a', 'old');
    await bucket.put('a', 'new');
    expect((await stage.api.get(bucket.path)).body).toMatchObject({
      versioning: 'unsupported',
      mayKeepVersions: true,
    });
    const [, { versionId }] = await stage.api.all(`${bucket.path}/versions`, { key: 'a' });
    expect(
      (await stage.api.get(`${bucket.path}/content`, { query: { key: 'a', versionId } })).bytes.toString(),
    ).toBe('old');
    expect((await jobsOf(() => stage.api).plan(bucket, { kind: 'delete' })).irreversible).toEqual(
      expect.any(String),
    );
    expect(
      await stage.api.post('/connections/default/buckets', { json: { name: 'wanted', versioning: true } }),
    ).toMatchObject(refusal(501, 'unsupported', /own console.*No bucket was created/));
  });
}

onServer(b2, firstDay);

onServer(tigris, (stage) => {
  firstDay(stage);
  promisesNoUndo(stage);
});

onServer(r2, (stage) => {
  firstDay(stage);

  test('saves within one second all arrive, and name no version', async () => {
    const bucket = await stage.makeBucket();
    const first = await stage.api.put(`${bucket.path}/content?key=a`, { body: 'one', headers: absent });
    const second = await stage.api.put(`${bucket.path}/content?key=a`, {
      body: 'two',
      headers: revision(first.body.revision),
    });
    expect([second.status, second.body.versionId, await bucket.text('a')]).toEqual([200, null, 'two']);
  });

  test('a limit that does not lift is reported, and nothing is changed', async () => {
    const { endpoint } = await proxyFor(stage, ({ request, response, pass }) =>
      request.method === 'PUT' ? s3Error(response, 429, 'TooManyRequests') : pass(),
    );
    const bucket = await (
      await connect(stage, { provider: 'r2', endpoint })
    ).makeBucket({ versioning: false });
    expect(
      await stage.api.put(`${bucket.path}/content?key=a`, { body: 'one', headers: absent }),
    ).toMatchObject(refusal(502, 'storage-failed', /one write a second.*Nothing was changed/));
  });
});

onServer(gcs, (stage) => {
  firstDay(stage);
  promisesNoUndo(stage);

  test('generations are listed newest first, and one can be linked, shared, restored and deleted', async () => {
    const { api } = stage;
    const { bucket, behind } = await versionedElsewhere(stage);
    const key = 'a b+ü';
    for (let size = 1; size <= 7; size++) await bucket.put(key, 'x'.repeat(size));
    await bucket.put(`${key}2`, 'a neighbour');
    const history = await api.all(`${bucket.path}/versions`, { key, limit: 2 });
    expect(history.map(({ size, latest }) => [size, latest])).toEqual(
      [7, 6, 5, 4, 3, 2, 1].map((size) => [size, size === 7]),
    );

    const old = { key, versionId: history[4].versionId };
    const link = await api.post(`${bucket.path}/presign`, { json: { method: 'GET', ...old, expiresIn: 60 } });
    const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
    const share = await api.post('/shares', { json: { ...to(bucket), ...old, expiresAt } });
    for (const url of [link.body.url, `${share.body.url}/download`])
      expect(await (await fetch(url)).text()).toBe('xxx');

    await bucket.remove(key);
    expect((await api.all(`${bucket.path}/versions`, { key })).some(({ latest }) => latest)).toBe(false);
    await api.post(`${bucket.path}/restore`, { json: old, headers: absent });
    expect(await bucket.text(key)).toBe('xxx');
    expect(
      (await api.delete(`${bucket.path}/object`, { query: { key, versionId: history[6].versionId } })).status,
    ).toBe(204);
    expect([await bucket.text(key), (await behind.history(key)).versions.length]).toEqual(['xxx', 7]);
    expect(await api.get(`${bucket.path}/content`, { query: { key, versionId: '12' } })).toMatchObject(
      refusal(404, 'not-found'),
    );
  });

  test('a purge says that it leaves older generations, and Google’s own settings are never written', async () => {
    const { bucket } = await versionedElsewhere(stage);
    await bucket.put('a', 'text');
    const job = await jobsOf(() => stage.api).plan(bucket, { kind: 'purge', what: 'all' });
    expect(job.notes).toContainEqual(expect.stringMatching(/older generations/));
    expect(await stage.api.delete(`${bucket.path}/settings/lifecycle`, { headers: whatever })).toMatchObject(
      refusal(501, 'unsupported'),
    );
  });
});
