import { expect, test } from 'vitest';
import { signedIn, whatever } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onEachDatabase, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { newToken } from '../support/people';
import { scan } from '../support/scans';
import { s3Error } from '../support/storage-proxy';
import { admin } from '../support/strata';
import { publicRead } from '../support/test-bucket';

onEachDatabase((stage) => {
  const jobs = jobsOf(() => stage.api);

  test('a bucket is forgotten only when storage says, at the same endpoint, that it does not exist', async () => {
    let answer: [number, string] | undefined;
    const proxy = await proxyFor(stage, ({ url, response, pass }) =>
      answer && url.pathname !== '/' ? s3Error(response, ...answer) : pass(),
    );
    const { id, path, makeBucket } = await connect(stage, { endpoint: proxy.endpoint });
    const [listed, opened] = [
      await makeBucket({ versioning: false }),
      await makeBucket({ versioning: false }),
    ];
    const user = await signedIn(stage.strata.url, admin);
    for (const bucket of [listed, opened]) {
      await user.put('/me/favourites', { query: { connection: id, bucket: bucket.name, prefix: '' } });
      await scan(stage.api, bucket);
      await stage.s3.deleteBucket({ Bucket: bucket.name });
    }
    const remembered = async () =>
      [...(await user.all('/me/favourites')), ...(await user.get('/dashboard')).body.buckets]
        .filter(({ connection }) => connection === id)
        .map(({ bucket }) => bucket);

    for (answer of [
      [403, 'AccessDenied'],
      [404, 'NotFound'],
      [503, 'ServiceUnavailable'],
    ]) {
      expect((await user.get(`${path}/buckets`)).status).toBe(200);
      expect(await remembered(), answer[1]).toHaveLength(4);
    }
    answer = undefined;
    await user.patch(path, {
      json: { endpoint: stage.strata.storeEndpoint, ...stage.backEnd.access(stage.strata) },
    });
    expect((await user.get(`${path}/buckets`)).status).toBe(200);
    await user.patch(path, { json: { ...stage.backEnd.access(stage.strata), endpoint: proxy.endpoint } });
    expect(await remembered()).toHaveLength(4);

    expect(await user.get(`${opened.path}/objects`)).toMatchObject(refusal(404, 'not-found'));
    expect(await remembered()).toEqual([listed.name, listed.name]);
    await user.get(`${path}/buckets`);
    expect(await remembered()).toEqual([]);
  });

  test('traits are cached until a setting changes, and only a manager learns that a bucket is public', async () => {
    let requests = 0;
    const proxy = await proxyFor(stage, ({ pass }) => (requests++, pass()));
    const { id, path, makeBucket } = await connect(stage, { endpoint: proxy.endpoint });
    const bucket = await makeBucket({ versioning: false });
    const { Owner } = await stage.s3.getBucketAcl({ Bucket: bucket.name });
    await stage.s3.putBucketAcl({
      Bucket: bucket.name,
      AccessControlPolicy: { Owner, Grants: [publicRead] },
    });
    const ask = (api, ...buckets: string[]) => api.post(`${path}/bucket-traits`, { json: { buckets } });
    expect((await ask(stage.api, bucket.name, 'no-such-bucket')).body.entries).toEqual([
      { name: bucket.name, traits: { versioning: 'off', objectLock: 'off', public: 'yes' } },
      { name: 'no-such-bucket', missing: true },
    ]);

    const viewer = await newToken(stage.strata.url, [
      { role: 'viewer', connection: id, bucket: bucket.name },
    ]);
    requests = 0;
    await ask(stage.api, bucket.name);
    expect(requests).toBe(0);
    const [cached] = (await ask(viewer.api, bucket.name)).body.entries;
    expect(cached.traits).toEqual({ versioning: 'off', objectLock: 'off' });
    expect(await ask(viewer.api, bucket.name, 'another-bucket')).toMatchObject(refusal(403, 'forbidden'));

    await stage.api.put(`${bucket.path}/settings/versioning`, {
      json: { Status: 'Enabled' },
      headers: whatever,
    });
    expect((await ask(viewer.api, bucket.name)).body.entries[0].traits.versioning).toBe('enabled');
  });

  test('a whole connection is scanned a few buckets at a time, now and on its schedule', async () => {
    const buckets = await Promise.all(Array.from({ length: 6 }, () => stage.makeBucket()));
    const [ownSchedule, denied] = buckets;
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    let held = 0;
    const proxy = await proxyFor(stage, async ({ url, response, pass }) => {
      if (!url.searchParams.has('versions') && !url.searchParams.has('list-type')) return pass();
      held++;
      await released;
      return url.pathname.includes(denied.name) ? s3Error(response, 403, 'AccessDenied') : pass();
    });
    const { id, path } = await connect(stage, {
      endpoint: proxy.endpoint,
      buckets: buckets.map(({ name }) => name),
    });
    const state = async () => (await stage.api.get(`${path}/scan`)).body;
    const scans = () => stage.api.all('/jobs', { kind: 'scan', connection: id });

    expect((await stage.api.post(`${path}/scan`)).body).toEqual({ started: 6, alreadyRunning: 0 });
    await expect.poll(() => held).toBeGreaterThanOrEqual(4);
    expect((await stage.api.post(`${path}/scan`)).body).toEqual({ started: 0, alreadyRunning: 6 });
    expect((await scans()).filter(({ startedAt }) => startedAt)).toHaveLength(4);
    release();
    await expect
      .poll(state, { timeout: 20_000 })
      .toMatchObject({ running: 0, failed: [{ bucket: denied.name }] });

    const json = { everyHours: 24 };
    await stage.api.put(`${path}/scan-schedule`, { json });
    await stage.api.put(`${path}/buckets/${ownSchedule.name}/scan-schedule`, { json });
    expect((await stage.api.get(`${path}/buckets/${denied.name}/scan`)).body).toMatchObject({
      schedule: null,
      connectionSchedule: { ...json, stopped: false },
    });
    await stage.db.updateTable('scan_schedules').set({ next_at: 0 }).where('bucket', '=', '').execute();
    await expect.poll(scans, { timeout: 30_000 }).toHaveLength(11);
    expect((await scans()).filter(({ bucket }) => bucket === ownSchedule.name)).toHaveLength(1);
    await expect.poll(state, { timeout: 20_000 }).toMatchObject({ running: 0 });
  });

  test('a bucket’s growth is measured from its first scan of the last 30 days', async () => {
    const bucket = await stage.makeBucket();
    const growth = async () =>
      (await stage.api.get('/dashboard')).body.buckets.find((one) => one.bucket === bucket.name).growth;
    await bucket.put('a', 'x'.repeat(100));
    await scan(stage.api, bucket);
    expect(await growth()).toBeNull();
    const history = [40, 20, 10].map((days) => ({
      connection: bucket.connection,
      bucket: bucket.name,
      time: new Date(Date.now() - days * 86_400_000).toISOString(),
      current_bytes: 50 - days,
      noncurrent_bytes: 0,
    }));
    await stage.db.insertInto('usage_history').values(history).execute();
    expect(await growth()).toEqual({ bytes: 70, since: history[1].time });
  });

  test('jobs are filtered by kind, state, connection and words, and scans can be folded', async () => {
    const other = await connect(stage);
    const [source, target] = [await stage.makeBucket(), await other.makeBucket()];
    await source.put('Reports/Q3.txt', 'x', { Metadata: { kind: 'scan' } });
    const copy = await jobs.run(source, {
      kind: 'copy',
      prefix: 'Reports/',
      to: to(target, { prefix: 'in/' }),
    });
    const edit = await jobs.plan(source, { kind: 'metadata', metadata: { kind: 'scan' } });
    const scanned = await scan(stage.api, target);
    const ids = async (query) => (await stage.api.all('/jobs', { limit: 1, ...query })).map(({ id }) => id);

    expect(await ids({ q: source.name, foldScans: true })).toEqual([edit.id, copy.id]);
    expect(await ids({ q: `reports/ ${source.name}` })).toEqual([copy.id]);
    expect(await ids({ q: source.name, state: 'planned' })).toEqual([edit.id]);
    expect(await ids({ connection: other.id })).toEqual([scanned.id, copy.id]);
    expect(await ids({ connection: other.id, kind: 'scan' })).toEqual([scanned.id]);
    expect(
      (await stage.api.get('/jobs', { query: { connection: other.id, foldScans: true } })).body,
    ).toMatchObject({
      entries: [{ id: copy.id }],
      scans: { total: 1, running: 0, failed: 0 },
    });
  });
});
