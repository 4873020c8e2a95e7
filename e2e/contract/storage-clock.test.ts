import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, through } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { scan } from '../support/scans';
import { skewedBy } from '../support/skewed-storage';
import { serveOnLoopback } from '../support/storage-proxy';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

const fiveMinutes = 300_000;
const justBefore = (time: string) => new Date(Date.parse(time) - 1).toISOString();
const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * 60_000).toISOString();
/** The offset is measured to about a second, and a busy machine adds to that. */
const isRecent = (time: string) => time > minutesAgo(1) && time < minutesAgo(-1);

onLocalStore((stage) => {
  async function skewedBucket(offsetMs: () => number) {
    const { endpoint } = await proxyFor(stage, skewedBy(offsetMs));
    const bucket = await (await connect(stage, { endpoint })).makeBucket();
    const read = async (route: string, query = {}) =>
      (await stage.api.get(`${bucket.path}/${route}`, { query })).body;
    const sizesAt = async (at: string) => (await read('objects', { at })).entries.map(({ size }) => size);
    return { bucket, read, sizesAt };
  }

  for (const offset of [fiveMinutes, -fiveMinutes]) {
    const skew = offset > 0 ? 'ahead' : 'behind';

    test(`with storage five minutes ${skew}, a restore and a purge take a typed time as it is meant`, async () => {
      const { bucket } = await skewedBucket(() => offset);
      const jobs = jobsOf(() => stage.api);
      for (const text of ['old', 'current']) await bucket.put('a', text);
      const planned = async (request) => jobs.rows(await jobs.plan(bucket, request));
      const purge = { kind: 'purge', what: 'noncurrent' };
      expect([
        await planned({ kind: 'restore', at: minutesAgo(-1) }),
        await planned({ kind: 'restore', at: minutesAgo(1) }),
        await planned({ ...purge, olderThan: minutesAgo(1) }),
      ]).toEqual([[], ['a remove planned'], []]);
      const job = await jobs.run(bucket, { ...purge, olderThan: minutesAgo(-1) });
      expect([job.counts.done, Math.round(job.clockOffsetSeconds / 60)]).toEqual([1, offset / 60_000]);
      expect(isRecent((await jobs.items(job))[0].lastModified)).toBe(true);
    });

    test(`with storage five minutes ${skew}, times are given and shown on the console’s clock`, async () => {
      const { bucket, read, sizesAt } = await skewedBucket(() => offset);
      await bucket.put('a', 'good');
      await moment();
      await bucket.put('a', 'bad');
      expect([await sizesAt(minutesAgo(1)), await sizesAt(minutesAgo(-1))]).toEqual([[], [3]]);

      const [bad, good] = (await read('versions', { key: 'a' })).entries.map((one) => one.lastModified);
      expect([good, bad, (await read('object', { key: 'a' })).lastModified].every(isRecent)).toBe(true);
      expect([await sizesAt(justBefore(bad)), await sizesAt(bad)]).toEqual([[4], [3]]);
      expect((await read('objects')).entries).toMatchObject([{ lastModified: bad }]);
      expect((await read('changes', { from: good, to: bad })).entries).toMatchObject([
        { change: 'changed', before: { lastModified: good }, after: { lastModified: bad } },
      ]);
      const found = await read('search', { after: bad, before: minutesAgo(-1) });
      expect(found.entries).toMatchObject([{ lastModified: bad }]);

      const whole = await read('timeline');
      expect([isRecent(whole.to), whole.bins.find(({ first }) => first).first]).toEqual([true, good]);
      const span = { from: justBefore(bad), to: bad };
      expect(await read('timeline', { ...span, bins: 1 })).toMatchObject({ ...span, bins: [{ first: bad }] });
    });

    test(`with storage five minutes ${skew}, an alert rewinds to just before its changes`, async () => {
      const delivered = [];
      const hook = await serveOnLoopback(async (request, response) => {
        delivered.push(JSON.parse(await text(request)).data);
        response.end();
      });
      onTestFinished(async () => void (await hook.close()));
      await stage.api.put('/webhook', { json: { url: hook.endpoint } });
      const { bucket, read, sizesAt } = await skewedBucket(() => offset);
      await bucket.put('a', 'good');
      const erased = await bucket.put('old/b', 'b');
      for (const prefix of ['', 'old/']) await stage.api.post(`${bucket.path}/watches`, { json: { prefix } });
      const alertOn = async (prefix: string) => {
        await scan(stage.api, bucket);
        return (await stage.api.all('/alerts')).find(
          (one) => one.bucket === bucket.name && one.prefix === prefix,
        );
      };
      await scan(stage.api, bucket);
      await bucket.put('a', 'bad');
      const { id, rewindTo } = await alertOn('');
      expect([isRecent(rewindTo), await sizesAt(rewindTo)]).toEqual([true, [4, undefined]]);
      await expect
        .poll(() => delivered.find((alert) => alert.id === id)?.rewindUrl, { timeout: 30_000 })
        .toBe(stage.strata.url + bucket.page({ prefix: '', at: rewindTo }));

      // An erased version leaves no time in storage, so its alert goes back to the scan before.
      const { scannedAt } = await read('scan');
      await bucket.remove('old/b', erased);
      expect((await alertOn('old/')).rewindTo).toBe(scannedAt);
    });
  }

  test('a clock that is corrected is noticed, and a small difference is left alone', async () => {
    let offset = fiveMinutes;
    const { bucket, read } = await skewedBucket(() => offset);
    await bucket.put('a', 'a');
    const shown = async () => Date.parse((await read('objects')).entries[0].lastModified);
    const stamped = (
      await stage.s3.listObjectsV2({ Bucket: bucket.name })
    ).Contents[0].LastModified.getTime();
    expect(isRecent(new Date(await shown()).toISOString())).toBe(true);
    offset = 1000;
    expect(await shown()).toBe(stamped + 1000);
  });

  test.skipIf(!hasPostgres)('replicas convert alike, even one whose own clock is wrong', async () => {
    const { endpoint } = await proxyFor(
      stage,
      skewedBy(() => fiveMinutes + 500),
    );
    const env = {
      ...through(stage, endpoint),
      STRATA_DATABASE_URL: await freshPostgres(),
      STRATA_SECRET: 'a secret that both replicas share, for tests',
    };
    const wrongClock = {
      NODE_OPTIONS: `--import=${new URL('../support/clock-an-hour-fast.mjs', import.meta.url)}`,
      CLOCK_AHEAD_MS: '120000',
    };
    const replicas = await Promise.all([
      startStrata({ env }),
      startStrata({ env: { ...env, ...wrongClock } }),
    ]);
    onTestFinished(async () => void (await Promise.all(replicas.map(({ stop }) => stop()))));
    const bucket = await TestBucket.create(stage.s3, 'default');
    await bucket.put('a', 'a');
    const shown = () =>
      Promise.all(
        replicas.map(
          async ({ url }) =>
            (await apiClient(url).get(`${bucket.path}/objects`)).body.entries[0].lastModified,
        ),
      );
    const times = [...(await shown()), ...(await shown())];
    expect([new Set(times).size, isRecent(times[0])]).toEqual([1, true]);
  });
});
