import pLimit from 'p-limit';
import { expect, test } from 'vitest';
import { onEachBackEnd, refusal } from '../support/contract';
import { keepsKey } from '../support/kept-keys';

onEachBackEnd((stage) => {
  const summary = (entries) =>
    entries.map(({ kind, key, deleted }) => `${kind} ${key}${deleted ? ' (deleted)' : ''}`);

  test.each([1, 2, 3, 1000])(
    'a folder lists the same in pages of %i, with and without the deleted',
    async (limit) => {
      const bucket = await stage.makeBucket();
      for (const key of ['a.txt', 'b/live', 'b/gone', 'c', 'c', 'c', 'd/gone', 'e', 'e', 'f/deep/er', 'g'])
        await bucket.put(key, key);
      for (const key of ['b/gone', 'd/gone', 'e']) await bucket.remove(key);

      const live = ['object a.txt', 'folder b/', 'object c', 'folder f/', 'object g'];
      expect(summary(await stage.api.all(`${bucket.path}/objects`, { limit }))).toEqual(live);
      stage.needs('versioning');
      expect(summary(await stage.api.all(`${bucket.path}/objects`, { limit, deleted: true }))).toEqual(
        live.toSpliced(3, 0, 'folder d/ (deleted)', 'object e (deleted)'),
      );
    },
  );

  test('a prefix may end in part of a name', async () => {
    const bucket = await stage.makeBucket();
    for (const key of ['logs/app-1', 'logs/app-2/x', 'logs/db']) await bucket.put(key, '12345');
    const entries = await stage.api.all(`${bucket.path}/objects`, { prefix: 'logs/app' });
    expect(entries).toMatchObject([
      { kind: 'object', key: 'logs/app-1', size: 5 },
      { kind: 'folder', key: 'logs/app-2/' },
    ]);
  });

  test('an empty object named like a folder is an empty folder, and one with bytes stays in sight', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('empty/', '');
    await bucket.put('full/', 'bytes');
    const list = async (prefix) =>
      (await stage.api.get(`${bucket.path}/objects`, { query: { prefix } })).body;
    expect(summary((await list('')).entries)).toEqual(['folder empty/', 'folder full/']);
    expect(await list('empty/')).toMatchObject({ entries: [], self: { key: 'empty/' } });
    if (!keepsKey(stage.backEnd, 'full/')) return;
    expect(summary((await list('full/')).entries)).toEqual(['object full/']);
  });

  test.each([1, 3, 1000])(
    'a history keeps versions and markers in true order in pages of %i',
    async (limit) => {
      stage.needs('versioning');
      const bucket = await stage.makeBucket();
      await bucket.put('name2', 'neighbour');
      await bucket.put('name/child', 'neighbour');
      const made = [];
      // Many fall into one second, so their times cannot order them.
      for (const step of 'vvmvmvvm') {
        made.unshift(
          step === 'v'
            ? { kind: 'version', versionId: await bucket.put('name', 'same') }
            : { kind: 'marker', versionId: await bucket.remove('name') },
        );
      }
      const entries = await stage.api.all(`${bucket.path}/versions`, { key: 'name', limit });
      expect(entries).toMatchObject(made.map((entry, index) => ({ ...entry, latest: index === 0 })));
    },
  );

  test('a history longer than one page comes whole', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.put('name2', 'neighbour');
    const made = [];
    // SeaweedFS makes simultaneous writers of one key wait for a second each.
    const atOnce = stage.backEnd.name === 'seaweedfs' ? 1 : 7;
    made.push(...(await pLimit(atOnce).map(Array(1001).keys(), (n) => bucket.put('name', String(n)))));
    const entries = await stage.api.all(`${bucket.path}/versions`, { key: 'name' });
    expect(entries.map(({ versionId }) => versionId).sort()).toEqual(made.sort());
    expect(made).toHaveLength(1001);
    expect(summary(await stage.api.all(`${bucket.path}/objects`, { deleted: true }))).toEqual([
      'object name',
      'object name2',
    ]);
  }, 180_000);

  test('a cursor that was not given out, or a limit past 1,000, is refused', async () => {
    const bucket = await stage.makeBucket();
    const list = (query) => stage.api.get(`${bucket.path}/objects`, { query });
    expect(await list({ cursor: 'made-up' })).toMatchObject(refusal(400, 'invalid', /cursor/));
    expect(await list({ limit: 1001 })).toMatchObject(refusal(400, 'invalid', /limit/));
  });
});
