import { expect, test } from 'vitest';
import { absent, md5, whatever } from '../support/api-client';
import { garage, minio, seaweedfs } from '../support/back-ends';
import { sendBatch } from '../support/batch';
import { connect } from '../support/connections';
import { onEachStorage, onServer, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';
import { scan } from '../support/scans';
import { share } from '../support/shares';
import { freshName } from '../support/test-bucket';

// Each of these failed on one of the servers. They run on all, because the fault is of a kind that any server can have.
onEachStorage((stage) => {
  const jobs = jobsOf(() => stage.api);
  const listed = async (bucket, prefix = '') =>
    (await stage.api.all(`${bucket.path}/objects`, { prefix })).map(({ key }) => key);

  test('files whose names begin with a dot are filtered, copied and deleted', async () => {
    const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
    const hidden = { '.env': '1', '.gitignore': '2', 'app/..a': '3', 'app/..b': '4' };
    await bucket.fill({ ...hidden, '-first': 'x', last: 'x' });
    expect(await listed(bucket, '.')).toEqual(['.env', '.gitignore']);
    expect(await listed(bucket, 'app/..')).toEqual(['app/..a', 'app/..b']);
    await jobs.run(bucket, { kind: 'copy', keys: Object.keys(hidden), to: to(other, { prefix: '' }) });
    expect(await other.contents()).toEqual(hidden);
    await jobs.run(bucket, { kind: 'delete', keys: ['.env', '.gitignore'] });
    expect(await bucket.keys()).toEqual(['-first', 'app/..a', 'app/..b', 'last']);
  });

  test('a key with a control character is deleted and purged, and its look-alikes stay', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'd/a\x10b': '1', 'd/a\x11b': '2', 'd/a\uFFFDb': '3', 'd/x\x01/y': '4' });
    const job = await jobs.plan(bucket, { kind: 'delete', prefix: 'd/' });
    expect((await jobs.items(job)).map(({ key }) => key).sort()).toEqual((await bucket.keys()).sort());
    await jobs.run(bucket, { kind: 'delete', keys: ['d/a\x10b', 'd/x\x01/y'] });
    expect(await bucket.contents()).toEqual({ 'd/a\x11b': '2', 'd/a\uFFFDb': '3' });
    await jobs.run(bucket, { kind: 'purge', what: 'all', deleteBucket: true });
    await expect(stage.s3.headBucket({ Bucket: bucket.name })).rejects.toMatchObject({ name: 'NotFound' });
  });

  test('a folder whose files are all deleted leaves the listing and the shared folder', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({ 's/gone/a': 'x', 's/kept/a': 'x' });
    const shared = await share(stage.api, bucket, { prefix: 's/' });
    await jobs.run(bucket, { kind: 'delete', prefix: 's/gone/' });
    expect(await listed(bucket, 's/')).toEqual(['s/kept/']);
    expect((await shared.visitor.all(`${shared.path}/entries`)).map(({ path }) => path)).toEqual(['kept/']);
  });

  test('a purge of incomplete uploads finds those under a folder, and no others', async () => {
    const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
    for (const address of [bucket.at('up/a'), bucket.at('upper'), other.at('up/b')])
      await stage.s3.createMultipartUpload(address);
    const tooOld = new Date(Date.now() - 3600_000).toISOString();
    const request = { kind: 'purge', what: 'uploads', prefix: 'up/' };
    expect(await jobs.items(await jobs.plan(bucket, { ...request, olderThan: tooOld }))).toEqual([]);
    expect(await jobs.rows(await jobs.run(bucket, request))).toEqual(['up/a abort done']);
    expect([await bucket.openUploads(), await other.openUploads()]).toMatchObject([
      [{ Key: 'upper' }],
      [{ Key: 'up/b' }],
    ]);
  });

  test('a bucket is scanned, searched, watched and emptied', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'site/a.txt': '123', 'site/b.txt': '45', 'other.bin': '6' });
    await stage.api.post(`${bucket.path}/watches`, { json: { prefix: 'site/' } });
    await scan(stage.api, bucket);
    expect((await stage.api.get(`${bucket.path}/usage`)).body).toMatchObject({
      current: { count: 3, bytes: 6 },
    });
    const found = (await stage.api.get(`${bucket.path}/search`, { query: { q: '.txt' } })).body;
    expect(found.entries.map(({ key }) => key)).toEqual(['site/a.txt', 'site/b.txt']);

    await moment();
    await Promise.all([bucket.put('site/a.txt', 'bad'), bucket.remove('site/b.txt')]);
    await scan(stage.api, bucket);
    expect((await stage.api.all('/alerts')).filter((alert) => alert.bucket === bucket.name)).toMatchObject([
      { keys: ['site/a.txt', 'site/b.txt'] },
    ]);

    expect(await stage.api.delete(bucket.path)).toMatchObject(refusal(409, 'conflict', /still holds/));
    await jobs.run(bucket, { kind: 'purge', what: 'all', deleteBucket: true });
    await expect(stage.s3.headBucket({ Bucket: bucket.name })).rejects.toMatchObject({ name: 'NotFound' });
  });

  test('a file from before versioning leaves the listing when it is deleted', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket({ versioning: false });
    await bucket.fill({ gone: 'x', 'd/gone': 'x', edited: 'x' });
    await bucket.setVersioning('Enabled');
    await Promise.all([bucket.remove('gone'), bucket.remove('d/gone'), bucket.put('edited', 'new')]);
    expect(await listed(bucket)).toEqual(['edited']);
    const all = await stage.api.all(`${bucket.path}/objects`, { deleted: true });
    expect(all.map(({ key, deleted }) => `${key} ${deleted}`)).toEqual([
      'd/ true',
      'edited false',
      'gone true',
    ]);
  });

  test('files that are large, empty or were uploaded in parts are moved without versioning', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    const { UploadId } = await stage.s3.createMultipartUpload(bucket.at('a'));
    const { ETag } = await stage.s3.uploadPart({
      ...bucket.at('a'),
      UploadId,
      PartNumber: 1,
      Body: Buffer.from('x'),
    });
    await stage.s3.completeMultipartUpload({
      ...bucket.at('a'),
      UploadId,
      MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
    });
    await Promise.all([bucket.put('empty', ''), bucket.put('large', Buffer.alloc(9 << 20))]);
    await jobs.run(bucket, {
      kind: 'move',
      keys: ['a', 'empty', 'large'],
      to: to(bucket, { prefix: 'b/' }),
    });
    expect([await bucket.keys(), await bucket.text('b/a')]).toEqual([['b/a', 'b/empty', 'b/large'], 'x']);
  });

  test('a folder is not mistaken for an object', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('d/a', 'x');
    for (const key of ['d', 'd/'])
      expect((await stage.api.get(`${bucket.path}/object`, { query: { key } })).status, key).toBe(404);
  });
});

