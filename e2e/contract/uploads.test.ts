import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { absent, md5, revision } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';
import { keepsKey, presetOf } from '../support/kept-keys';

const MiB = 1024 * 1024;

onEachBackEnd((stage) => {
  async function begin(bucket, key, bytes, headers = absent) {
    const begun = await stage.api.post(`${bucket.path}/uploads`, {
      json: { key, size: bytes.length },
      headers,
    });
    expect(begun.status).toBe(201);
    const { id, partSize } = begun.body;
    const part = (number) => bytes.subarray((number - 1) * partSize, number * partSize);
    const sign = async (number, { relay = false, headers = {} } = {}) => {
      const json = { parts: [{ number, md5: md5(part(number)) }], relay };
      return (await stage.api.post(`/uploads/${id}/parts`, { json, headers })).body.parts[0];
    };
    return {
      id,
      part,
      sign,
      send: async (number, { relay = false, body = part(number) } = {}) => {
        const { url, headers } = await sign(number, { relay });
        return (await fetch(url, { method: 'PUT', headers, body })).status;
      },
      complete: () => stage.api.post(`/uploads/${id}/complete`),
    };
  }

  describe.each([{ relay: false }, { relay: true }])('with %j', (way) => {
    test('parts sent in any order make the file, and completing twice makes one version', async () => {
      const bucket = await stage.makeBucket();
      const bytes = randomBytes(33 * MiB);
      const upload = await begin(bucket, 'big.zip', bytes);
      expect(await Promise.all([upload.send(3, way), upload.send(1, way)])).toEqual([200, 200]);
      expect((await stage.api.get(`/uploads/${upload.id}`)).body.parts).toEqual([
        { number: 1, size: 16 * MiB, md5: md5(upload.part(1)) },
        { number: 3, size: MiB, md5: md5(upload.part(3)) },
      ]);
      expect(await upload.complete()).toMatchObject(refusal(409, 'conflict', /Part 2/));
      await upload.send(2, way);
      const [first, second] = await Promise.all([upload.complete(), upload.complete()]);
      expect(second.body).toEqual(first.body);
      expect((await bucket.history('big.zip')).versions).toEqual([first.body.versionId]);
      expect(md5(await bucket.bytes('big.zip'))).toBe(md5(bytes));
      expect((await bucket.head('big.zip')).ContentType).toBe('application/zip');
    });

    test('a damaged part is refused', async () => {
      const upload = await begin(await stage.makeBucket(), 'a', Buffer.from('right'));
      expect(await upload.send(1, { ...way, body: Buffer.from('wrong') })).toBe(400);
      expect(await upload.complete()).toMatchObject(refusal(409, 'conflict'));
    });
  });

  test('the condition is checked at the start and again at completion', async () => {
    const bucket = await stage.makeBucket();
    const upload = await begin(bucket, 'a', Buffer.from('mine'));
    await upload.send(1);
    await bucket.put('a', 'theirs');
    expect(await upload.complete()).toMatchObject(
      stage.backEnd.writesEndUploads ? refusal(410, 'gone') : refusal(412, 'stale'),
    );
    const again = await stage.api.post(`${bucket.path}/uploads`, {
      json: { key: 'a', size: 4 },
      headers: absent,
    });
    expect(again).toMatchObject(refusal(412, 'stale', /already exists/));
    expect(await bucket.text('a')).toBe('theirs');
  });

  test('an upload inherits nothing, and an empty one has no parts', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'old', { Metadata: { run: '1' }, Tagging: 'k=v' });
    const current = (await stage.api.get(`${bucket.path}/object`, { query: { key: 'a' } })).body;
    const upload = await begin(bucket, 'a', Buffer.alloc(0), revision(current.revision));
    expect((await upload.complete()).status).toBe(200);
    expect([await bucket.text('a'), (await bucket.head('a')).Metadata, await bucket.tags('a')]).toEqual([
      '',
      {},
      {},
    ]);
  });

  test('exactly two part sizes make two parts, and cancelling frees them', async () => {
    const bucket = await stage.makeBucket();
    const upload = await begin(bucket, 'a', Buffer.alloc(32 * MiB));
    const third = await stage.api.post(`/uploads/${upload.id}/parts`, {
      json: { parts: [{ number: 3, md5: md5('') }] },
    });
    expect(third).toMatchObject(refusal(400, 'invalid', /has 2/));
    await upload.send(1);
    expect((await stage.api.delete(`/uploads/${upload.id}`)).status).toBe(204);
    expect(await bucket.openUploads()).toEqual([]);
    expect(await upload.complete()).toMatchObject(refusal(404, 'not-found'));
  });

  test('a page is sent to storage where CORS lets it in, and to the relay otherwise', async () => {
    const { url } = stage.strata;
    const target = async (options, key) => {
      const upload = await begin(await stage.makeBucket(options), key, Buffer.from('x'));
      return new URL((await upload.sign(1, { headers: { origin: url } })).url).origin;
    };
    const { endpoint } = stage.backEnd.access(stage.strata);
    const canLetIn =
      (stage.has('CORS rules') && !stage.backEnd.ignoresCorsRules) || stage.backEnd.allowsEveryOrigin;
    expect(await target({ corsFor: url }, 'a')).toBe(canLetIn ? endpoint : url);
    expect(await target({}, 'a')).toBe(stage.backEnd.allowsEveryOrigin ? endpoint : url);
    if (keepsKey(stage.backEnd, 'dots/../up')) expect(await target({ corsFor: url }, 'dots/../up')).toBe(url);
  });

  test('a presigned PUT takes only its own bytes and never overwrites, or is not offered', async () => {
    const bucket = await stage.makeBucket();
    const json = { method: 'PUT', key: 'a', size: 4, md5: md5('mine'), expiresIn: 60 };
    const signed = await stage.api.post(`${bucket.path}/presign`, { json, headers: absent });
    if (!presetOf(stage.backEnd).enforces.includes('put-create'))
      return expect(signed).toMatchObject(refusal(501, 'unsupported', /conditions/));

    const put = async (body, headers = signed.body.headers) =>
      (await fetch(signed.body.url, { method: 'PUT', headers, body })).status;
    expect(await put('evil')).toBe(400);
    expect(await put('mine', { ...signed.body.headers, 'x-amz-meta-extra': '1' })).toBe(403);
    expect(await put('mine')).toBe(200);
    await bucket.put('a', 'theirs');
    if (stage.backEnd.limitsWrites) await expect.poll(() => put('mine'), { timeout: 20_000 }).not.toBe(429);
    expect(await put('mine')).toBe(412);
    expect(await bucket.text('a')).toBe('theirs');
  });

  test.each(['plain.txt', 'dots/../up'].filter((key) => keepsKey(stage.backEnd, key)))(
    'a link to %s gives its version without a sign-in, until it expires',
    async (key) => {
      stage.needs('versioning');
      const bucket = await stage.makeBucket();
      const versionId = await bucket.put(key, 'linked');
      await bucket.put(key, 'newer');
      const link = async (expiresIn) =>
        (
          await stage.api.post(`${bucket.path}/presign`, {
            json: { method: 'GET', key, versionId, expiresIn },
          })
        ).body;
      expect(await (await fetch((await link(600)).url)).text()).toBe('linked');
      const { url } = await link(1);
      await expect.poll(async () => (await fetch(url)).status, { timeout: 20_000, interval: 250 }).toBe(403);
      expect((await link(7 * 24 * 3600 + 1)).detail).toMatch(/7 days/);
    },
  );
});
