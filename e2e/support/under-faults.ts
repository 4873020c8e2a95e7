import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { S3 } from '@aws-sdk/client-s3';
import { absent, type ApiClient, md5, revision } from './api-client';
import { sendBatch } from './batch';
import { filesOf, jobScenes } from './job-scenes';
import { jobsOf } from './jobs';
import { TestBucket } from './test-bucket';

/** `api` reaches storage through the faults, and `s3` directly. `size` is the number of objects in each piece of work. */
interface Trial {
  api: ApiClient;
  s3: S3;
  size: number;
}

/** Repeats a call that is safe to repeat, as the page does. The only failure allowed is one that blames storage. */
async function persist(call: () => ReturnType<ApiClient['get']>) {
  for (let tries = 0; tries < 10; tries++) {
    const { status, body } = await call();
    if (status < 300) return body;
    assert.equal(body.code, 'storage-failed', body.detail);
  }
  assert.fail('Ten tries failed.');
}

/** Starts a job again for as long as its planning fails and says so. */
async function settled(api: ApiClient, begin: () => ReturnType<ApiClient['get']>) {
  for (let { id } = await persist(begin); ; await pause(100)) {
    const job = (await api.get(`/jobs/${id}`)).body;
    if (['planned', 'done'].includes(job.state)) return job;
    if (job.state !== 'failed') continue;
    assert.match(job.error, /(nothing was changed|the index was not changed)\..*storage/i);
    ({ id } = await persist(begin));
  }
}

async function runJob(
  { api }: Trial,
  bucket: TestBucket,
  request,
  isApplied: (key: string) => Promise<boolean>,
) {
  const jobs = jobsOf(() => api);
  const planned = await settled(api, () => jobs.create(bucket, { prefix: 'd/', ...request }));
  await persist(() => jobs.act(planned, 'start', { confirm: bucket.name }));
  for (;;) {
    const job = await jobs.reaches(planned, 'done');
    for (const { key, state, reason } of await jobs.items(job)) {
      const row = `${request.kind} ${key} is ${state}: ${reason}`;
      assert.notEqual(state, 'skipped', row);
      if (state === 'done') assert(await isApplied(key), row);
      else if (/Nothing was changed/.test(reason)) assert(!(await isApplied(key)), row);
      else assert.match(reason, /storage/i);
    }
    if (job.counts.failed === 0) return assert.equal(job.counts.done, job.counts.planned);
    await persist(() => jobs.act(job, 'retry'));
  }
}

/** Every kind of job ends right, after a retry of the rows that it reports as failed, and doubles no version. */
export async function jobsUnderFaults(trial: Trial) {
  const { api, s3, size } = trial;
  const { old, kinds } = jobScenes(size);
  const until = new Date(Math.floor(Date.now() / 1000 + 3600) * 1000);
  const locks = {
    retention: () => ({ request: { mode: 'GOVERNANCE', until }, contents: old, entries: size }),
    'legal-hold': () => ({ request: { on: true }, contents: old, entries: size }),
  };
  const headShows = {
    metadata: (head) => head.Metadata.run === '2',
    retention: (head) => Number(head.ObjectLockRetainUntilDate) === Number(until),
    'legal-hold': (head) => head.ObjectLockLegalHoldStatus === 'ON',
  };
  const changing = Object.entries({ ...kinds, ...locks }).map(async ([kind, prepare]) => {
    const bucket = await TestBucket.create(s3, 'default', { objectLock: kind in locks });
    await bucket.fill(old, { Tagging: 'k=v' });
    const { request, contents, entries } = await prepare(bucket);
    const isApplied = async (key: string) => {
      if (kind in headShows) return headShows[kind](await bucket.head(key));
      const both = [key, key.replace('d/', 'e/')];
      return (await Promise.all(both.map((one) => bucket.text(one)))).every(
        (text, n) => text === contents[both[n]],
      );
    };
    await runJob(trial, bucket, { kind, ...request }, isApplied);
    assert.deepEqual([kind, await bucket.contents(), await bucket.entryCount()], [kind, contents, entries]);
    for (const key of Object.keys(contents)) {
      assert.deepEqual([kind, await bucket.tags(key)], [kind, { k: 'v' }]);
      assert(await isApplied(key), `${kind} left out ${key}`);
    }
  });
  const scanning = async () => {
    const bucket = await TestBucket.create(s3, 'default');
    await bucket.fill({ ...old, ...filesOf(size, 'old', 'e/') });
    await bucket.fill(old);
    for (let n = 0; n < size; n++) {
      await settled(api, () => api.post(`${bucket.path}/scan`));
      const found = await api.all(`${bucket.path}/search`);
      assert.deepEqual(
        found.map(({ key }) => key),
        await bucket.keys(),
      );
    }
  };
  await Promise.all([...changing, scanning()]);
}

