import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import pLimit from 'p-limit';
import { apiClient, revision, signedIn } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { filesOf } from '../support/job-scenes';
import { jobsOf, to } from '../support/jobs';
import { newUser } from '../support/people';
import { admin, startStrata, type Strata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { percentile, report, reportMemory } from './support/figures';
import { expect, test as base } from './support/fixtures';
import { rssOf } from './support/peak-memory';
import { scaled } from './support/scale';

// As it is after an install: SQLite, and the local store in the same process.
const test = base.extend<{ strata: Strata }>({
  strata: async ({}, provide) => {
    const strata = await startStrata();
    await provide(strata);
    await strata.stop();
  },
});

test('idle memory', async ({ strata }) => {
  const person = await signedIn(strata.url, admin);
  const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
  await bucket.put('a', 'a');
  for (const page of ['/', bucket.page()])
    expect((await fetch(strata.url + page, { headers: { cookie: person.cookie } })).status).toBe(200);
  expect(await person.all(`${bucket.path}/objects`)).toHaveLength(1);
  await pause(scaled(30_000));
  reportMemory('Console and local store, 30 s after a first visit', rssOf(strata.pid), 300);
});

test('fifty users for a minute, beside a job', async ({ strata }) => {
  const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
  await bucket.fill({
    ...filesOf(50, '', 'own/'),
    ...filesOf(200, 'x', 'read/'),
    ...filesOf(scaled(1000), 'x'),
  });
  const grant = { role: 'editor', connection: 'local', bucket: bucket.name };
  const users = await pLimit(2).map(Array(50).keys(), () => newUser(strata.url, [grant]));
  const [times, failures, memory] = [[], [], []];
  const end = Date.now() + scaled(60_000);

  const work = async ({ api }, n: number) => {
    const ask = async (method: string, path: string, options = {}) => {
      const start = performance.now();
      const reply = await api[method](bucket.path + path, options);
      times.push(performance.now() - start);
      if (reply.status !== 200) failures.push(`${method} ${path}: ${reply.status} ${reply.body?.detail}`);
      return reply;
    };
    const query = { key: `own/${n}` };
    let saves = 0;
    const actions = [
      () => ask('get', '/objects', { query: { prefix: 'read/' } }),
      () => ask('get', '/object', { query }).then(() => ask('get', '/versions', { query })),
      async () => {
        const headers = revision((await ask('get', '/content', { query })).headers.get('etag').slice(1, -1));
        await ask('put', '/content', { query, headers, body: `save ${++saves}` });
      },
    ];
    const turns = fc.noBias(fc.tuple(fc.constantFrom(...actions), fc.nat(2000)));
    for (const [act, thinkMs] of fc.sample(turns, { seed: n, numRuns: 500 })) {
      await pause(thinkMs);
      if (Date.now() > end) break;
      await act();
    }
    expect((await bucket.history(query.key)).versions).toHaveLength(saves + 1);
  };
  const copyAgainAndAgain = async () => {
    const jobs = jobsOf(() => apiClient(strata.url));
    for (let round = 0; Date.now() < end; round++) {
      const job = await jobs.run(bucket, {
        kind: 'copy',
        prefix: 'd/',
        to: to(bucket, { prefix: `${round}/` }),
      });
      expect(job.counts.done).toBe(scaled(1000));
    }
  };
  const sampling = setInterval(() => Date.now() < end && memory.push(rssOf(strata.pid)), 200);
  await Promise.all([...users.map(work), copyAgainAndAgain()]).finally(() => clearInterval(sampling));

  expect(failures).toEqual([]);
  const [median, slow] = [0.5, 0.99].map((share) => Math.round(percentile(times, share)));
  report({
    work: 'Fifty users for a minute, beside a copy job',
    measured: `${times.length} requests, none failed; median ${median} ms, 99% in ${slow} ms`,
    target: 'no 5xx',
    met: true,
  });
  const third = Math.floor(memory.length / 3);
  const [middle, last] = [memory.slice(third, 2 * third), memory.slice(2 * third)].map((some) =>
    percentile(some, 0.5),
  );
  report({
    work: 'Memory in its last 20 s',
    measured: `${Math.round(last / 1e6)} MB`,
    beside: `the 20 s before ${Math.round(middle / 1e6)} MB`,
    ratio: `${(last / middle).toFixed(2)} ×`,
    target: 'at most 1.1 ×',
    met: last / middle <= 1.1,
  });
});
