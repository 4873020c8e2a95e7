import { expect, onTestFinished, test } from 'vitest';
import { absent, md5, whatever } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onEachBackEnd, onEachDatabase, onLocalStore, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { newToken } from '../support/people';
import { scan } from '../support/scans';
import { seedVersions } from '../support/seed-versions';
import { s3Error } from '../support/storage-proxy';

/** What the SDK counts by itself. */
async function counted(bucket, Prefix = '') {
  const [versions, markers] = [[], []];
  for (let page = { IsTruncated: true }; page.IsTruncated;) {
    const { NextKeyMarker: KeyMarker, NextVersionIdMarker: VersionIdMarker } = page;
    page = await bucket.s3.listObjectVersions({ Bucket: bucket.name, Prefix, KeyMarker, VersionIdMarker });
    versions.push(...(page.Versions ?? []));
    markers.push(...(page.DeleteMarkers ?? []));
  }
  const parts = await Promise.all(
    (await bucket.openUploads())
      .filter(({ Key }) => Key.startsWith(Prefix))
      .map(
        async ({ Key, UploadId }) =>
          (await bucket.s3.listParts({ Bucket: bucket.name, Key, UploadId })).Parts ?? [],
      ),
  );
  const amount = (list) => ({ count: list.length, bytes: list.reduce((sum, { Size = 0 }) => sum + Size, 0) });
  return {
    current: amount(versions.filter(({ IsLatest }) => IsLatest)),
    noncurrent: amount(versions.filter(({ IsLatest }) => !IsLatest)),
    markers: amount(markers),
    incompleteUploads: { ...amount(parts.flat()), count: parts.length },
  };
}

const usageOf = async (api, bucket, prefix = '') =>
  (await api.get(`${bucket.path}/usage`, { query: { prefix } })).body;
const keysFound = async (api, bucket, query) =>
  (await api.all(`${bucket.path}/search`, query)).map(({ key }) => key);

async function livedIn(stage) {
  const bucket = await stage.makeBucket();
  await bucket.fill({
    'a/one.txt': '1',
    'a/b/two.jpg': '22',
    'ab/secret.txt': '333',
    'top.csv': '4444',
    'a/gone': '55555',
  });
  await bucket.fill({ 'a/one.txt': 'eleven', 'ab/secret.txt': 'thirty-three' });
  await bucket.remove('a/gone');
  const lone = await bucket.put('a/lone', 'x');
  await bucket.remove('a/lone');
  await bucket.remove('a/lone', lone);
  const { UploadId } = await stage.s3.createMultipartUpload(bucket.at('ab/half'));
  await stage.s3.uploadPart({
    ...bucket.at('ab/half'),
    UploadId,
    PartNumber: 1,
    Body: Buffer.from('1234567'),
  });
  return bucket;
}

