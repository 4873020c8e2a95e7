import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { md5 } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';
import { awkwardKeysFor } from '../support/kept-keys';
import { newToken } from '../support/people';
import { unzip } from '../support/zip';

onEachBackEnd((stage) => {
  const keys = awkwardKeysFor(stage.backEnd);
  const plan = (bucket, json, api = stage.api) => api.post(`${bucket.path}/archives`, { json });
  const download = (planned) => stage.api.get(`/archives/${planned.body.id}`);
  const textsIn = async (planned) =>
    Object.fromEntries(
      Object.entries(await unzip((await download(planned)).bytes)).map(([name, bytes]) => [
        name,
        bytes.toString(),
      ]),
    );

  test('a folder’s ZIP holds the versions of the moment when it was asked for', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const large = randomBytes(3 << 20).toString('hex');
    for (const [key, text] of Object.entries({
      '报告/': '',
      '报告/a': 'pinned',
      '报告/b': large,
      '报告/gone': 'x',
      '报告/sub/empty/': '',
      '报告/sub/zero': '',
      报告2: 'x',
    }))
      await bucket.put(key, text);
    await bucket.put('报告/log.txt', gzipSync('decoded'), { ContentEncoding: 'gzip' });
    await bucket.remove('报告/gone');
    const planned = await plan(bucket, { prefix: '报告/' });
    expect(planned.body).toMatchObject({ name: '报告.zip', files: 4, renamed: 0 });
    await Promise.all([bucket.put('报告/a', 'newer'), bucket.remove('报告/b'), bucket.put('报告/late', 'x')]);
    const texts = await textsIn(planned);
    expect({ ...texts, b: md5(texts.b) }).toEqual({
      a: 'pinned',
      b: md5(large),
      'log.txt': 'decoded',
      'sub/empty/': '',
      'sub/zero': '',
    });
  });

  test('a selection holds its objects and folders, each once, and no neighbour', async () => {
    const bucket = await stage.makeBucket();
    for (const key of ['name', 'name2', 'dir/x', 'dir/y/z', 'dir2/x']) await bucket.put(key, key);
    expect(
      await textsIn(await plan(bucket, { prefix: '', keys: ['name', 'dir/x'], folders: ['dir/', 'dir/y/'] })),
    ).toEqual({ name: 'name', 'dir/x': 'dir/x', 'dir/y/z': 'dir/y/z' });
    expect(await plan(bucket, { prefix: '', keys: ['nam'] })).toMatchObject(
      refusal(404, 'not-found', /"nam"/),
    );
    expect(await plan(bucket, { prefix: 'dir/', keys: ['name'] })).toMatchObject(
      refusal(400, 'invalid', /not inside/),
    );
  });

  test('every awkward key is in it, under a name that stays inside, unless the caller may not read it', async () => {
    const bucket = await stage.makeBucket();
    await Promise.all(keys.map((key) => bucket.put(key, key)));
    // The reader itself refuses absolute names, backslashes and "..".
    const texts = await textsIn(await plan(bucket, { prefix: '' }));
    expect(Object.values(texts).sort()).toEqual(keys.toSorted());
    if (!keys.includes('dots/../up')) return;
    const { api } = await newToken(stage.strata.url, [
      { role: 'viewer', connection: bucket.connection, bucket: bucket.name, prefix: 'dots/' },
    ]);
    expect(await plan(bucket, { prefix: 'dots/' }, api)).toMatchObject(
      refusal(403, 'forbidden', /dots\/\.\.\/up/),
    );
  });

  test.each([{ versioning: true }, { versioning: false }])(
    'with %j, losing an object cuts the connection and is audited',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      await bucket.put('a', randomBytes(1 << 20));
      const versionId = await bucket.put('b', 'planned');
      const planned = await plan(bucket, { prefix: '' });
      await (options.versioning ? bucket.remove('b', versionId) : bucket.put('b', 'another'));
      await expect(download(planned)).rejects.toThrow(/terminated|fetch failed/);
      expect((await stage.api.all('/audit', { bucket: bucket.name }))[0]).toMatchObject({
        outcome: 'failed',
        detail: expect.stringContaining('"b" was replaced or permanently deleted'),
      });
    },
  );

  test('a download answers conditions by revision and by date', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'text');
    const statusWith = async (headers) =>
      (await stage.api.get(`${bucket.path}/content?key=a`, { headers })).status;
    const { headers } = await stage.api.get(`${bucket.path}/content?key=a`);
    const [etag, modified, past] = [
      headers.get('etag'),
      headers.get('last-modified'),
      new Date(0).toUTCString(),
    ];
    const conditions = [
      { 'if-match': etag },
      { 'if-match': '"other"' },
      { 'if-modified-since': modified },
      { 'if-modified-since': past },
      { 'if-unmodified-since': past },
      { 'if-none-match': '"other"', 'if-modified-since': modified },
      { 'if-range': etag, range: 'bytes=-2' },
    ];
    expect(await Promise.all(conditions.map(statusWith))).toEqual([200, 412, 304, 200, 412, 200, 206]);
  });
});
