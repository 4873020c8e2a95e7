import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onEachStorage, through } from '../support/contract';
import { filesOf, jobScenes } from '../support/job-scenes';
import { jobsOf, moment, to } from '../support/jobs';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { proxiedConsole } from '../support/proxied-console';
import { isChange, loseReply, s3Error } from '../support/storage-proxy';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

const { old, kinds } = jobScenes(6);

onEachStorage((stage) => {
  const proxied = proxiedConsole(stage);
  const { jobs, intercept, start } = proxied;

  async function planEveryKind() {
    const scene = async ([kind, prepare]) => {
      const bucket = await TestBucket.create(stage.s3, 'default');
      await bucket.fill(old, { Tagging: 'k=v' });
      const { request, ...expected } = await prepare(bucket);
      return { kind, bucket, expected, job: await jobs.plan(bucket, { kind, prefix: 'd/', ...request }) };
    };
    return Promise.all(Object.entries(kinds).map(scene));
  }

  async function expectEndedRight({ kind, bucket, expected, job }) {
    const { counts } = await jobs.reaches(job, 'done');
    expect({
      kind,
      contents: await bucket.contents(),
      entries: await bucket.entryCount(),
      done: counts.done,
    }).toEqual({ kind, ...expected, done: counts.planned });
    for (const key of Object.keys(expected.contents))
      expect(await bucket.tags(key), kind).toEqual({ k: 'v' });
  }

  const startAll = (scenes) =>
    Promise.all(scenes.map(({ job }) => jobs.act(job, 'start', { confirm: job.bucket })));

  test('kill -9 in the middle of each kind of job, twice, ends right and with no version doubled', async () => {
    const scenes = await planEveryKind();
    const killAfterUnheardChanges = async (watched, method, begin) => {
      const applied = new Map(watched.map(({ bucket }) => [bucket.name, 0]));
      const pending = [];
      // Storage applies two changes of each job, and the console hears of none.
      intercept(({ request, url, forward, pass }) => {
        const name = url.pathname.split('/')[1];
        if (!applied.has(name) || !isChange({ request }) || (method && request.method !== method))
          return pass();
        if (applied.set(name, applied.get(name) + 1).get(name) <= 2)
          pending.push(forward().then((reply) => once(reply.resume(), 'end')));
      });
      await begin();
      await expect.poll(() => Math.min(...applied.values()), { timeout: 60_000 }).toBeGreaterThanOrEqual(2);
      await Promise.all(pending);
      await proxied.strata.signal('SIGKILL');
    };
    await killAfterUnheardChanges(scenes, undefined, () => startAll(scenes));
    // Again where the second half of a job deletes.
    await killAfterUnheardChanges(
      scenes.filter(({ kind }) => kind === 'move'),
      'DELETE',
      start,
    );
    intercept();
    await start();
    await Promise.all(scenes.map(expectEndedRight));
    await jobs.undo(scenes.find(({ kind }) => kind === 'move').job);
    expect(await scenes.find(({ kind }) => kind === 'move').bucket.contents()).toEqual(old);
  }, 180_000);

  test('kill -9 in the middle of a plan costs only time', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default');
    await bucket.fill({ ...old, 'e/last': 'x' });
    const listing = new Promise((reached) =>
      proxied.proxy.trap(({ url }) => url.searchParams.get('prefix') === 'e/', reached),
    );
    // Keys that are not there make rows without work for storage, and these are enough to have been stored.
    const keys = Array.from({ length: 1000 }, (_, n) => `absent/${n}`);
    const { body } = await jobs.create(bucket, { kind: 'delete', keys, folders: ['d/', 'e/'] });
    await listing;
    expect((await jobs.reaches(body, 'planning')).counts.planned).toBe(1000);
    await proxied.strata.signal('SIGKILL');
    await start();
    const { counts } = await jobs.finish(await jobs.reaches(body, 'planned'));
    expect([counts, await bucket.keys()]).toEqual([{ planned: 1007, done: 7, skipped: 1000, failed: 0 }, []]);
  });

  test('with the first reply to every change lost, each kind ends right and with no version doubled', async () => {
    const scenes = await planEveryKind();
    const seen = new Set();
    intercept((passage) => {
      const name = `${passage.request.method} ${passage.request.url}`;
      return isChange(passage) && !seen.has(name) && seen.add(name) ? loseReply(passage) : passage.pass();
    });
    await startAll(scenes);
    await Promise.all(scenes.map(expectEndedRight));
  });

  test('an archived version is listed as needing a thaw, until it is thawed', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default');
    await bucket.put('a', 'old');
    const request = { kind: 'restore', at: await moment() };
    await bucket.remove('a');
    let thawed = {};
    intercept(async ({ request, url, forward, pass, response }) => {
      if (request.method !== 'HEAD' && !url.searchParams.has('versions')) return pass();
      const reply = await forward();
      const { 'content-length': length, ...headers } = reply.headers;
      const archived = request.method === 'HEAD' && {
        'content-length': length ?? 0,
        'x-amz-storage-class': 'GLACIER',
        ...thawed,
      };
      response
        .writeHead(reply.statusCode, { ...headers, ...archived })
        .end((await text(reply)).replaceAll('>STANDARD<', '>GLACIER<'));
    });
    expect(await jobs.items(await jobs.plan(bucket, request))).toMatchObject([
      {
        action: 'bring-back',
        state: 'skipped',
        reason: expect.stringMatching(/restored from the archive first/),
      },
    ]);
    thawed = { 'x-amz-restore': 'ongoing-request="false"' };
    const job = await jobs.plan(bucket, request);
    expect(job.totals).toMatchObject([{ action: 'bring-back', count: 1 }]);
  });

  test('SlowDown narrows a job, one bad key does not stop the rest, and a retry takes only that key', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default');
    await bucket.fill(filesOf(40, 'x'));
    let inFlight = 0;
    let refused = 0;
    intercept(async (passage) => {
      if (!isChange(passage)) return passage.pass();
      if (passage.url.pathname.endsWith('/d/7')) return s3Error(passage.response, 403, 'AccessDenied');
      if (inFlight >= 3 && ++refused) return s3Error(passage.response, 503, 'SlowDown');
      inFlight++;
      await passage.pass().finally(() => inFlight--);
    });
    const job = await jobs.run(bucket, { kind: 'delete', prefix: 'd/' });
    expect([job.counts, await bucket.keys(), refused > 0]).toEqual([
      { planned: 40, done: 39, skipped: 0, failed: 1 },
      ['d/7'],
      true,
    ]);
    intercept();
    await jobs.act(job, 'retry');
    expect([(await jobs.reaches(job, 'done')).counts.done, await bucket.entryCount()]).toEqual([40, 80]);
  });

  test('a stuck job starves no other, pauses between batches, resumes, and what a cancelled one did undoes', async () => {
    const [big, small] = [
      await TestBucket.create(stage.s3, 'default'),
      await TestBucket.create(stage.s3, 'default'),
    ];
    await Promise.all([big.fill(filesOf(300, 'x')), small.put('a', 'x')]);
    const job = await jobs.plan(big, { kind: 'delete', prefix: 'd/' });
    const stopWhileStuck = async (verb, state, meanwhile = async () => undefined) => {
      const stuck = [];
      intercept((passage) =>
        isChange(passage) && passage.url.pathname.includes(big.name) ? stuck.push(passage) : passage.pass(),
      );
      await jobs.act(job, 'start');
      await expect.poll(() => stuck.length, { timeout: 30_000 }).toBe(16);
      await meanwhile();
      const stopping = jobs.act(job, verb);
      await jobs.reaches(job, state);
      intercept();
      await Promise.all(stuck.map(({ pass }) => pass()));
      const { counts } = (await stopping).body;
      expect(await big.keys()).toHaveLength(300 - counts.done);
      return counts.done;
    };
    const first = await stopWhileStuck('pause', 'paused', async () =>
      expect((await jobs.run(small, { kind: 'delete' })).counts.done).toBe(1),
    );
    const second = await stopWhileStuck('cancel', 'cancelled');
    expect([first > 0, second > first, second < 300]).toEqual([true, true, true]);
    await jobs.undo(job);
    expect(await big.keys()).toHaveLength(300);
  }, 120_000);

  test.skipIf(!hasPostgres)(
    'two replicas work on one job together, and one finishes it when the other dies',
    async () => {
      const bucket = await TestBucket.create(stage.s3, 'default');
      await bucket.fill(filesOf(200, 'x'));
      const shared = {
        STRATA_DATABASE_URL: await freshPostgres(),
        STRATA_SECRET: 'a secret that both replicas share, for tests',
      };
      const [doomed, survivor] = await Promise.all(
        [proxied.proxy.endpoint, undefined].map((endpoint) =>
          startStrata({ env: { ...through(stage, endpoint), ...shared } }),
        ),
      );
      onTestFinished(() => Promise.all([doomed.stop(), survivor.stop()]));
      const [first, second] = [doomed, survivor].map(({ url }) => jobsOf(() => apiClient(url)));

      const applied = [];
      intercept((passage) => (isChange(passage) ? applied.push(passage.forward()) : passage.pass()));
      const job = await first.plan(bucket, { kind: 'copy', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) });
      await first.act(job, 'start');
      const doneSoFar = async () => (await apiClient(survivor.url).get(`/jobs/${job.id}`)).body.counts.done;
      await expect
        .poll(async () => applied.length > 0 && (await doneSoFar()) > 0, { timeout: 60_000 })
        .toBe(true);
      await doomed.signal('SIGKILL');
      expect((await second.reaches(job, 'done')).counts).toEqual({
        planned: 200,
        done: 200,
        skipped: 0,
        failed: 0,
      });
      expect([await bucket.keys('e/'), await bucket.entryCount()]).toMatchObject([{ length: 200 }, 400]);
    },
    180_000,
  );
});
