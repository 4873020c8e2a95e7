import { expect, test } from 'vitest';
import { sendBatch } from '../support/batch';
import { onEachBackEnd, refusal } from '../support/contract';
import { awkwardKeysFor } from '../support/kept-keys';
import { newToken } from '../support/people';

onEachBackEnd((stage) => {
  const keys = awkwardKeysFor(stage.backEnd);
  const outcomes = ({ body }) => body.results.map(({ problem }) => problem?.code ?? 'stored');
  const existing = async (bucket, asked) =>
    (await stage.api.post(`${bucket.path}/existing`, { json: { prefix: '', keys: asked } })).body.entries;

  test.each([{ versioning: true }, { versioning: false }])(
    'each file has its own result and audit entry, with %j',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      for (const key of ['taken', 'seen', 'changed', 'deleted']) await bucket.put(key, 'old');
      await bucket.remove('deleted');
      const seen = await existing(bucket, ['seen', 'changed', 'deleted', 'new.json']);
      expect(seen).toMatchObject([{ key: 'seen', size: 3 }, { key: 'changed' }]);
      await bucket.put('changed', 'theirs');

      const reply = await sendBatch(stage.api, bucket, [
        { key: 'new.json', text: 'line\nline' },
        { key: 'taken', text: 'mine' },
        ...seen.map(({ key, revision }) => ({
          key,
          text: 'mine',
          condition: { expect: 'revision', revision },
        })),
        { key: 'damaged', text: 'mine', md5: '1B2M2Y8AsgTpgAmY7PhCfg==' },
        { key: 'deleted', text: 'mine' },
        { key: 'empty/', text: '' },
      ]);
      expect(outcomes(reply)).toEqual(['stored', 'stale', 'stored', 'stale', 'invalid', 'stored', 'stored']);
      expect(reply.body.results.filter(({ warning }) => warning)).toEqual([]);
      const texts = await Promise.all(reply.body.results.map(({ key }) => bucket.text(key)));
      expect(texts).toEqual(['line\nline', 'old', 'mine', 'theirs', undefined, 'mine', '']);
      expect((await bucket.head('new.json')).ContentType).toBe('application/json');
      const audited = (await stage.api.all('/audit', { bucket: bucket.name })).reverse();
      expect(audited.map(({ key, outcome }) => [key, outcome === 'ok'])).toEqual(
        reply.body.results.map(({ key, problem }) => [key, !problem]),
      );
    },
  );

  test('awkward keys travel as themselves, and are then found to exist', async () => {
    const bucket = await stage.makeBucket();
    const files = keys.map((key) => ({ key, text: `the object ${key}` }));
    expect(new Set(outcomes(await sendBatch(stage.api, bucket, files)))).toEqual(new Set(['stored']));
    for (const { key, text } of files) expect(await bucket.text(key)).toBe(text);
    expect((await existing(bucket, [...keys, 'up', 'name3'])).map(({ key }) => key)).toEqual(keys);
    expect(new Set(outcomes(await sendBatch(stage.api, bucket, files)))).toEqual(new Set(['stale']));
  });

  test('names in the way are found among many other keys and long histories', async () => {
    const bucket = await stage.makeBucket();
    const name = (n) => `f${String(n).padStart(3, '0')}`;
    await sendBatch(
      stage.api,
      bucket,
      Array.from({ length: 150 }, (_, n) => ({ key: name(2 * n), text: 'old' })),
    );
    for (let version = 0; version < 45; version++) await bucket.put(name(4), 'old');
    const asked = [0, 1, 3, 4, 5, 6, 101, 200, 297, 298, 299];
    const reply = await sendBatch(
      stage.api,
      bucket,
      asked.map((n) => ({ key: name(n), text: 'new' })),
    );
    expect(outcomes(reply)).toEqual(asked.map((n) => (n % 2 ? 'stored' : 'stale')));
  });

  test('batches that race over the same names store each once, and a resent one is no conflict', async () => {
    const bucket = await stage.makeBucket();
    const filesOf = (text) => Array.from({ length: 70 }, (_, n) => ({ key: `k${n}`, text }));
    const [first, second] = await Promise.all([
      sendBatch(stage.api, bucket, filesOf('one')),
      sendBatch(stage.api, bucket, filesOf('two').reverse()),
    ]);
    expect([...outcomes(first), ...outcomes(second)].filter((outcome) => outcome === 'stored')).toHaveLength(
      70,
    );
    expect(outcomes(await sendBatch(stage.api, bucket, filesOf('one'), { resent: true }))).toEqual(
      outcomes(first),
    );
    expect((await stage.s3.listObjectVersions({ Bucket: bucket.name })).Versions).toHaveLength(70);
  });

  test('a batch that does not add up, or reaches past its grant, writes nothing', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const { api } = await newToken(stage.strata.url, [
      { role: 'editor', connection: bucket.connection, bucket: bucket.name, prefix: 'a/' },
    ]);
    const fine = { key: 'a/fine', text: 'x' };
    const send = (file, more = {}) =>
      sendBatch(api, bucket, [fine, { text: 'x', ...file }], { prefix: 'a/', ...more });
    expect(await send({ key: 'a/long', size: 2 })).toMatchObject(refusal(400, 'invalid', /declares 3 bytes/));
    expect(await send(fine)).toMatchObject(refusal(400, 'invalid', /twice/));
    expect(await send({ key: 'b' })).toMatchObject(refusal(400, 'invalid', /not inside/));
    expect(await send({ key: 'a/../b' })).toMatchObject(refusal(403, 'forbidden'));
    expect(await send({ key: 'a/held' }, { options: { legalHold: true } })).toMatchObject(
      refusal(403, 'forbidden', /manager/),
    );
    expect(await bucket.keys()).toEqual([]);
  });
});