/** A save that is acknowledged is there once, one that says it changed nothing did not, and no read is wrong. */
export async function editsUnderFaults({ api, s3, size }: Trial) {
  const bucket = await TestBucket.create(s3, 'default');
  const edit = async (key: string) => {
    const query = { key };
    const saved = ['first'];
    await bucket.put(key, 'first', { Tagging: 'k=v' });
    for (const text of ['second', 'third', 'fourth']) {
      const read = await api.get(`${bucket.path}/content`, { query }).catch(() => undefined);
      if (read?.status === 200) assert.equal(read.bytes.toString(), saved.at(-1));
      else if (read) assert.equal(read.body?.code, 'storage-failed', `A read: ${read.status} ${read.bytes}`);
      const headers = revision((await persist(() => api.get(`${bucket.path}/object`, { query }))).revision);
      const { status, body } = await api.put(`${bucket.path}/content`, { query, body: text, headers });
      const landed = (await bucket.text(key)) === text;
      if (status !== 200) assert.equal(body.code, 'storage-failed', body.detail);
      if (!/Look at the object/.test(body.detail)) assert.equal(landed, status === 200, body.detail);
      if (landed) saved.push(text);
    }
    assert.equal((await bucket.history(key)).versions.length, saved.length);
    assert.deepEqual(await bucket.tags(key), { k: 'v' });
  };
  await Promise.all(Object.keys(filesOf(size, '')).map(edit));
}

/** Files sent in parts, directly or through the relay, and in batches, each arrive whole and once. */
export async function uploadsUnderFaults({ api, s3, size }: Trial) {
  const bucket = await TestBucket.create(s3, 'default');
  const inParts = async (key: string, n: number) => {
    const bytes = randomBytes(n === 0 ? 17 * 2 ** 20 : 100_000);
    const json = { key, size: bytes.length };
    const { id, partSize } = await persist(() =>
      api.post(`${bucket.path}/uploads`, { json, headers: absent }),
    );
    for (let number = 1; (number - 1) * partSize < bytes.length; number++) {
      const body = bytes.subarray((number - 1) * partSize, number * partSize);
      const wanted = { parts: [{ number, md5: md5(body) }], relay: n % 2 === 0 };
      const [{ url, headers }] = (await persist(() => api.post(`/uploads/${id}/parts`, { json: wanted })))
        .parts;
      for (let reply; reply?.status !== 200;) {
        const signal = AbortSignal.timeout(150_000);
        reply = await fetch(url, { method: 'PUT', headers, body, signal }).catch(() => undefined);
        const text = await reply?.text().catch(() => '');
        if (reply?.ok === false) assert.match(text, /storage-failed|SlowDown|InternalError/);
      }
    }
    await persist(() => api.post(`/uploads/${id}/complete`));
    assert.equal(md5(await bucket.bytes(key)), md5(bytes));
  };
  const small = filesOf(3 * size, 'small', 'small/');
  const inBatches = async () => {
    let files = Object.entries(small).map(([key, text]) => ({ key, text }));
    for (let resent = false; files.length > 0; resent = true) {
      const { results } = await persist(() => sendBatch(api, bucket, files, { resent }));
      for (const { problem } of results)
        if (problem) assert.equal(problem.code, 'storage-failed', problem.detail);
      files = files.filter((_, n) => results[n].problem);
    }
  };
  await Promise.all([...Object.keys(filesOf(size, '')).map(inParts), inBatches()]);
  assert.deepEqual(await bucket.contents('small/'), small);
  assert.equal(await bucket.entryCount(), 4 * size);
  // Where the reply to a beginning is lost, so is the id of that upload. It must never have held a byte.
  for (const { Key, UploadId } of await bucket.openUploads())
    assert.deepEqual((await s3.listParts({ ...bucket.at(Key), UploadId })).Parts ?? [], []);
}
