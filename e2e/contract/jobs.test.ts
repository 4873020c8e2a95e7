import { expect, test } from 'vitest';
import { onEachBackEnd, refusal } from '../support/contract';
import { jobsOf, moment, notesOf, to } from '../support/jobs';
import { awkwardKeysFor, keepsKey, presetOf } from '../support/kept-keys';
import { newUser } from '../support/people';

onEachBackEnd((stage) => {
  const keys = awkwardKeysFor(stage.backEnd);
  const jobs = jobsOf(() => stage.api);

  test('a restore is a plan first; rows can be left out, and a key written since is skipped', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({
      'd/same': 'old',
      'd/edited': 'old',
      'd/raced': 'old',
      'd/left': 'old',
      'd2/outside': 'old',
    });
    await bucket.put('d/deleted', 'old', {
      CacheControl: 'no-cache',
      Metadata: { run: '1' },
      Tagging: 'k=v',
    });
    const at = await moment();
    const bad = {
      'd/edited': 'bad',
      'd/raced': 'bad',
      'd/left': 'bad',
      'd/added': 'added',
      'd2/outside': 'bad',
    };
    await Promise.all([bucket.fill(bad), bucket.remove('d/deleted')]);

    const job = await jobs.plan(bucket, { kind: 'restore', prefix: 'd/', at });
    expect({ ...job, notes: notesOf(job) }).toMatchObject({
      irreversible: null,
      notes: [expect.stringMatching(/lifecycle/), expect.stringMatching(/Tags/)],
    });
    expect(await bucket.contents()).toEqual({ ...bad, 'd/same': 'old' });
    const { number } = (await jobs.items(job)).find(({ key }) => key === 'd/left');
    expect(
      (await stage.api.patch(`/jobs/${job.id}/items`, { json: { numbers: [number], leftOut: true } })).body
        .totals,
    ).toEqual([
      { action: 'bring-back', count: 1, bytes: 3 },
      { action: 'remove', count: 1, bytes: 5 },
      { action: 'revert', count: 2, bytes: 6 },
    ]);
    expect((await stage.api.get(`/jobs/${job.id}/manifest`)).bytes.toString()).toMatch(
      new RegExp(`^(${bucket.name},d/(deleted|edited|raced),[^,\n]+\n){3}$`),
    );
    await bucket.put('d/raced', 'theirs');

    expect((await jobs.finish(job)).counts).toEqual({ planned: 5, done: 3, skipped: 2, failed: 0 });
    expect(await jobs.items(job, { state: 'skipped' })).toMatchObject([
      { key: 'd/left', leftOut: true },
      { key: 'd/raced', reason: expect.stringMatching(/after the plan/) },
    ]);
    expect(await bucket.contents()).toEqual({
      'd/same': 'old',
      'd/edited': 'old',
      'd/deleted': 'old',
      'd/raced': 'theirs',
      'd/left': 'bad',
      'd2/outside': 'bad',
    });
    expect([await bucket.head('d/deleted'), await bucket.tags('d/deleted')]).toMatchObject([
      { CacheControl: 'no-cache', Metadata: { run: '1' } },
      { k: 'v' },
    ]);
    await expect
      .poll(() => stage.api.all(`${bucket.path}/activity`, { key: 'd/edited' }))
      .toMatchObject([{ action: 'job.row.copy', outcome: 'ok' }]);
  });

  test('a restored object that was uploaded in parts is not restored again, and brings no lock along', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const { UploadId } = await stage.s3.createMultipartUpload(bucket.at('a'));
    const { ETag } = await stage.s3.uploadPart({
      ...bucket.at('a'),
      UploadId,
      PartNumber: 1,
      Body: 'in parts',
    });
    await stage.s3.completeMultipartUpload({
      ...bucket.at('a'),
      UploadId,
      MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
    });
    await stage.s3.putObjectLegalHold({ ...bucket.at('a'), LegalHold: { Status: 'ON' } });
    const request = { kind: 'restore', keys: ['a'], at: await moment() };
    await bucket.put('a', 'bad');
    await jobs.run(bucket, request);
    expect([await bucket.text('a'), (await bucket.head('a')).ObjectLockLegalHoldStatus]).toEqual([
      'in parts',
      undefined,
    ]);
    expect((await jobs.plan(bucket, request)).counts.planned).toBe(0);
  });

  test('with versioning suspended, a restore in place is refused and one to another place works', async () => {
    const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
    await bucket.put('d/a', 'old');
    const request = { kind: 'restore', prefix: 'd/', at: await moment() };
    await bucket.put('d/a', 'bad');
    await bucket.setVersioning('Suspended');
    expect(await jobs.create(bucket, request)).toMatchObject(refusal(409, 'conflict', /suspended/));
    await jobs.run(bucket, { ...request, to: to(other, { prefix: 'then/' }) });
    expect([await other.contents(), await bucket.contents()]).toEqual([
      { 'then/a': 'old' },
      { 'd/a': 'bad' },
    ]);
  });

  test('the time bar counts writes and deletes, and names the first of a burst', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'd/a': '1', 'd/b': '1', other: '1' });
    const from = await moment();
    await Promise.all([bucket.put('d/a', '2'), bucket.remove('d/b')]);
    const timeline = async (query) =>
      (await stage.api.get(`${bucket.path}/timeline`, { query: { prefix: 'd/', bins: 1, ...query } })).body;
    expect(await timeline({})).toMatchObject({ complete: true, bins: [{ writes: 3, deletes: 1 }] });
    const [burst] = (await timeline({ from })).bins;
    expect(burst).toMatchObject({ writes: 1, deletes: 1 });
    expect(
      (
        await jobs.plan(bucket, {
          kind: 'restore',
          prefix: 'd/',
          at: new Date(Date.parse(burst.first) - 1).toISOString(),
        })
      ).counts.planned,
    ).toBe(2);
  });

  test('deleting a folder spares its neighbours and what arrived meanwhile, and undoes without a copy', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({
      'a.txt': 'x',
      'foo/bar/': '',
      'foo/bar/one': 'x',
      'foo/bar/raced': 'x',
      'foo/bar2/x': 'x',
    });
    const job = await jobs.plan(bucket, { kind: 'delete', prefix: 'foo/bar/' });
    await bucket.fill({ 'foo/bar/raced': 'theirs', 'foo/bar/late': 'theirs' });
    const before = await bucket.contents();
    await jobs.finish(job);
    const markerStays = stage.has('versioning') && presetOf(stage.backEnd).folderMarkers === 'unlisted';
    if (markerStays) {
      const marker = (await jobs.items(job)).find(({ key }) => key === 'foo/bar/');
      expect(marker).toMatchObject({
        state: 'failed',
        reason: expect.stringMatching(/the empty folder stays/),
      });
    }
    expect(await bucket.keys()).toEqual([
      'a.txt',
      ...(markerStays ? ['foo/bar/'] : []),
      'foo/bar/late',
      'foo/bar/raced',
      'foo/bar2/x',
    ]);
    stage.needs('versioning');
    const undone = await jobs.undo(job);
    const keepsMarker = presetOf(stage.backEnd).folderMarkers === 'versioned';
    if (!keepsMarker) {
      expect(job.notes.join()).toMatch(/keeps no versions of folder markers/);
      if (!markerStays) delete before['foo/bar/'];
    }
    expect([await bucket.contents(), await bucket.entryCount()]).toEqual([before, keepsMarker ? 7 : 6]);
    await jobs.undo(undone);
    expect(await bucket.keys()).toHaveLength(markerStays ? 5 : 4);
  });

  test('where a delete is for good it wants the bucket’s name, and so does not run once versioning has gone', async () => {
    const [plain, versioned] = [await stage.makeBucket({ versioning: false }), await stage.makeBucket()];
    for (const bucket of [plain, versioned]) await bucket.fill({ 'd/': '', 'd/a': 'x' });
    const job = await jobs.plan(plain, { kind: 'delete', keys: ['d/'] });
    for (const json of [{}, { confirm: 'another' }])
      expect(await jobs.act(job, 'start', json)).toMatchObject(refusal(400, 'invalid', /are permanent/));
    await jobs.finish(job);
    expect(await plain.keys()).toEqual(['d/a']);
    expect(await jobs.act(job, 'undo')).toMatchObject(refusal(409, 'conflict', /cannot be undone/));

    stage.needs('versioning');
    const planned = await jobs.plan(versioned, { kind: 'delete', prefix: 'd/' });
    await versioned.setVersioning('Suspended');
    expect((await jobs.finish(planned)).counts).toMatchObject({ done: 0, failed: 2 });
    await versioned.setVersioning('Enabled');
    await jobs.act(planned, 'retry');
    expect((await jobs.reaches(planned, 'done')).counts).toEqual({
      planned: 2,
      done: 2,
      skipped: 0,
      failed: 0,
    });
    expect(await versioned.keys()).toEqual([]);
  });

  test('undelete removes the markers of what was deleted since a time, and reverts no edit', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ early: 'x', stacked: 'wanted', edited: 'old' });
    await bucket.remove('early');
    const since = await moment();
    await Promise.all([bucket.put('edited', 'new'), bucket.remove('stacked')]);
    const between = await bucket.put('stacked', 'purged');
    await bucket.remove('stacked');
    await bucket.remove('stacked', between);
    const job = await jobs.run(bucket, { kind: 'undelete', since });
    expect(await bucket.contents()).toEqual({ stacked: 'wanted', edited: 'new' });
    expect(await bucket.history('stacked')).toMatchObject({ versions: { length: 1 }, markers: [] });
    await jobs.undo(job);
    expect(await bucket.keys()).toEqual(['edited']);
  });

  test('a purge keeps the newest, and spares a version that has become current since the plan', async () => {
    const bucket = await stage.makeBucket();
    for (const text of '1234') await bucket.fill({ a: text, b: text });
    const [a, b] = [(await bucket.history('a')).versions, (await bucket.history('b')).versions];
    const job = await jobs.plan(bucket, { kind: 'purge', what: 'noncurrent', keep: 1 });
    expect((await jobs.items(job)).map(({ versionId }) => versionId)).toEqual([a[3], a[2], b[3], b[2]]);
    for (const id of b.slice(0, 2)) await bucket.remove('b', id);
    await jobs.finish(job);
    expect([(await bucket.history('a')).versions, (await bucket.history('b')).versions]).toEqual([
      a.slice(0, 2),
      b.slice(2),
    ]);
    expect((await jobs.items(job)).at(-1).reason).toMatch(/become the current version/);
  });

  test('purging everything names what a lock kept, keeps its marker, and deletes the bucket only when it can', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const query = { key: 'kept', versionId: await bucket.put('kept', 'x') };
    await stage.api.put(`${bucket.path}/retention`, {
      query,
      json: { mode: 'GOVERNANCE', until: new Date(Date.now() + 3600_000).toISOString() },
    });
    await Promise.all([
      bucket.put('plain', 'x'),
      bucket.remove('kept'),
      stage.s3.createMultipartUpload(bucket.at('begun')),
    ]);
    const request = { kind: 'purge', what: 'all', deleteBucket: true };
    const job = await jobs.run(bucket, request);
    expect(await jobs.items(job, { state: 'skipped' })).toMatchObject([
      { ...query, reason: expect.stringMatching(/governance retention until/) },
      { reason: expect.stringMatching(/still has an older version/) },
    ]);
    expect([job.error, await bucket.keys(), await bucket.openUploads(), await bucket.entryCount()]).toEqual([
      expect.stringMatching(/not deleted/),
      [],
      [],
      2,
    ]);
    await jobs.run(bucket, { ...request, bypassGovernance: true });
    await expect(bucket.keys()).rejects.toMatchObject({ name: 'NoSuchBucket' });
  });

  test('lone markers go, and those that hide something stay', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const [lone] = [await bucket.put('lone', 'x'), await bucket.put('hiding', 'x')];
    await Promise.all([bucket.remove('lone'), bucket.remove('hiding')]);
    await bucket.remove('lone', lone);
    expect(await jobs.rows(await jobs.run(bucket, { kind: 'purge', what: 'markers' }))).toEqual([
      'lone purge done',
    ]);
    expect([await bucket.entryCount(), await bucket.keys()]).toEqual([2, []]);
  });

  test.each([{ versioning: true }, { versioning: false }])(
    'a bulk edit merges into what is there, and undoes, with %j',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      await bucket.fill(
        { 'a.css': 'x', '=1+1': 'x' },
        {
          ContentType: 'text/plain',
          CacheControl: 'no-cache',
          Metadata: { keep: '1', drop: '1' },
          Tagging: 'old=1',
        },
      );
      const details = async (key) => {
        const { headers, metadata, tags } = (await stage.api.get(`${bucket.path}/object`, { query: { key } }))
          .body;
        return { headers, metadata, tags };
      };
      const before = await details('a.css');
      const request = {
        kind: 'metadata',
        fixContentTypes: true,
        metadata: { drop: null, size: 'groß' },
        tags: { new: '2' },
      };
      const job = await jobs.run(bucket, request);
      expect(await details('a.css')).toEqual({
        headers: { contentType: 'text/css', cacheControl: 'no-cache' },
        metadata: { keep: '1', size: 'groß' },
        tags: { old: '1', new: '2' },
      });
      expect((await details('=1+1')).headers.contentType).toBe('text/plain');
      expect((await jobs.plan(bucket, request)).counts.planned).toBe(0);
      expect((await stage.api.get(`/jobs/${job.id}/report`)).bytes.toString()).toMatch(
        /\r\n'=1\+1,[^,]*,edit,,1,done,/,
      );
      await jobs.undo(job);
      expect([await details('a.css'), await bucket.text('a.css')]).toEqual([before, 'x']);

      const entries = await bucket.entryCount();
      await jobs.run(bucket, { kind: 'metadata', tags: { old: null } });
      expect([await bucket.tags('a.css'), await bucket.entryCount()]).toEqual([{}, entries]);
    },
  );

  // The local store has no ACLs.
  if (stage.backEnd.name === 'ceph') {
    test('a public object stays public through a bulk edit and a save, and a private one private', async () => {
      const bucket = await stage.makeBucket();
      await Promise.all([bucket.put('open.css', 'x', { ACL: 'public-read' }), bucket.put('closed.css', 'x')]);
      const { endpoint } = stage.backEnd.access(stage.strata);
      const toStrangers = () =>
        Promise.all(
          ['open.css', 'closed.css'].map(
            async (key) => (await fetch(`${endpoint}/${bucket.name}/${key}`)).status,
          ),
        );
      expect((await jobs.run(bucket, { kind: 'metadata', fixContentTypes: true })).counts.done).toBe(2);
      expect(await toStrangers()).toEqual([200, 403]);
      for (const key of await bucket.keys())
        await stage.api.put(`${bucket.path}/content`, {
          query: { key },
          body: 'y',
          headers: { 'if-match': '*' },
        });
      expect([await toStrangers(), await bucket.text('open.css')]).toEqual([[200, 403], 'y']);
    });
  }

  test('awkward keys are copied, deleted, restored and purged as themselves', async () => {
    const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
    const contents = Object.fromEntries(keys.map((key) => [key, key]));
    await bucket.fill(contents);
    await jobs.run(bucket, { kind: 'copy', to: to(other) });
    const at = await moment();
    await jobs.run(other, { kind: 'delete', keys });
    expect(await other.keys()).toEqual([]);
    stage.needs('versioning');
    await jobs.run(other, { kind: 'restore', at });
    expect(await other.contents()).toEqual(contents);
    await jobs.run(other, { kind: 'purge', what: 'all' });
    expect([await other.entryCount(), await bucket.entryCount()]).toEqual([0, keys.length]);
  });

  test('a job needs its rights at source and destination, and has only those that its owner has now', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'mine/a': 'x', 'secret/a': 'x', 'shown/a': 'x' });
    const hasDots = keepsKey(stage.backEnd, 'mine/../b');
    if (hasDots) await bucket.put('mine/../b', 'x');
    const user = await newUser(stage.strata.url, [
      { role: 'editor', ...to(bucket, { prefix: 'mine/' }) },
      { role: 'viewer', ...to(bucket, { prefix: 'shown/' }) },
    ]);
    const theirs = jobsOf(() => user.api);
    for (const request of [
      { kind: 'copy', prefix: 'secret/', to: to(bucket, { prefix: 'mine/in/' }) },
      { kind: 'copy', prefix: 'mine/', to: to(bucket, { prefix: 'shown/' }) },
      { kind: 'move', prefix: 'shown/', to: to(bucket, { prefix: 'mine/in/' }) },
      { kind: 'delete', keys: ['mine/a', 'secret/a'] },
      { kind: 'delete' },
      { kind: 'purge', what: 'noncurrent', prefix: 'mine/' },
    ]) {
      expect(await theirs.create(bucket, request)).toMatchObject(refusal(403, 'forbidden'));
    }
    expect(
      await theirs.rows(
        await theirs.run(bucket, { kind: 'copy', prefix: 'mine/', to: to(bucket, { prefix: 'mine/copy/' }) }),
      ),
    ).toEqual([...(hasDots ? ['mine/../b copy failed'] : []), 'mine/a copy done']);

    const job = await theirs.plan(bucket, { kind: 'delete', prefix: 'mine/copy/' });
    await stage.api.delete(`/grants/${user.grantIds[0]}`);
    expect(await theirs.act(job, 'start')).toMatchObject(refusal(403, 'forbidden'));
    expect(await user.api.all('/jobs')).toEqual([]);
    expect((await jobs.finish(job)).counts).toMatchObject({ done: 0, failed: 1 });
    expect(await bucket.text('mine/copy/a')).toBe('x');
  });

  test.each([
    [{ kind: 'delete', prefix: '' }, /empty prefix/],
    [{ kind: 'delete', prefix: 'a' }, /ends in a slash/],
    [{ kind: 'delete', prefix: 'a/', wholeBucket: true }, /exactly one/],
    [{ kind: 'delete', keys: [] }, /keys/],
    [{ kind: 'purge', what: 'all', keep: 1 }, /keep/],
    [{ kind: 'restore', at: 'yesterday' }, /ISO 8601/],
    [{ kind: 'restore', at: '2026-01-01T00:00:00Z', keepnewer: true }, /keepnewer/],
    [{ kind: 'metadata' }, /what to change/],
  ])('%j is refused', async (request, reason) => {
    expect(await jobs.create({ connection: stage.backEnd.connection, name: 'any' }, request)).toMatchObject(
      refusal(400, 'invalid', reason),
    );
  });
});
