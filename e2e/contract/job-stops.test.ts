import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { onLocalStore, through } from '../support/contract';
import { canFillDisk, fillDisk } from '../support/full-disk';
import { filesOf } from '../support/job-scenes';
import { jobsOf, to } from '../support/jobs';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { proxiedConsole } from '../support/proxied-console';
import { isChange, startProxy } from '../support/storage-proxy';
import { startStrata } from '../support/strata';

onLocalStore((stage) => {
  const proxied = proxiedConsole(stage);
  const { jobs, intercept, makeBucket, api } = proxied;
  const moveOf = (bucket) => ({ kind: 'move', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) });

  test.each([
    ['pause', 'paused'],
    ['cancel', 'cancelled'],
  ])(
    'after %s a job is stopping until the rows in flight have ended, and begins no other',
    async (verb, state) => {
      const bucket = await makeBucket();
      await bucket.fill(filesOf(60, 'x'));
      const job = await jobs.plan(bucket, moveOf(bucket));
      const stuck = [];
      intercept((passage) => (isChange(passage) ? stuck.push(passage) : passage.pass()));
      await jobs.act(job, 'start');
      await expect.poll(() => stuck.length, { timeout: 30_000 }).toBe(16);
      const stopped = jobs.act(job, verb);
      expect(await jobs.reaches(job, state)).toMatchObject({ stopping: true, counts: { done: 0 } });
      expect(await api().all('/jobs', { active: true })).toContainEqual(
        expect.objectContaining({ id: job.id }),
      );
      intercept();
      await Promise.all(stuck.map(({ pass }) => pass()));
      expect((await stopped).body).toMatchObject({
        stopping: false,
        counts: { done: 16, skipped: 0, failed: 0 },
      });
      expect([await bucket.keys('d/'), await bucket.keys('e/')]).toMatchObject([
        { length: 44 },
        { length: 16 },
      ]);
    },
  );

  test.skipIf(!canFillDisk)('a job names a full disk, and carries on when there is room again', async () => {
    const bucket = await makeBucket();
    await bucket.fill(filesOf(5, 'x'));
    const job = await jobs.plan(bucket, moveOf(bucket));
    let freeDisk;
    intercept((passage) => {
      if (isChange(passage)) freeDisk ??= fillDisk(proxied.strata);
      return passage.pass();
    });
    await jobs.act(job, 'start');
    await expect.poll(async () => (await jobs.read(job)).error, { timeout: 30_000 }).toMatch(/disk/);
    freeDisk();
    expect(await jobs.reaches(job, 'done')).toMatchObject({ error: null, counts: { done: 5 } });
    expect([await bucket.contents(), await bucket.entryCount()]).toEqual([filesOf(5, 'x', 'e/'), 15]);
  });

  describe.skipIf(!hasPostgres)('a replica that is frozen past its claim', () => {
    test('sends nothing and records nothing when it continues', async () => {
      const shared = {
        STRATA_DATABASE_URL: await freshPostgres(),
        STRATA_SECRET: 'a secret that both replicas share, for tests',
      };
      // One job is frozen after its copies have landed, and the other before it has sent anything.
      const [halfway, unbegun] = [await makeBucket(), await makeBucket()];
      const files = filesOf(5, 'x');
      const held = [];
      let [phase, lateChanges] = ['planning', 0];
      const proxy = await startProxy(
        () => stage.strata.storeEndpoint,
        async (passage) => {
          if (phase === 'thawed' && isChange(passage)) lateChanges++;
          if (phase !== 'running') return passage.pass();
          if (passage.url.pathname.includes(unbegun.name)) return held.push(passage.pass);
          if (!isChange(passage)) return passage.pass();
          const reply = await passage.forward();
          held.push(() => once(reply.pipe(passage.response.writeHead(200, reply.headers)), 'close'));
        },
      );
      const frozen = await startStrata({ env: { ...through(stage, proxy.endpoint), ...shared } });
      onTestFinished(() => Promise.all([frozen.signal('SIGKILL').then(frozen.stop), proxy.close()]));
      const first = jobsOf(() => apiClient(frozen.url));
      const planned = [];
      for (const bucket of [halfway, unbegun]) {
        await bucket.fill(files);
        planned.push(await first.plan(bucket, moveOf(bucket)));
      }
      phase = 'running';
      for (const job of planned) await first.act(job, 'start');
      await expect.poll(() => held.length, { timeout: 30_000 }).toBeGreaterThanOrEqual(6);
      process.kill(frozen.pid, 'SIGSTOP');

      const other = await startStrata({ env: { ...through(stage), ...shared } });
      onTestFinished(other.stop);
      const second = jobsOf(() => apiClient(other.url));
      for (const job of planned) expect((await second.reaches(job, 'done')).counts.done).toBe(5);
      await second.undo(planned[1]);

      phase = 'thawed';
      process.kill(frozen.pid, 'SIGCONT');
      await Promise.allSettled(held.map((release) => release()));
      // A console that is told to end lets its batches finish first.
      await frozen.signal('SIGTERM');
      expect([lateChanges, await unbegun.contents()]).toEqual([0, files]);
      await second.undo(planned[0]);
      expect(await halfway.contents()).toEqual(files);
    }, 180_000);
  });
});
