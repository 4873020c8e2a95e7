import { expect, test } from 'vitest';
import { whatever } from '../support/api-client';
import { onEachBackEnd, onLocalStore } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { proxiedConsole } from '../support/proxied-console';
import { seedVersions } from '../support/seed-versions';
import { share } from '../support/shares';

const oldVersions = { kind: 'purge', what: 'noncurrent' };

onEachBackEnd((stage) => {
  const jobs = jobsOf(() => stage.api);

  test('a plan counts the deleted files that it ends, and spares them when asked', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    for (const text of '12') await bucket.fill({ live: text, gone: text, 'gone too': text });
    await Promise.all([bucket.remove('gone'), bucket.remove('gone too')]);

    const everything = await jobs.plan(bucket, oldVersions);
    expect(everything).toMatchObject({
      deletedFilesLost: 2,
      irreversible: expect.stringContaining('2 deleted files can never be recovered'),
    });
    const rows = await jobs.items(everything);
    expect(rows.filter(({ lastModified }) => Date.parse(lastModified) > 0)).toHaveLength(5);
    const { number } = rows.findLast(({ key }) => key === 'gone');
    const json = { numbers: [number], leftOut: true };
    expect((await stage.api.patch(`/jobs/${everything.id}/items`, { json })).body.deletedFilesLost).toBe(1);
    expect((await jobs.plan(bucket, { kind: 'purge', what: 'all' })).deletedFilesLost).toBe(2);

    const sparing = await jobs.run(bucket, { ...oldVersions, spareDeleted: true });
    expect([sparing.deletedFilesLost, sparing.counts.done]).toEqual([0, 3]);
    await jobs.run(bucket, { kind: 'undelete' });
    expect(await bucket.contents()).toEqual({ live: '2', gone: '2', 'gone too': '2' });
  });

  test('a version that has become the last one of a deleted file since the plan stays', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const [old, current] = [await bucket.put('a', 'old'), await bucket.put('a', 'current')];
    const job = await jobs.plan(bucket, oldVersions);
    await bucket.remove('a');
    await bucket.remove('a', current);
    await jobs.finish(job);
    expect([await bucket.text('a', old), await jobs.items(job)]).toMatchObject([
      'old',
      [{ state: 'skipped', reason: expect.stringMatching(/deleted/) }],
    ]);
  });

  test('a file that was undeleted after the plan stays', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'wanted after all');
    const marker = await bucket.remove('a');
    const job = await jobs.plan(bucket, { kind: 'purge', what: 'all' });
    await bucket.remove('a', marker);
    await jobs.finish(job);
    expect(await bucket.text('a')).toBe('wanted after all');
  });

  test('a plan names the live shares that need its versions, and spares those unless told otherwise', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ pinned: 'shared', 'site/a': 'older', late: 'shared late', revoked: 'x' });
    await bucket.put('site/a', 'shared then');
    const pinned = await share(stage.api, bucket, { key: 'pinned' });
    const past = await share(stage.api, bucket, { prefix: 'site/', at: await moment() });
    await stage.api.delete(`/shares/${(await share(stage.api, bucket, { key: 'revoked' })).id}`);
    const [lateVersion] = (await bucket.history('late')).versions;
    await bucket.fill({ pinned: 'new', 'site/a': 'new', late: 'new', revoked: 'new' });

    const job = await jobs.plan(bucket, oldVersions);
    expect(job.shares.map(({ id }) => id).sort()).toEqual([pinned.id, past.id].sort());
    const late = await share(stage.api, bucket, { key: 'late', versionId: lateVersion });
    expect((await jobs.finish(job)).counts).toMatchObject({ done: 2, skipped: 3 });
    const replies = await Promise.all([pinned.download(), past.download({ path: 'a' }), late.download()]);
    expect(await Promise.all(replies.map((reply) => reply.text()))).toEqual([
      'shared',
      'shared then',
      'shared late',
    ]);

    const breaking = await jobs.run(bucket, { ...oldVersions, breakShares: true });
    expect([breaking.shares.length, breaking.counts.done, await bucket.entryCount()]).toEqual([3, 3, 4]);
  });
});

