import { describe, expect, test } from 'vitest';
import { seaweedfs } from '../support/back-ends';
import { onEachStorage, onServer, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';
import { proxiedConsole } from '../support/proxied-console';
import { s3Error } from '../support/storage-proxy';

const moveOf = (bucket) => ({ kind: 'move', prefix: 'from/', to: to(bucket, { prefix: 'to/' }) });

function undoAfterSourceIsWrittenAgain(stage) {
  test('with versioning suspended, undoing a move spares the copy when its old name was written again', async () => {
    const jobs = jobsOf(() => stage.api);
    const bucket = await stage.makeBucket();
    await bucket.setVersioning('Suspended');
    await bucket.fill({ 'from/a': 'moved', 'from/b': 'moved b', 'from/c': 'moved c' });
    const job = await jobs.run(bucket, moveOf(bucket));
    await bucket.put('from/a', 'newer');
    const undo = await jobs.planUndo(job);
    await bucket.put('from/b', 'newer b');
    await jobs.finish(undo);
    expect(await bucket.contents()).toEqual({
      'from/a': 'newer',
      'from/b': 'newer b',
      'from/c': 'moved c',
      'to/a': 'moved',
      'to/b': 'moved b',
    });
  });
}

onServer(seaweedfs, undoAfterSourceIsWrittenAgain);

onEachStorage((stage) => {
  const proxied = proxiedConsole(stage);
  const { jobs, intercept, makeBucket, api } = proxied;
  undoAfterSourceIsWrittenAgain(stage);

  describe.each([{ versioning: true }, { versioning: false }])('with %j', (options) => {
    async function halfMove() {
      const bucket = await makeBucket(options);
      await bucket.put('from/a', 'the only copy');
      intercept(({ request, response, pass }) =>
        request.method === 'DELETE' ? s3Error(response, 403, 'AccessDenied') : pass(),
      );
      const job = await jobs.run(bucket, moveOf(bucket));
      intercept();
      expect(job.counts.failed).toBe(1);
      return { bucket, job };
    }

    test('undoing a move whose source is still there removes the copy', async () => {
      const { bucket, job } = await halfMove();
      await jobs.undo(job);
      expect(await bucket.contents()).toEqual({ 'from/a': 'the only copy' });
      expect(await jobs.act(job, 'retry')).toMatchObject(refusal(409, 'conflict', /undone/));
    });

    test('an undo that was planned before a retry leaves the copy, and a second undo moves it back', async () => {
      const { bucket, job } = await halfMove();
      const undo = await jobs.planUndo(job);
      await jobs.act(job, 'retry');
      await jobs.reaches(job, 'done');
      await jobs.finish(undo);
      expect([await bucket.contents(), await jobs.items(undo)]).toMatchObject([
        { 'to/a': 'the only copy' },
        [{ state: 'skipped', reason: expect.stringMatching(/from\/a/) }],
      ]);
      await jobs.undo(job);
      expect(await bucket.contents()).toEqual({ 'from/a': 'the only copy' });
    });

    test('undoing a half-finished move brings back a source that was deleted by hand', async () => {
      const { bucket, job } = await halfMove();
      await bucket.remove('from/a');
      await jobs.undo(job);
      expect(await bucket.contents()).toEqual({ 'from/a': 'the only copy' });
    });

    test.each(['before', 'after'])(
      'the copy stays when the source is overwritten %s the undo is planned',
      async (when) => {
        const { bucket, job } = await halfMove();
        if (when === 'before') await bucket.put('from/a', 'other content');
        const undo = await jobs.planUndo(job);
        if (when === 'after') await bucket.put('from/a', 'other content');
        expect((await jobs.finish(undo)).counts).toMatchObject({ done: 0, skipped: 1 });
        expect(await bucket.contents()).toEqual({ 'from/a': 'other content', 'to/a': 'the only copy' });
      },
    );

    test('an undo that got halfway shows on its job, and a second one finishes it', async () => {
      const bucket = await makeBucket(options);
      await bucket.put('from/a', 'x');
      const job = await jobs.run(bucket, moveOf(bucket));
      intercept(({ request, response, url, pass }) =>
        request.method === 'DELETE' && url.pathname.endsWith('/to/a')
          ? s3Error(response, 403, 'AccessDenied')
          : pass(),
      );
      const undo = await jobs.undo(job);
      expect(await jobs.read(job)).toMatchObject({ undone: 'partly', undoneBy: undo.id });
      intercept();
      await jobs.undo(job);
      expect([(await jobs.read(job)).undone, await bucket.keys()]).toEqual(['wholly', ['from/a']]);
    });

    test('undos of moves and of edits stack', async () => {
      const bucket = await makeBucket(options);
      await bucket.put('from/a', 'x', { Metadata: { step: '0' } });
      const done = [];
      for (const request of [
        { kind: 'metadata', metadata: { step: '1' } },
        { kind: 'metadata', metadata: { step: '2' } },
        moveOf(bucket),
        { kind: 'move', prefix: 'to/', to: to(bucket, { prefix: 'further/' }) },
      ])
        done.push(await jobs.run(bucket, request));
      for (const job of done.reverse()) expect((await jobs.undo(job)).counts.done).toBe(1);
      expect([await bucket.keys(), (await bucket.head('from/a')).Metadata]).toEqual([
        ['from/a'],
        { step: '0' },
      ]);
    });
  });

  test('a move is undone from its copy when the old version of the source has been purged', async () => {
    const bucket = await makeBucket();
    const version = await bucket.put('from/a', 'moved');
    const job = await jobs.run(bucket, moveOf(bucket));
    await bucket.remove('from/a', version);
    await jobs.undo(job);
    expect(await bucket.contents()).toEqual({ 'from/a': 'moved' });
  });

  test('without versioning, undoing a copy leaves the copies whose originals are gone', async () => {
    const bucket = await makeBucket({ versioning: false });
    await bucket.fill({ 'from/kept': '1', 'from/early': '2', 'from/late': '3' });
    const job = await jobs.run(bucket, { ...moveOf(bucket), kind: 'copy' });
    await bucket.remove('from/early');
    const undo = await jobs.planUndo(job);
    await bucket.remove('from/late');
    await jobs.finish(undo);
    expect(await bucket.contents()).toEqual({ 'from/kept': '1', 'to/early': '2', 'to/late': '3' });
  });

  test('a delete is undone after a later copy to its key was undone', async () => {
    const bucket = await makeBucket();
    await bucket.fill({ a: 'deleted', b: 'copied' });
    const removal = await jobs.run(bucket, { kind: 'delete', keys: ['a'] });
    await jobs.undo(await jobs.run(bucket, { kind: 'copy', keys: ['b'], to: to(bucket, { key: 'a' }) }));
    await jobs.undo(removal);
    expect(await bucket.text('a')).toBe('deleted');
  });

  test('rows that landed before a crash are undone, although the job could not look at them again', async () => {
    stage.needs('unversioned buckets');
    const bucket = await makeBucket();
    await bucket.fill({ landed: '1', unsent: '2' });
    const job = await jobs.plan(bucket, { kind: 'delete' });
    const landed = new Promise((resolve) =>
      intercept(({ request, url, forward, pass }) =>
        request.method !== 'DELETE' ? pass() : url.pathname.endsWith('/landed') && forward().then(resolve),
      ),
    );
    await jobs.act(job, 'start');
    await landed;
    await proxied.strata.signal('SIGKILL');
    intercept();
    await bucket.setVersioning('Suspended');
    await proxied.start();
    expect((await jobs.reaches(job, 'done')).counts.failed).toBe(2);
    expect(await jobs.rows(await jobs.undo(job))).toEqual(['landed undelete done']);
    expect(await bucket.contents()).toEqual({ landed: '1', unsent: '2' });
  });

  test('undos of restores stack', async () => {
    const bucket = await makeBucket();
    await bucket.fill({ edited: 'A', 'only-a': 'A', 'a-and-b': 'A' });
    const atA = await moment();
    await Promise.all([bucket.fill({ edited: 'B', 'only-b': 'B', later: 'B' }), bucket.remove('only-a')]);
    const atB = await moment();
    await Promise.all([bucket.put('edited', 'now'), bucket.remove('only-b'), bucket.remove('a-and-b')]);
    const before = await bucket.contents();
    const toA = await jobs.run(bucket, { kind: 'restore', at: atA });
    await jobs.undo(await jobs.run(bucket, { kind: 'restore', at: atB }));
    expect((await jobs.undo(toA)).counts).toMatchObject({ skipped: 0, failed: 0 });
    expect(await bucket.contents()).toEqual(before);
  });

  describe('a job that was undone', () => {
    const hold = { kind: 'legal-hold', on: true, reason: 'A case' };
    const holds = (bucket, keys) =>
      Promise.all(keys.map(async (key) => (await bucket.head(key)).ObjectLockLegalHoldStatus === 'ON'));

    test('names its undo and refuses another, until that undo is undone', async () => {
      const bucket = await makeBucket({ objectLock: true });
      await bucket.put('a', 'x');
      const first = await jobs.run(bucket, hold);
      const stale = await jobs.planUndo(first);
      expect((await jobs.read(first)).undoneBy).toBeNull();
      const undo = await jobs.undo(first);
      expect((await jobs.read(first)).undoneBy).toBe(undo.id);

      const second = await jobs.run(bucket, hold);
      expect(await jobs.act(first, 'undo')).toMatchObject(refusal(409, 'conflict', /undone/));
      expect(await jobs.act(stale, 'start')).toMatchObject(refusal(409, 'conflict', /undo/));
      expect(await holds(bucket, ['a'])).toEqual([true]);

      await jobs.undo(second);
      const redo = await jobs.undo(undo);
      expect([(await jobs.read(first)).undoneBy, await holds(bucket, ['a'])]).toEqual([null, [true]]);
      await jobs.undo(first);
      expect(await holds(bucket, ['a'])).toEqual([false]);
      expect((await jobs.act(redo, 'undo')).status).toBe(409);
    });

    test('can be undone again only for the rows that were left behind', async () => {
      const bucket = await makeBucket({ objectLock: true });
      await bucket.fill({ a: 'x', b: 'x' });
      const first = await jobs.run(bucket, hold);
      const undo = await jobs.planUndo(first);
      const { number } = (await jobs.items(undo)).find(({ key }) => key === 'b');
      await api().patch(`/jobs/${undo.id}/items`, { json: { numbers: [number], leftOut: true } });
      await jobs.finish(undo);
      await jobs.run(bucket, hold);
      expect(await jobs.rows(await jobs.undo(first))).toEqual(['b lift done']);
      expect(await holds(bucket, ['a', 'b'])).toEqual([true, false]);
      expect((await jobs.act(first, 'undo')).status).toBe(409);
    });
  });
});