onEachBackEnd((stage) => {
  const jobs = jobsOf(() => stage.api);

  test('totals equal the SDK’s own count, after a scan and after each of Strata’s writes', async () => {
    const bucket = await livedIn(stage);
    expect(await stage.api.get(`${bucket.path}/usage`)).toMatchObject(
      refusal(409, 'conflict', /not been scanned/),
    );
    const agrees = async () => {
      for (const prefix of ['', 'a/', 'a', 'none/'])
        expect(await usageOf(stage.api, bucket, prefix), prefix).toMatchObject(await counted(bucket, prefix));
    };
    expect((await scan(stage.api, bucket)).counts.done).toBe(await bucket.entryCount());
    await agrees();
    const usage = await usageOf(stage.api, bucket);
    expect(usage).toMatchObject({
      byType: { Images: { count: 1, bytes: 2 } },
      folders: [
        { key: 'ab/', bytes: 15 },
        { key: 'a/', bytes: 14 },
      ],
      findings: [
        { kind: 'old-versions', count: 3 },
        { kind: 'lone-markers', count: 1 },
      ],
    });
    expect([usage.largest[0].key, usage.mostVersions.length]).toEqual(['ab/secret.txt', 2]);

    await stage.api.put(`${bucket.path}/content?key=a/one.txt`, {
      body: 'one hundred and one',
      headers: whatever,
    });
    await stage.api.delete(`${bucket.path}/object?key=top.csv`, { headers: whatever });
    await stage.api.post(`${bucket.path}/undelete`, { json: { key: 'a/gone' } });
    await stage.api.post(`${bucket.path}/uploads`, { json: { key: 'a/begun', size: 5 }, headers: absent });
    await agrees();
    await jobs.run(bucket, { kind: 'move', prefix: 'a/b/', to: to(bucket, { prefix: 'z/' }) });
    for (const what of ['noncurrent', 'markers', 'uploads']) await jobs.run(bucket, { kind: 'purge', what });
    await agrees();
    const { scannedAt, trend, ...kept } = await usageOf(stage.api, bucket);
    await scan(stage.api, bucket);
    expect(await usageOf(stage.api, bucket)).toMatchObject({ ...kept, trend: [...trend, { noncurrent: 0 }] });
  });

  test('a search gives the same from the index as from a live listing', async () => {
    stage.needs('versioning');
    const bucket = await livedIn(stage);
    await bucket.fill({ 'Cafe\u0301 50%.txt': 'x', 'caf_ 500.txt': 'x' });
    await bucket.put('tagged.txt', 'x', { Tagging: 'team=red', Metadata: { author: 'Ops' } });
    const searches = [
      [{ q: 'CAFÉ' }, ['Cafe\u0301 50%.txt']],
      [{ q: '50%' }, ['Cafe\u0301 50%.txt']],
      [{ q: 'caf_' }, ['caf_ 500.txt']],
      [{ q: '*.TXT', prefix: 'a', limit: 1 }, ['a/one.txt', 'ab/secret.txt']],
      [{ minSize: 4, maxSize: 6 }, ['a/one.txt', 'top.csv']],
      [{ q: 'one', deleted: 'true' }, ['a/gone', 'a/one.txt']],
      [{ deleted: 'only' }, ['a/gone']],
      [{ before: '2001-01-01T00:00:00Z' }, []],
      [{ q: 'top', after: '2001-01-01T00:00:00Z', storageClass: 'STANDARD' }, ['top.csv']],
      [{ q: 'top', storageClass: 'GLACIER' }, []],
      [{ q: '.txt', tag: 'team=red' }, ['tagged.txt']],
      [{ q: 'tag', metadata: 'author=ops' }, ['tagged.txt']],
      [{ q: 'tag', tag: 'team=blue' }, []],
    ];
    for (const indexed of [false, true]) {
      if (indexed) await scan(stage.api, bucket);
      for (const [query, keys] of searches)
        expect(await keysFound(stage.api, bucket, query), JSON.stringify(query)).toEqual(keys);
      expect((await stage.api.get(`${bucket.path}/search?q=x`)).body).toMatchObject(
        indexed ? { listed: 0, scannedAt: expect.any(String) } : { listed: 9, scannedAt: null },
      );
    }
  });
});

onEachDatabase((stage) => {
  test('an index of many chunks stays right when Strata writes into it', async () => {
    const bucket = await stage.makeBucket();
    seedVersions(stage.strata.data, bucket, {
      versions: 3200,
      perKey: 2,
      key: `printf('logs/%d/%04d', i / 2400, i / 2)`,
    });
    await scan(stage.api, bucket);
    for (const key of ['first', 'logs/0/0499', 'logs/0/0499x', 'logs/1/1599', 'logs/new/a', 'zzz'])
      await stage.api.put(`${bucket.path}/content`, { query: { key }, body: key, headers: whatever });
    for (const prefix of ['', 'logs/', 'logs/0/', 'logs/1/'])
      expect(await usageOf(stage.api, bucket, prefix)).toMatchObject(await counted(bucket, prefix));
    expect(await keysFound(stage.api, bucket, { limit: 700 })).toEqual(await bucket.keys());
    expect(await keysFound(stage.api, bucket, { q: '1599' })).toEqual(['logs/1/1599']);
    const { sizes } = (
      await stage.api.post(`${bucket.path}/folder-sizes`, { json: { folders: ['logs/0/', 'logs/new/'] } })
    ).body;
    expect(sizes).toEqual([
      { key: 'logs/0/', count: 1201, bytes: 23 },
      { key: 'logs/new/', count: 1, bytes: 10 },
    ]);
  });

  test('someone with one prefix learns nothing of the others', async () => {
    const [bucket, other] = [await livedIn(stage), await livedIn(stage)];
    await stage.api.post(`${bucket.path}/watches`, { json: { prefix: '' } });
    await Promise.all([scan(stage.api, bucket), scan(stage.api, other)]);
    await stage.api.put(`${bucket.path}/content?key=ab/secret.txt`, { body: 'changed', headers: whatever });
    await scan(stage.api, bucket);
    const { api } = await newToken(stage.strata.url, [
      { role: 'manager', connection: 'local', bucket: bucket.name, prefix: 'a/' },
    ]);
    const own = await counted(bucket, 'a/');
    for (const prefix of ['', 'a', 'a/'])
      expect(await usageOf(api, bucket, prefix)).toMatchObject({ ...own, trend: [] });
    expect((await api.get('/dashboard')).body.buckets).toMatchObject([
      { stored: { bytes: 14 }, partial: true, growth: null },
    ]);
    const sizes = await api.post(`${bucket.path}/folder-sizes`, { json: { folders: ['', 'ab/'] } });
    expect(sizes.body.sizes).toMatchObject([own.current, { count: 0 }]);
    expect((await api.all('/search', { limit: 1 })).map(({ key }) => key)).toEqual([
      'a/b/two.jpg',
      'a/one.txt',
    ]);
    const paths = [
      '/dashboard',
      '/search?live=true',
      '/search/export',
      '/alerts',
      ...['usage', 'search', 'watches', 'scan'].map((name) => `${bucket.path}/${name}`),
    ];
    for (const path of paths) {
      const { status, bytes } = await api.get(path);
      expect([status, bytes.toString()]).toEqual([
        200,
        expect.not.stringMatching(new RegExp(`secret|ab/|top\\.csv|${other.name}`)),
      ]);
    }
    for (const path of [
      `${bucket.path}/usage?prefix=ab/`,
      `${bucket.path}/search?prefix=ab/`,
      `/search?connection=local&bucket=${other.name}`,
    ])
      expect(await api.get(path)).toMatchObject(refusal(403, 'forbidden'));
  });
});