onLocalStore((stage) => {
  const proxied = proxiedConsole(stage);
  const { jobs, intercept, makeBucket } = proxied;
  async function longHistory(versions: number) {
    const bucket = await makeBucket();
    seedVersions(stage.strata.data, bucket, { versions, perKey: versions, key: "'log'" });
    return bucket;
  }
  async function idsOf(bucket) {
    const ids = [];
    for (let after = {}; after;) {
      const page = await stage.s3.listObjectVersions({ Bucket: bucket.name, ...after });
      ids.push(...(page.Versions ?? []).map(({ VersionId }) => VersionId));
      after = page.IsTruncated && { KeyMarker: 'log', VersionIdMarker: page.NextVersionIdMarker };
    }
    return ids;
  }

  test('a purge of one long history lets writes through, and stops at the version in flight', async () => {
    const bucket = await longHistory(20_000);
    const job = await jobs.plan(bucket, oldVersions);
    let [deletes, stuck] = [0, undefined];
    let stick = false;
    intercept((passage) => {
      if (passage.request.method !== 'DELETE') return passage.pass();
      deletes++;
      return stick ? (stuck = passage) : passage.pass();
    });
    await jobs.act(job, 'start', { confirm: job.bucket });
    await expect.poll(() => deletes).toBeGreaterThan(10);
    const write = { query: { key: 'log' }, body: 'new', headers: whatever };
    expect((await proxied.api().put(`${bucket.path}/content`, write)).status).toBe(200);
    expect((await jobs.read(job)).state).toBe('running');

    stick = true;
    await expect.poll(() => stuck, { timeout: 20_000 }).toBeDefined();
    const cancelled = jobs.act(job, 'cancel');
    expect((await jobs.reaches(job, 'cancelled')).stopping).toBe(true);
    // The console dies without hearing of this delete, and must count it after its restart and send no other.
    const sent = deletes;
    await stuck.forward();
    await Promise.all([proxied.strata.signal('SIGKILL'), cancelled.catch(() => undefined)]);
    stick = false;
    await proxied.start();
    const { body } = await proxied.api().get(`/jobs/${job.id}`, { query: { wait: 60 } });
    expect([body.stopping, body.counts.done, deletes]).toEqual([false, sent, sent]);
    expect(await idsOf(bucket)).toHaveLength(20_001 - sent);
  });

  test('a history longer than one batch keeps its newest versions, also if newer ones go meanwhile', async () => {
    const bucket = await longHistory(2200);
    const before = await idsOf(bucket);
    const job = await jobs.plan(bucket, { ...oldVersions, keep: 1100 });
    await bucket.remove('log', before[0]);
    expect((await jobs.finish(job)).counts).toEqual({ planned: 1099, done: 1098, skipped: 1, failed: 0 });
    expect(await idsOf(bucket)).toEqual(before.slice(1, 1102));
  });

  test('a plan that keeps crashing its process ends as failed', async () => {
    const bucket = await makeBucket();
    await bucket.put('a', 'x');
    let listings = 0;
    intercept(({ url, pass }) => (url.searchParams.has('versions') ? listings++ : pass()));
    const { body: job } = await jobs.create(bucket, oldVersions);
    for (const crash of [1, 2, 3]) {
      await expect.poll(() => listings, { timeout: 20_000 }).toBe(crash);
      await proxied.strata.signal('SIGKILL');
      await proxied.start();
    }
    await expect.poll(async () => (await jobs.read(job)).error, { timeout: 20_000 }).toMatch(/3 times/);
    expect([(await jobs.read(job)).state, listings]).toEqual(['failed', 3]);
  });
});
