import { rmSync } from 'node:fs';
import { test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { connect } from '../support/connections';
import { onLocalStore, refusal, through } from '../support/contract';
import { filesOf } from '../support/job-scenes';
import { jobsOf, to } from '../support/jobs';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { scan } from '../support/scans';
import { type Passage, startProxy } from '../support/storage-proxy';
import { admin, scratchFolder, startStrata } from '../support/strata';
import { startTcpProxy } from '../support/tcp-proxy';
import { TestBucket } from '../support/test-bucket';

const patience = { timeout: 30_000 };

// These mostly wait, for a claim to lapse or a silence to be noticed, so they run side by side.
onLocalStore((stage) => {
  /** A proxy to storage that keeps back the requests which match, until they are let go. */
  async function gate(onTestFinished) {
    const held: Passage[] = [];
    let matches: (passage: Passage) => boolean = () => false;
    const proxy = await startProxy(
      () => stage.strata.storeEndpoint,
      (passage) => (matches(passage) ? held.push(passage) : passage.pass()),
    );
    onTestFinished(proxy.close);
    return {
      endpoint: proxy.endpoint,
      held,
      hold: (which: typeof matches) => (matches = which),
      letGo() {
        matches = () => false;
        for (const { pass } of held.splice(0)) pass().catch(() => undefined);
      },
    };
  }
  const isPut = ({ request }: Passage) => request.method === 'PUT';

  test.concurrent(
    'a dead connection holds up no other, nor the dashboard or a search',
    async ({ expect, onTestFinished }) => {
      const { api } = stage;
      const jobs = jobsOf(() => api);
      const storage = await gate(onTestFinished);
      const dead = await (await connect(stage, { endpoint: storage.endpoint })).makeBucket();
      const well = await stage.makeBucket();
      await Promise.all([dead.put('a', 'a'), well.put('needle', 'a')]);
      await Promise.all([scan(api, dead), scan(api, well)]);
      // Its index now has a change to catch up with.
      await api.put(`${dead.path}/content`, { query: { key: 'b' }, body: 'b', headers: absent });

      // Enough jobs hang in their planning to take every place that the runner has.
      storage.hold(({ url }) => url.searchParams.has('versions'));
      for (let n = 0; n < 12; n++) await jobs.create(dead, { kind: 'delete' });
      await expect.poll(() => storage.held.length, patience).toBeGreaterThanOrEqual(12);
      storage.hold(() => true);
      const hanging = api.get(`${dead.path}/objects`);
      expect(
        (await jobs.run(well, { kind: 'copy', to: to(well, { prefix: 'e/' }), keys: ['needle'] })).counts
          .done,
      ).toBe(1);
      const [found, dashboard] = await Promise.all([
        api.get('/search', { query: { q: 'e/needle' } }),
        api.get('/dashboard'),
      ]);
      expect(found.body).toMatchObject({
        entries: [{ connection: 'local', bucket: well.name }],
        skipped: [`${dead.connection}: Storage is not answering.`],
      });
      expect(dashboard.body.buckets).toHaveLength(2);

      storage.letGo();
      expect((await hanging).body.entries).toHaveLength(2);
      expect((await api.get('/search', { query: { q: 'e/needle' } })).body.skipped).toEqual([]);
    },
  );

  test
    .skipIf(!hasPostgres)
    .concurrent(
      'while PostgreSQL is away the answer is 503, and afterwards sign-ins hold and jobs end right',
      async ({ expect, onTestFinished }) => {
        const url = new URL(await freshPostgres());
        const [storage, database] = [await gate(onTestFinished), await startTcpProxy(Number(url.port))];
        url.port = String(database.port);
        const strata = await startStrata({
          env: { ...through(stage, storage.endpoint), STRATA_DATABASE_URL: url.href },
        });
        onTestFinished(() => strata.stop().then(database.close));
        const [api, person] = [apiClient(strata.url), await signedIn(strata.url, admin)];
        const jobs = jobsOf(() => api);
        const [bucket, other] = await Promise.all([1, 2].map(() => TestBucket.create(stage.s3, 'default')));
        await Promise.all([bucket.fill(filesOf(20, 'x')), other.put('a', 'x')]);
        const running = await jobs.plan(bucket, {
          kind: 'move',
          prefix: 'd/',
          to: to(bucket, { prefix: 'e/' }),
        });

        const ofOther = ({ url }: Passage) =>
          url.pathname.includes(other.name) && url.searchParams.has('versions');
        storage.hold((passage) => isPut(passage) || ofOther(passage));
        const planning = (await jobs.create(other, { kind: 'delete' })).body;
        await jobs.act(running, 'start');
        await expect.poll(() => storage.held.some(isPut) && storage.held.some(ofOther), patience).toBe(true);
        database.cut();
        storage.letGo();
        for (const caller of [api, person])
          expect(await caller.get('/me')).toMatchObject(refusal(503, 'unavailable', /database/));
        await strata.printed(/job rows failed|job runner failed/);
        database.mend();

        expect((await person.get('/me')).status).toBe(200);
        expect((await jobs.reaches(running, 'done')).counts).toMatchObject({ planned: 20, done: 20 });
        expect([await bucket.contents(), await bucket.entryCount()]).toEqual([filesOf(20, 'x', 'e/'), 60]);
        expect((await jobs.reaches(planning, 'planned')).counts.planned).toBe(1);
        expect((await api.post('/audit/verify')).body).toMatchObject({ intact: true });
      },
    );

  test.concurrent(
    'SIGTERM lets a save and a job’s batch end, and takes nothing new',
    async ({ expect, onTestFinished }) => {
      const [data, storage] = [scratchFolder(), await gate(onTestFinished)];
      const start = () => startStrata({ data, env: through(stage, storage.endpoint) });
      let strata = await start();
      onTestFinished(() => strata.stop().then(() => rmSync(data, { recursive: true })));
      const api = () => apiClient(strata.url);
      const jobs = jobsOf(api);
      const bucket = await TestBucket.create(stage.s3, 'default');
      await bucket.fill(filesOf(3, 'x'));
      const job = await jobs.plan(bucket, { kind: 'copy', prefix: 'd/', to: to(bucket, { prefix: 'e/' }) });

      storage.hold(isPut);
      await jobs.act(job, 'start');
      const save = api().put(`${bucket.path}/content`, {
        query: { key: 'a' },
        body: 'saved',
        headers: absent,
      });
      await expect.poll(() => storage.held.length, patience).toBe(4);
      const exited = strata.signal('SIGTERM');
      await expect
        .poll(
          () =>
            api()
              .get('/me')
              .catch(() => 'refused'),
          patience,
        )
        .toBe('refused');
      storage.letGo();
      expect([(await save).status, (await exited).code]).toEqual([200, 0]);

      // With storage out of reach, the job can end only if its batch was recorded before the exit.
      storage.hold(() => true);
      strata = await start();
      expect((await jobs.reaches(job, 'done')).counts.done).toBe(3);
      expect([await bucket.text('a'), await bucket.entryCount()]).toEqual(['saved', 7]);
    },
  );
});
