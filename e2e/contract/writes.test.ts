import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { absent, md5, revision, whatever } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';
import { adminToken } from '../support/strata';

onEachBackEnd((stage) => {
  const save = (bucket, key, body, headers) =>
    stage.api.put(`${bucket.path}/content`, { query: { key }, body, headers });
  const details = async (bucket, key) =>
    (await stage.api.get(`${bucket.path}/object`, { query: { key } })).body;
  const statuses = (replies) => replies.map(({ status }) => status).sort();

  describe.each([{ versioning: true }, { versioning: false }])('in a bucket with %j', (options) => {
    test('twenty simultaneous saves from one revision give one winner and nineteen 412s', async () => {
      const bucket = await stage.makeBucket(options);
      await bucket.put('app.ini', 'original');
      const condition = revision((await details(bucket, 'app.ini')).revision);
      const replies = await Promise.all(
        Array.from({ length: 20 }, (_, n) => save(bucket, 'app.ini', `save ${n}`, condition)),
      );
      expect(statuses(replies)).toEqual([200, ...Array(19).fill(412)]);
      expect(await bucket.text('app.ini')).toBe(`save ${replies.findIndex(({ status }) => status === 200)}`);
      expect((await bucket.history('app.ini')).versions).toHaveLength(options.versioning ? 2 : 1);
    });

    test('twenty simultaneous creates give one winner', async () => {
      const bucket = await stage.makeBucket(options);
      const replies = await Promise.all(
        Array.from({ length: 20 }, (_, n) => save(bucket, 'new', `save ${n}`, absent)),
      );
      expect(statuses(replies)).toEqual([200, ...Array(19).fill(412)]);
      expect(await bucket.text('new')).toBe(`save ${replies.findIndex(({ status }) => status === 200)}`);
    });

    test('a save gives the revision that the next one needs', async () => {
      const bucket = await stage.makeBucket(options);
      const first = await save(bucket, 'a.txt', 'one', absent);
      expect(first.body).toEqual({
        revision: (await details(bucket, 'a.txt')).revision,
        versionId: (await bucket.head('a.txt')).VersionId ?? null,
      });
      expect((await save(bucket, 'a.txt', 'two', revision(first.body.revision))).body).not.toHaveProperty(
        'warning',
      );
      expect(await save(bucket, 'a.txt', 'late', revision(first.body.revision))).toMatchObject(
        refusal(412, 'stale'),
      );
      expect(await bucket.text('a.txt')).toBe('two');
      expect((await save(bucket, 'a.txt', 'forced', whatever)).status).toBe(200);
      expect(await bucket.text('a.txt')).toBe('forced');
    });

    test.each([
      ['its metadata', (bucket) => bucket.put('a', 'same', { Metadata: { owner: 'b' } })],
      [
        'its tags',
        (bucket) =>
          bucket.s3.putObjectTagging({ ...bucket.at('a'), Tagging: { TagSet: [{ Key: 'k', Value: 'v' }] } }),
      ],
      ['its existence', (bucket) => bucket.remove('a')],
    ])('an outside change to %s makes a revision stale', async (_, change) => {
      const bucket = await stage.makeBucket(options);
      await bucket.put('a', 'same');
      const condition = revision((await details(bucket, 'a')).revision);
      await change(bucket);
      const before = await bucket.text('a');
      expect(await save(bucket, 'a', 'mine', condition)).toMatchObject(refusal(412, 'stale'));
      expect(
        await stage.api.delete(`${bucket.path}/object`, { query: { key: 'a' }, headers: condition }),
      ).toMatchObject(refusal(412, 'stale'));
      expect(await bucket.text('a')).toBe(before);
    });
  });

  test.each([{ versioning: true }, { versioning: false }])(
    'a change to details is merged, and guarded, with %j',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      await bucket.put('a', 'text', {
        ContentType: 'text/csv',
        CacheControl: 'no-cache',
        Metadata: { keep: '1', drop: '1' },
        Tagging: 'k=v',
      });
      const patch = (json, seen) =>
        stage.api.patch(`${bucket.path}/object`, {
          query: { key: 'a' },
          json,
          headers: revision(seen.revision),
        });
      const before = await details(bucket, 'a');
      const { body } = await patch(
        { headers: { cacheControl: null }, metadata: { drop: null, size: 'groß' } },
        before,
      );
      expect(body).toEqual(await details(bucket, 'a'));
      expect([body.headers, body.metadata, body.tags, await bucket.text('a')]).toEqual([
        { contentType: 'text/csv' },
        { keep: '1', size: 'groß' },
        { k: 'v' },
        'text',
      ]);
      expect(await patch({ tags: { k: 'late' } }, before)).toMatchObject(refusal(412, 'stale'));
      expect((await patch({ tags: { k: null } }, body)).body).toMatchObject({ versionId: body.versionId });
      expect(await bucket.tags('a')).toEqual({});
    },
  );

  test('a write or a delete that names no state is refused', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'kept');
    const required = refusal(428, 'condition-required', /If-Match/);
    expect(await save(bucket, 'a', 'lost', {})).toMatchObject(required);
    expect(await stage.api.delete(`${bucket.path}/object`, { query: { key: 'a' } })).toMatchObject(required);
    expect(await stage.api.post(`${bucket.path}/uploads`, { json: { key: 'a', size: 1 } })).toMatchObject(
      required,
    );
    expect(await bucket.text('a')).toBe('kept');
  });

  test.each([
    ['short', () => Buffer.from('edited')],
    ['longer than one part', () => randomBytes(33 * 1024 * 1024)],
  ])('an edit that is %s keeps headers, metadata and tags', async (_, make) => {
    const bucket = await stage.makeBucket();
    const headers = {
      ContentType: 'text/x-ini',
      CacheControl: 'max-age=60',
      ContentLanguage: 'de',
      ContentDisposition: 'inline',
    };
    await bucket.put('a', 'old', {
      ...headers,
      Metadata: { size: '=?UTF-8?B?Z3Jvw58=?=' },
      Tagging: 'team=a%20b',
    });
    const before = await details(bucket, 'a');
    expect(before).toMatchObject({ metadata: { size: 'groß' }, tags: { team: 'a b' }, size: 3 });

    const bytes = make();
    const saved = await save(bucket, 'a', bytes, {
      ...revision(before.revision),
      'content-type': 'application/x-other',
    });
    expect(md5(await bucket.bytes('a'))).toBe(md5(bytes));
    expect(await bucket.head('a')).toMatchObject(headers);
    expect(await details(bucket, 'a')).toMatchObject({
      metadata: before.metadata,
      tags: before.tags,
      revision: saved.body.revision,
    });
  });

  test('raw content is the stored bytes, by ranges too, without a type or an encoding', async () => {
    const bucket = await stage.makeBucket();
    const packed = gzipSync('<p>text');
    await bucket.put('a', packed, { ContentType: 'text/html', ContentEncoding: 'gzip' });
    const read = (headers) =>
      stage.api.get(`${bucket.path}/content`, { query: { key: 'a', raw: true }, headers });
    const { bytes, headers } = await read({});
    expect([bytes, headers.get('content-type'), headers.get('content-encoding')]).toEqual([
      packed,
      'application/octet-stream',
      null,
    ]);
    expect(await read({ range: 'bytes=2-5' })).toMatchObject({ status: 206, bytes: packed.subarray(2, 6) });
  });

  test('Content-Encoding comes from the request alone, and gzip is served whole', async () => {
    const bucket = await stage.makeBucket();
    const text = 'line\n'.repeat(50_000);
    await save(bucket, 'a.txt', gzipSync(text), { ...absent, 'content-encoding': 'gzip' });
    expect(gunzipSync(await bucket.bytes('a.txt')).toString()).toBe(text);
    expect(
      (await stage.api.get(`${bucket.path}/content`, { query: { key: 'a.txt' } })).bytes.toString(),
    ).toBe(text);
    await save(bucket, 'a.txt', 'plain', whatever);
    expect((await bucket.head('a.txt')).ContentEncoding).toBeUndefined();
  });

  test.each([
    ['with a length', { 'content-length': '1000' }],
    ['chunked', {}],
  ])('a body sent %s and cut off is never stored', async (_, headers) => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'kept');
    const sending = request(`${stage.strata.url}/api/v1${bucket.path}/content?key=a`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${adminToken}`, ...whatever, ...headers },
    }).on('error', () => undefined);
    sending.write('half of it');
    const outcomes = async () =>
      (await stage.api.all('/audit', { bucket: bucket.name })).map(({ outcome }) => outcome);
    await expect.poll(outcomes, { timeout: 20_000 }).toEqual(['started']);
    sending.destroy();
    await expect.poll(outcomes, { timeout: 20_000 }).toEqual(['failed']);
    expect(await bucket.text('a')).toBe('kept');
  });

  test('content comes by version and by range, and never runs as the console', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('page.png', '<script>alert(1)</script>', { ContentType: 'text/html' });
    await bucket.put('page.png', 'newer');
    const get = (headers = {}) =>
      stage.api.get(`${bucket.path}/content`, { query: { key: 'page.png', versionId }, headers });
    const { headers, bytes } = await get();
    expect(bytes.toString()).toBe('<script>alert(1)</script>');
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-disposition': expect.stringMatching(/^attachment/),
      'content-security-policy': expect.stringMatching(/^sandbox/),
      'x-content-type-options': 'nosniff',
      'content-length': '25',
    });
    expect(await get({ range: 'bytes=1-6' })).toMatchObject({ status: 206, bytes: Buffer.from('script') });
    expect((await get({ range: 'bytes=1-6', 'if-range': '"another"' })).status).toBe(200);
    expect((await get({ range: 'bytes=900-' })).status).toBe(416);
    expect((await get({ 'if-none-match': headers.get('etag') })).status).toBe(304);
  });

  test('an empty, over-long or misspelt address is refused before it reaches storage', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', 'kept');
    const remove = (query) => stage.api.delete(`${bucket.path}/object`, { query, headers: whatever });
    expect(await remove({ key: '' })).toMatchObject(refusal(400, 'invalid', /key is empty/));
    expect(await remove({ key: 'a', versionId: '' })).toMatchObject(
      refusal(400, 'invalid', /version id is empty/),
    );
    expect(await remove({ key: 'a', versionid: versionId })).toMatchObject(
      refusal(400, 'invalid', /versionid/),
    );
    expect(await save(bucket, 'é'.repeat(513), 'x', absent)).toMatchObject(
      refusal(400, 'invalid', /1,026 bytes.*1,024/),
    );
    expect(await stage.api.get(`${bucket.path}/object?key=%E9`)).toMatchObject(
      refusal(400, 'invalid', /UTF-8/),
    );
    expect(await bucket.history('a')).toEqual({ versions: [versionId], markers: [] });
  });
});
