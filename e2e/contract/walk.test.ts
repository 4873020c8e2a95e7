import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Leases } from '@/lib/db/leases';
import { Connection } from '@/lib/storage/connection/connection';
import { historyOf } from '@/lib/storage/read/history';
import { listObjectPage } from '@/lib/storage/read/listings/object-listing';
import { historiesIn, walkHistories } from '@/lib/storage/read/walk';
import { onEachStorage } from '../support/contract';
import { keepsKey, presetOf } from '../support/kept-keys';

onEachStorage((stage) => {
  const open = ({ name }) =>
    new Connection(
      {
        id: 'test',
        provider: stage.backEnd.name,
        region: 'us-east-1',
        ...stage.backEnd.access(stage.strata),
      },
      stage.db,
      new Leases(stage.db),
    ).bucket(name);
  const idsOf = async (history) => {
    const ids = [];
    for await (const { versionId } of history) ids.push(versionId);
    return ids;
  };

  test('short pages lose no key where one name begins with another', async () => {
    const unit = fc.constantFrom('a', 'z', '/', '-', '.', ' ');
    const sample = fc
      .sample(fc.string({ unit, maxLength: 4 }), { seed: 5, numRuns: 90 })
      .map((rest) => `a${rest}`);
    const bucket = await stage.makeBucket(stage.has('unversioned buckets') ? { versioning: false } : {});
    const expected = { 'a-z.z': [(await bucket.put('a-z.z', ''), 'null')] };
    if (stage.has('versioning') && stage.has('unversioned buckets')) await bucket.setVersioning('Enabled');
    else if (stage.has('versioning')) expected['a-z.z'] = (await bucket.history('a-z.z')).versions;
    const names = [...sample, 'a-z.z', 'a-z.z-1', 'a-z.z-2', 'a-z.z'].filter(
      (key) => key !== 'a' || !presetOf(stage.backEnd).objectsHideFolders,
    );
    for (const key of names.filter((one) => keepsKey(stage.backEnd, one, names))) {
      const versionId = await bucket.put(key, '');
      expected[key] = stage.has('versioning') ? [versionId, ...(expected[key] ?? [])] : ['null'];
    }
    const opened = await open(bucket);
    for (const pageSize of [3, 10]) {
      const met = [];
      for await (const { key, history } of historiesIn(opened, { prefix: '', pageSize }))
        met.push([key, await idsOf(history)]);
      expect(met).toEqual(
        Object.keys(expected)
          .sort()
          .map((key) => [key, expected[key]]),
      );
    }
    for (const key of Object.keys(expected))
      expect(await idsOf(historyOf(opened, key)), key).toEqual(expected[key]);
  });

  // SeaweedFS does not resume a plain listing in the order of keys.
  if (!presetOf(stage.backEnd).listsInFileOrder)
    test('a listing that resumes inside a folder is complete, although many names begin like the folder', async () => {
      const bucket = await stage.makeBucket();
      const siblings = Array.from({ length: 20 }, (_, number) => `logs-${number}`);
      await bucket.fill(Object.fromEntries([...siblings, 'logs/a', 'logs/b', 'z'].map((key) => [key, ''])));
      const { objects } = await listObjectPage(await open(bucket), { prefix: '', after: 'logs/a', limit: 3 });
      expect(objects.map(({ key }) => key)).toEqual(['logs/b', 'z']);
    });

  test.each([false, true])(
    'walking in parallel meets every history once and whole, however the keys are spread (plain paging: %s)',
    async (resumesAfterDeletedVersion) => {
      const openAs = async (place) => {
        const opened = await open(place);
        return {
          ...opened,
          connection: { provider: { ...opened.connection.provider, resumesAfterDeletedVersion } },
        };
      };
      const unit = fc.constantFrom('a', 'b', '/', '0', ' ', 'é', '📦', '\u{10FFFF}');
      const written = fc.sample(fc.string({ unit, minLength: 1, maxLength: 4 }), { seed: 3, numRuns: 160 });
      const bucket = await stage.makeBucket();
      const expected = {};
      const keys = [...written, ...Array(12).fill('ab')];
      for (const key of keys.filter((one) => keepsKey(stage.backEnd, one, keys))) {
        const versionId = await bucket.put(key, '');
        expected[key] = stage.has('versioning') ? [versionId, ...(expected[key] ?? [])] : ['null'];
      }

      for (const [prefix, pageSize] of [
        ['', 3],
        ['', 7],
        ['', 40],
        ['a', 2],
      ]) {
        const met = [];
        await walkHistories(
          await openAs(bucket),
          prefix,
          async ({ key, history }) => void met.push([key, await idsOf(history)]),
          { pageSize },
        );
        expect(met.sort()).toEqual(
          Object.entries(expected)
            .filter(([key]) => key.startsWith(prefix))
            .sort(),
        );
      }
    },
  );

  test('a version that is deleted between two pages never hides the rest of its history', async () => {
    const bucket = await stage.makeBucket();
    for (const text of '1234567') await bucket.put('a', text);
    const { versions } = await bucket.history('a');
    const met = [];
    const read = async () => {
      for await (const { history } of historiesIn(await open(bucket), { prefix: '', pageSize: 3 })) {
        for await (const { versionId } of history)
          if (met.push(versionId) === 3) await Promise.all(met.slice(1).map((id) => bucket.remove('a', id)));
      }
    };
    if (presetOf(stage.backEnd).resumesAfterDeletedVersion) {
      await read();
      return expect(met).toEqual(versions);
    }
    await expect(read()).rejects.toThrow(/changed while it was being read/);
    expect(met).toEqual(versions.slice(0, 3));
  });
});