onLocalStore((stage) => {
  test('findings follow the settings, a cost follows the prices, and a presigned upload is noticed', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    await stage.s3.createMultipartUpload(bucket.at('half'));
    await scan(stage.api, bucket);
    await stage.db
      .updateTable('index_uploads')
      .set({ started_at: '2001-01-01T00:00:00.000Z' })
      .where('object_key', '=', 'half')
      .execute();
    const kinds = async () => (await usageOf(stage.api, bucket)).findings.map(({ kind }) => kind);
    const set = (name, json) => stage.api.put(`${bucket.path}/settings/${name}`, { json, headers: whatever });
    expect(await kinds()).toEqual(['versioning-off', 'abandoned-uploads']);
    await set('versioning', { Status: 'Enabled' });
    await set('policy', {
      Statement: {
        Effect: 'Allow',
        Principal: '*',
        Action: 's3:GetObject',
        Resource: `arn:aws:s3:::${bucket.name}/*`,
      },
    });
    for (const body of ['1234', '5678']) {
      const { url, headers } = (
        await stage.api.post(`${bucket.path}/presign`, {
          json: { method: 'PUT', key: 'a', size: 4, md5: md5(body), expiresIn: 60 },
          headers: whatever,
        })
      ).body;
      await kinds();
      await fetch(url, { method: 'PUT', headers, body });
    }
    expect(await kinds()).toEqual(['public', 'old-versions', 'abandoned-uploads']);
    await set('lifecycle', {
      Rules: [
        { ID: 'old', Status: 'Enabled', Filter: {}, NoncurrentVersionExpiration: { NoncurrentDays: 9 } },
      ],
    });
    expect(await kinds()).toEqual(['public', 'abandoned-uploads']);

    expect((await usageOf(stage.api, bucket)).monthlyCost).toBeNull();
    onTestFinished(async () => void (await stage.api.patch('/rules', { json: { prices: [] } })));
    await stage.api.patch('/rules', {
      json: { prices: [{ connection: 'local', storageClass: '', perGiBMonth: 1024 }] },
    });
    expect((await usageOf(stage.api, bucket)).monthlyCost).toBe(8 / 2 ** 20);
  });

  test('a scan that is under way, or fails, leaves the last one readable; a schedule starts the next', async () => {
    const proxy = await proxyFor(stage);
    const bucket = await (await connect(stage, { endpoint: proxy.endpoint })).makeBucket();
    await bucket.put('a', 'one');
    await scan(stage.api, bucket);
    await bucket.put('b', 'two');
    const held = new Promise((hold) => proxy.trap(({ url }) => url.searchParams.has('uploads'), hold));
    const failing = scan(stage.api, bucket).catch((error) => error.message);
    const { response } = await held;
    expect(await stage.api.post(`${bucket.path}/scan`)).toMatchObject(refusal(409, 'conflict', /already/));
    expect((await usageOf(stage.api, bucket)).current.count).toBe(1);
    s3Error(response, 400, 'InvalidArgument');
    expect(await failing).toMatch(/index was not changed/);
    expect((await usageOf(stage.api, bucket)).current.count).toBe(1);

    await stage.api.put(`${bucket.path}/scan-schedule`, { json: { everyHours: 24 } });
    await stage.db.updateTable('scan_schedules').set({ next_at: 0 }).execute();
    await expect
      .poll(async () => (await usageOf(stage.api, bucket)).current.count, { timeout: 30_000, interval: 300 })
      .toBe(2);
    expect(Date.parse((await stage.api.get(`${bucket.path}/scan`)).body.schedule.nextAt)).toBeGreaterThan(
      Date.now() + 23 * 3600_000,
    );
  });
});
