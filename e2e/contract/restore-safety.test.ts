import { expect, test } from 'vitest';
import { whatever } from '../support/api-client';
import { onEachStorage, onLocalStore } from '../support/contract';
import { filesOf } from '../support/job-scenes';
import { moment, to } from '../support/jobs';
import { proxiedConsole } from '../support/proxied-console';
import { scan } from '../support/scans';
import { isChange, s3Error } from '../support/storage-proxy';

const open = { ACL: 'public-read' } as const;

onEachStorage((stage) => {
  const { jobs, intercept, makeBucket, api } = proxiedConsole(stage);
  async function bucketWithAcls() {
    const bucket = await makeBucket();
    if (stage.backEnd.name === 'local') await stage.s3.deleteBucketOwnershipControls({ Bucket: bucket.name });
    return bucket;
  }
  const arePublic = (bucket, ...keys) => Promise.all(keys.map((key) => bucket.isPublic(key)));

  test('a restore keeps the ACL of what it replaces, or of the last version of a deleted file', async () => {
    stage.needs('object ACLs');
    const bucket = await bucketWithAcls();
    await bucket.fill({ page: 'good', deleted: 'good' });
    await bucket.put('withdrawn', 'good', open);
    const at = await moment();
    await bucket.fill({ page: 'bad', deleted: 'bad', added: 'bad' }, open);
    await Promise.all([bucket.put('withdrawn', 'bad'), bucket.remove('deleted')]);

    const job = await jobs.run(bucket, { kind: 'restore', at });
    expect(await arePublic(bucket, 'page', 'deleted', 'withdrawn')).toEqual([true, true, false]);
    await jobs.undo(job);
    expect(await arePublic(bucket, 'page', 'added', 'withdrawn')).toEqual([true, true, false]);

    const query = { key: 'page', versionId: (await bucket.history('page')).versions.at(-1) };
    await api().post(`${bucket.path}/restore`, { json: query, headers: whatever });
    expect([await bucket.text('page'), await bucket.isPublic('page')]).toEqual(['good', true]);
  });

  test('an ACL that storage fails to set is set at the next try, before the source of a move goes', async () => {
    stage.needs('object ACLs');
    const bucket = await bucketWithAcls();
    await bucket.put('a', 'x', open);
    let refusals = 4;
    intercept((passage) =>
      isChange(passage) && passage.url.searchParams.has('acl') && refusals-- > 0
        ? s3Error(passage.response, 500, 'InternalError')
        : passage.pass(),
    );
    await jobs.run(bucket, { kind: 'move', keys: ['a'], to: to(bucket, { key: 'b' }) });
    expect([await bucket.keys(), await bucket.isPublic('b'), await bucket.entryCount()]).toEqual([
      ['b'],
      true,
      3,
    ]);
  });

  test('a move within a bucket keeps the ACL, and a copy does not', async () => {
    stage.needs('object ACLs');
    const bucket = await bucketWithAcls();
    await bucket.put('a', 'x', open);
    await jobs.run(bucket, { kind: 'move', keys: ['a'], to: to(bucket, { key: 'moved' }) });
    await jobs.run(bucket, { kind: 'copy', keys: ['moved'], to: to(bucket, { key: 'copied' }) });
    expect(await arePublic(bucket, 'moved', 'copied')).toEqual([true, false]);
  });

  test('after a restore, nothing has changed since its time', async () => {
    const bucket = await makeBucket();
    await bucket.fill({ edited: 'good', deleted: 'good', retyped: 'good' });
    const from = await moment();
    await Promise.all([
      bucket.fill({ edited: 'bad', added: 'bad' }),
      bucket.put('retyped', 'good', { ContentType: 'text/html' }),
      bucket.remove('deleted'),
    ]);
    expect(await api().all(`${bucket.path}/changes`, { from })).toHaveLength(4);
    await jobs.run(bucket, { kind: 'restore', at: from });
    expect(await api().all(`${bucket.path}/changes`, { from })).toEqual([]);
  });

  test('a key that the index knew at that time is left alone when its version is lost', async () => {
    const bucket = await makeBucket();
    await bucket.put('middle', 'too old');
    await moment();
    const lost = { a: await bucket.put('a', 'good'), middle: await bucket.put('middle', 'good') };
    await scan(api(), bucket);
    const at = await moment();
    await bucket.fill({ a: 'edited', middle: 'edited', added: 'x' });
    for (const [key, id] of Object.entries(lost)) await bucket.remove(key, id);
    const plan = () => jobs.plan(bucket, { kind: 'restore', at });
    const skipped = async () => jobs.items(await plan(), { state: 'skipped' });
    const reason = expect.stringMatching(/cannot be restored/);
    const both = [
      { key: 'a', reason },
      { key: 'middle', reason },
    ];
    expect(await skipped()).toMatchObject(both);
    await scan(api(), bucket);
    expect(await skipped()).toMatchObject(both);
    const elsewhere = await jobs.plan(bucket, { kind: 'restore', at, to: to(bucket, { prefix: 'then/' }) });
    expect(await jobs.items(elsewhere)).toMatchObject(both);
    await jobs.finish(await plan());
    expect(await bucket.contents()).toEqual({ a: 'edited', middle: 'edited' });
  });

  test('an undo does not publish again what was made private after the job', async () => {
    const bucket = await bucketWithAcls();
    await bucket.fill({ restored: 'good', moved: 'x' }, open);
    const at = await moment();
    await bucket.put('restored', 'bad', open);
    const done = [
      await jobs.run(bucket, { kind: 'restore', keys: ['restored'], at }),
      await jobs.run(bucket, { kind: 'move', keys: ['moved'], to: to(bucket, { key: 'arrived' }) }),
    ];
    for (const key of await bucket.keys()) await stage.s3.putObjectAcl({ ...bucket.at(key), ACL: 'private' });
    for (const job of done) await jobs.undo(job);
    expect(await bucket.contents()).toEqual({ restored: 'bad', moved: 'x' });
    expect(await arePublic(bucket, 'restored', 'moved')).toEqual([false, false]);
  });

  test.each(['delete', 'restore'])(
    'a %s job stops when versioning is suspended, and reports what was destroyed',
    async (kind) => {
      const bucket = await makeBucket({ versioning: false });
      const files = filesOf(80, 'from before versioning');
      await bucket.fill(files);
      await bucket.setVersioning('Enabled');
      await bucket.fill(filesOf(80, 'good'));
      const at = await moment();
      await bucket.fill(filesOf(80, 'bad'));
      const job = await jobs.plan(bucket, kind === 'restore' ? { kind, at } : { kind });
      let suspended;
      intercept(async (passage) => {
        if (isChange(passage)) suspended ??= bucket.setVersioning('Suspended');
        await suspended;
        return passage.pass();
      });
      const { counts } = await jobs.finish(job);
      const destroyed = [];
      for (const [key, text] of Object.entries(files))
        if ((await bucket.text(key, 'null').catch(() => undefined)) !== text) destroyed.push(key);
      const reported = (await jobs.items(job)).filter(({ reason }) => /permanently destroyed/.test(reason));
      expect(reported.map(({ key }) => key).sort()).toEqual(destroyed.sort());
      expect([counts.done, counts.failed]).toEqual([0, 80]);
      // Only the requests that had been sent already.
      expect(destroyed.length).toBeLessThanOrEqual(16);
    },
  );

  test('with versioning suspended, no job destroys an older version that its plan did not list', async () => {
    const bucket = await makeBucket({ versioning: false });
    await bucket.fill({ a: 'new', b: 'hidden', c: 'older' });
    await bucket.setVersioning('Enabled');
    await Promise.all([bucket.remove('b'), bucket.put('c', 'newer')]);
    await bucket.setVersioning('Suspended');
    const job = await jobs.run(bucket, { kind: 'copy', keys: ['a'], to: to(bucket, { key: 'b' }) });
    expect([job.counts.done, await bucket.text('b', 'null')]).toEqual([0, 'hidden']);
    const removal = await jobs.run(bucket, { kind: 'delete', keys: ['c'] });
    expect([removal.counts.done, await bucket.text('c', 'null')]).toEqual([0, 'older']);
  });

  test('a hold on a selected deleted file holds its versions', async () => {
    const bucket = await makeBucket({ objectLock: true });
    const versions = [await bucket.put('d/a', '1'), await bucket.put('d/a', '2')];
    await bucket.remove('d/a');
    const hold = { kind: 'legal-hold', on: true, reason: 'A case' };
    expect((await jobs.plan(bucket, { ...hold, prefix: 'd/' })).notes.join(' ')).toMatch(/1 deleted file/);
    expect(await jobs.rows(await jobs.run(bucket, { ...hold, keys: ['d/a', 'never'] }))).toEqual([
      'd/a hold done',
      'd/a hold done',
      'never hold skipped',
    ]);
    for (const id of versions) expect((await bucket.head('d/a', id)).ObjectLockLegalHoldStatus).toBe('ON');
  });
});