onServer(minio, (stage) => {
  const jobs = jobsOf(() => stage.api);
  const hides = /does not list the folder d\/ while an object named d exists/;

  test('a write that would hide a folder, or be hidden in one, is refused', async () => {
    const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
    await Promise.all([bucket.put('d/a', 'x'), other.put('d', 'x')]);
    const save = ({ path }, key) =>
      stage.api.put(`${path}/content`, { query: { key }, body: 'x', headers: absent });
    expect(await save(bucket, 'd')).toMatchObject(refusal(409, 'conflict', hides));
    expect(await save(other, 'd/deep/a')).toMatchObject(refusal(409, 'conflict', hides));
    const files = ['c', 'd', 'e'].map((key) => ({ key, text: 'x' }));
    expect(
      (await sendBatch(stage.api, bucket, files)).body.results.map(({ problem }) => problem?.code),
    ).toEqual([undefined, 'conflict', undefined]);
    const moved = await jobs.run(other, { kind: 'move', keys: ['d'], to: to(bucket, { prefix: '' }) });
    expect(await jobs.items(moved)).toMatchObject([{ reason: expect.stringMatching(hides) }]);
    expect([await bucket.keys(), await other.keys()]).toEqual([['c', 'd/a', 'e'], ['d']]);
  });

  test('a folder that another tool has hidden is named by a ZIP and by a move', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('d/a', 'x');
    await bucket.put('d', 'x');
    const zip = (prefix) => stage.api.post(`${bucket.path}/archives`, { json: { prefix } });
    expect(await zip('d/')).toMatchObject(refusal(409, 'conflict', hides));
    await expect(
      jobs.plan(bucket, { kind: 'move', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) }),
    ).rejects.toThrow(hides);
    const mayBeLeftOut = /d\/ beside d, its files are not included/;
    expect((await zip('')).body.warning).toMatch(mayBeLeftOut);
    const job = await jobs.plan(bucket, { kind: 'move', to: to(await stage.makeBucket()) });
    expect(job.notes.join()).toMatch(mayBeLeftOut);
  });

  test('a new bucket gets no false warning about CORS', async () => {
    const reply = await stage.api.post('/connections/default/buckets', {
      json: { name: freshName(), cors: true },
    });
    expect([reply.status, reply.headers.get('strata-warning')]).toEqual([201, null]);
  });
});

onServer(seaweedfs, (stage) => {
  test('a write under the name of an unversioned object is refused, because it would destroy that object', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    await bucket.fill({ a: 'only copy', 'd/x': 'x' });
    const save = (key) =>
      stage.api.put(`${bucket.path}/content`, { query: { key }, body: 'x', headers: absent });
    const clash = refusal(409, 'conflict', /cannot keep both an object and a folder/);
    for (const key of ['a/b', 'd']) expect(await save(key)).toMatchObject(clash);
    await bucket.setVersioning('Enabled');
    expect(await save('a/b')).toMatchObject(clash);
    expect([(await save('d')).status, await bucket.text('a')]).toEqual([200, 'only copy']);
  });

  test('a backslash does not lead out of a shared folder, whatever the preset', async () => {
    const bucket = await (await connect(stage, { provider: 'other' })).makeBucket();
    await bucket.fill({ 'open/a': 'x', secret: 'secret' });
    const shared = await share(stage.api, bucket, { prefix: 'open/' });
    expect((await shared.download({ path: 'a' })).status).toBe(200);
    expect((await shared.download({ path: '..\\secret' })).status).toBeGreaterThanOrEqual(400);
  });
});

onServer(garage, (stage) => {
  test.each(['garage', 'other'])(
    'with the preset %s, a version id is neither given nor obeyed',
    async (provider) => {
      const jobs = jobsOf(() => stage.api);
      const bucket = await (await connect(stage, { provider })).makeBucket();
      const saved = await stage.api.put(`${bucket.path}/content?key=a`, {
        body: 'only copy',
        headers: absent,
      });
      expect(saved.body).toEqual({ revision: expect.any(String), versionId: null });
      // Garage itself would ignore the id, and delete the object.
      const query = { key: 'a', versionId: md5('x') };
      expect(
        (await stage.api.delete(`${bucket.path}/object`, { query, headers: whatever })).status,
      ).toBeGreaterThanOrEqual(400);
      expect(await bucket.text('a')).toBe('only copy');
      await jobs.run(bucket, { kind: 'purge', what: 'all' });
      expect(await bucket.keys()).toEqual([]);
    },
  );
});