onLocalStore((stage) => {
  const { jobs, intercept, makeBucket, api } = proxiedConsole(stage);

  test('no ACL is asked for in a bucket that has none', async () => {
    const bucket = await makeBucket();
    const OwnershipControls = { Rules: [{ ObjectOwnership: 'BucketOwnerEnforced' as const }] };
    await stage.s3.putBucketOwnershipControls({ Bucket: bucket.name, OwnershipControls });
    await bucket.fill(filesOf(5, 'x'));
    let asked = 0;
    intercept(({ url, pass }) => ((asked += Number(url.searchParams.has('acl'))), pass()));
    const job = await jobs.run(bucket, { kind: 'move', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) });
    expect([job.counts.done, asked]).toEqual([5, 0]);
  });

  test('a version that was fetched from an archive is restored and moved in a readable class', async () => {
    const bucket = await makeBucket();
    const ids = {};
    for (const key of ['restored', 'moved', 'single']) {
      ids[key] = await bucket.put(key, 'archived', { StorageClass: 'GLACIER' });
      await stage.s3.restoreObject({ ...bucket.at(key, ids[key]), RestoreRequest: { Days: 1 } });
    }
    await expect.poll(() => bucket.text('single').catch(() => ''), { timeout: 60_000 }).toBe('archived');
    const at = await moment();
    await bucket.fill({ restored: 'bad', single: 'bad' });
    const said = expect.stringMatching(/STANDARD/);
    for (const request of [
      { kind: 'restore', keys: ['restored'], at },
      { kind: 'move', keys: ['moved'], to: to(bucket, { key: 'arrived' }) },
    ])
      expect(await jobs.items(await jobs.run(bucket, request))).toMatchObject([
        { state: 'done', reason: said },
      ]);
    const query = { key: 'single', versionId: ids.single };
    expect(
      (await api().post(`${bucket.path}/restore`, { json: query, headers: whatever })).body.warning,
    ).toEqual(said);
    expect(await bucket.contents()).toEqual({
      restored: 'archived',
      arrived: 'archived',
      single: 'archived',
    });
  });
});
