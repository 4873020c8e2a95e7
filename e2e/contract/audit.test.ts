import { expect, test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onEachDatabase, onLocalStore, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { newUser } from '../support/people';
import { admin } from '../support/strata';

onEachDatabase((stage) => {
  const write = (bucket, key) =>
    stage.api.put(`${bucket.path}/content`, { query: { key }, body: 'x', headers: absent });
  const verify = async () => (await stage.api.post('/audit/verify')).body;
  const exported = async (query) => (await stage.api.get('/audit/export', { query })).bytes.toString();

  test('sign-ins and changes to people say who and what, and hold no secret', async () => {
    const person = await newUser(stage.strata.url, [{ role: 'viewer', connection: 'local' }]);
    await apiClient(stage.strata.url, {}).post('/sign-in', {
      json: { email: person.email, password: 'a wrong guess' },
    });
    expect(await stage.api.all('/audit', { actor: person.email, action: 'session.' })).toMatchObject([
      { outcome: 'refused', address: '127.0.0.1' },
      { outcome: 'ok' },
    ]);
    expect(await stage.api.all('/audit', { action: 'grant.add' })).toMatchObject([
      { detail: `Made ${person.email} viewer on local` },
    ]);
    expect(await exported({ format: 'jsonl' })).not.toMatch(new RegExp(`a wrong guess|${person.password}`));
  });

  test('a change to the rules lists each rule that was set', async () => {
    await stage.api.patch('/rules', { json: { sharing: true, currency: 'EUR' } });
    expect(await stage.api.all('/audit', { action: 'rule.change' })).toMatchObject([
      { detail: 'sharing: true, currency: "EUR"' },
    ]);
  });

  test('filters take their text literally, and an object has its own entries', async () => {
    const bucket = await stage.makeBucket();
    const from = new Date().toISOString();
    for (const key of ['a%/1', 'a%/2', 'ab/1', 'A%/1']) await write(bucket, key);
    const keys = async (query) =>
      (await stage.api.all('/audit', { bucket: bucket.name, ...query })).map(({ key }) => key);
    expect(await keys({ prefix: 'a%/', from })).toEqual(['a%/2', 'a%/1']);
    expect(await keys({ to: from })).toEqual([]);
    const manager = await newUser(stage.strata.url, [{ role: 'manager', connection: 'local' }]);
    const entries = await manager.api.all(`${bucket.path}/activity`, { key: 'ab/1' });
    expect(entries).toMatchObject([{ action: 'object.write', key: 'ab/1' }]);
    expect(entries[0]).not.toHaveProperty('address');
  });

  test('each step of a job is in the category of what it did, in the list and in the export', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const jobs = jobsOf(() => stage.api);
    await bucket.put('a', 'a');
    await stage.s3.createMultipartUpload(bucket.at('unfinished'));
    for (const request of [
      { kind: 'move', keys: ['a'], to: to(bucket, { key: 'b' }) },
      { kind: 'undelete' },
      { kind: 'metadata', keys: ['a'], tags: { a: 'b' } },
      { kind: 'metadata', keys: ['a'], metadata: { a: 'b' } },
      { kind: 'legal-hold', keys: ['b'], on: true },
      { kind: 'purge', what: 'noncurrent' },
      { kind: 'purge', what: 'uploads' },
    ])
      await jobs.run(bucket, request);
    for (const [category, actions] of Object.entries({
      deletes: ['job.row.delete', 'job.row.purge', 'job.row.abort'],
      changes: ['job.row.copy', 'job.row.unmark', 'job.row.retag', 'job.row.edit'],
      protection: ['job.row.lock'],
      jobs: ['job.plan', 'job.start', 'job.finish'],
    })) {
      const query = { bucket: bucket.name, category };
      const lines = (await exported({ ...query, format: 'jsonl' })).trimEnd().split('\n');
      for (const entries of [await stage.api.all('/audit', query), lines.map((line) => JSON.parse(line))])
        expect(new Set(entries.map(({ action }) => action)), category).toEqual(new Set(actions));
    }
  });

  test('a job is one line on any page, names who started it, and is found by any part of a name', async () => {
    const bucket = await stage.makeBucket();
    const keys = ['d/Über [1].TXT', 'd/e/U\u0308bung*.txt', 'd/E/plain'];
    for (const key of keys) await bucket.put(key, 'x');
    const place = { connection: 'local', bucket: bucket.name };
    const planner = await newUser(stage.strata.url, [{ role: 'manager', ...place, prefix: 'd/' }]);
    const job = await jobsOf(() => planner.api).plan(bucket, { kind: 'delete', prefix: 'd/' });
    await write(bucket, 'between');
    await jobsOf(() => stage.api).finish(job);

    const steps = [{ action: 'job.row.delete', path: 'd/', done: 3, files: 3, failed: 0 }];
    const line = { jobId: job.id, actor: planner.email, startedBy: ['STRATA_ADMIN_TOKEN'] };
    expect(await stage.api.all('/audit', { ...place, fold: true, limit: 1 })).toMatchObject([
      { ...line, folded: { entries: 6, steps } },
      { key: 'between' },
      { action: 'grant.add' },
    ]);
    expect(await exported({ jobId: job.id, category: 'deletes', format: 'csv' })).toContain(
      `${job.id},STRATA_ADMIN_TOKEN\r\n`,
    );

    const found = async (q) =>
      new Set((await stage.api.all('/audit', { ...place, category: 'deletes', q })).map(({ key }) => key));
    expect(
      await Promise.all(
        ['üB', ' .txt [1] ', '*', 'd_e', '.*', 'admin_token', planner.email.slice(3, 12).toUpperCase()].map(
          found,
        ),
      ),
    ).toEqual([keys.slice(0, 2), [keys[0]], [keys[1]], [], [], keys, keys].map((some) => new Set(some)));

    const activity = (query) => planner.api.get(`${bucket.path}/activity`, { query });
    expect(await activity({})).toMatchObject(refusal(403, 'forbidden'));
    expect((await activity({ prefix: 'd/e/', fold: true })).body.entries).toMatchObject([
      { ...line, key: keys[1] },
    ]);
  });

  test('a failed connection test is not a success, and a changed connection has its new values but no key', async () => {
    const { id, path } = await connect(stage);
    const json = { readOnly: true, accessKeyId: 'ANOTHER-KEY', secretAccessKey: 'another-secret' };
    await stage.api.patch(path, { json });
    await stage.api.post(`${path}/test`);
    expect(await stage.api.all('/audit', { connection: id })).toMatchObject([
      { action: 'connection.test', outcome: 'failed', detail: expect.stringContaining('access key') },
      { action: 'connection.change', detail: 'readOnly: true, accessKeys: "replaced"' },
      { action: 'connection.add' },
    ]);
  });

  test('an export has each intent before its outcome, and a formula stays text', async () => {
    const bucket = await stage.makeBucket();
    await write(bucket, '=1+1');
    const lines = (await exported({ format: 'jsonl', bucket: bucket.name })).trimEnd().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toMatchObject(
      ['started', 'ok'].map((outcome) => ({ key: '=1+1', outcome, hash: expect.any(String) })),
    );
    const [header, first] = (await exported({ format: 'csv', bucket: bucket.name }))
      .split('\r\n')
      .map((line) => line.split(','));
    expect(first[header.indexOf('key')]).toBe("'=1+1");
  });

  test('a change is not made when its intent cannot be recorded', async () => {
    const bucket = await stage.makeBucket();
    await stage.db.schema.alterTable('audit').renameTo('audit_away').execute();
    const { status } = await write(bucket, 'a').finally(() =>
      stage.db.schema.alterTable('audit_away').renameTo('audit').execute(),
    );
    expect([status, await bucket.keys()]).toEqual([500, []]);
  });

  test('a job’s row is done only together with its entry', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'a');
    const proxy = await proxyFor(stage);
    const { id } = await connect(stage, { endpoint: proxy.endpoint });
    const rename = (from, to) => stage.db.schema.alterTable(from).renameTo(to).execute();
    proxy.trap(
      ({ request }) => request.method === 'DELETE',
      ({ pass }) => rename('audit', 'audit_away').then(pass),
    );
    const jobs = jobsOf(() => stage.api);
    const job = await jobs.plan(bucket, { kind: 'delete', connection: id });
    await jobs.act(job, 'start');
    await stage.strata.printed(/job runner failed/);
    await rename('audit_away', 'audit');
    await jobs.reaches(job, 'done');
    expect(await stage.api.all('/audit', { bucket: bucket.name, action: 'job.row.' })).toMatchObject([
      { key: 'a', outcome: 'ok' },
    ]);
    expect(await bucket.entryCount()).toBe(2);
  });

  test('the chain holds across batches and under many writers', async () => {
    const { api: refused } = await newUser(stage.strata.url, []);
    for (let round = 0; round < 21; round++)
      await Promise.all(Array.from({ length: 50 }, () => refused.get('/users?key=%00%F0%9F%93%A6')));
    const { intact, entries } = await verify();
    expect([intact, entries > 1050]).toEqual([true, true]);
    expect((await exported({ format: 'jsonl', action: 'user.list' })).trimEnd().split('\n')).toHaveLength(
      1050,
    );
  });

  test('verify names an entry that was changed or removed, and a log that was cut short', async () => {
    const third = await stage.db.selectFrom('audit').selectAll().where('seq', '=', 3).executeTakeFirst();
    await stage.db.updateTable('audit').set({ actor: 'someone else' }).where('seq', '=', 3).execute();
    expect(await verify()).toMatchObject({
      intact: false,
      entries: 2,
      fault: expect.stringMatching(/^Entry 3 was changed/),
    });
    await stage.db
      .updateTable('audit')
      .set({ ...third, job_id: 'hidden' })
      .where('seq', '=', 3)
      .execute();
    expect((await verify()).fault).toBe('Entry 3 was changed.');
    await stage.db.deleteFrom('audit').where('seq', '=', 3).execute();
    expect((await verify()).fault).toBe('Entry 3 is missing.');
    expect((await stage.api.all('/audit', { action: 'audit.verify' }))[0].outcome).toBe('failed');
    await stage.db.insertInto('audit').values(third).execute();
    expect((await verify()).intact).toBe(true);

    await stage.db.deleteFrom('audit').where('seq', '>', 3).execute();
    await stage.db.updateTable('audit_head').set({ seq: 3, hash: third.hash }).execute();
    // Twice: the first check adds an entry of its own, which must not mend the chain.
    expect([(await verify()).intact, (await verify()).intact]).toEqual([false, false]);
  });
});

onLocalStore(
  (stage) => {
    test('one address without a sign-in gets a thousand failures into the log, and keeps nobody out', async () => {
      const from = (address) => apiClient(stage.strata.url, { 'x-forwarded-for': address });
      const entries = () => stage.api.all('/audit', { actor: 'anonymous' });
      for (let round = 0; round < 21; round++)
        await Promise.all(Array.from({ length: 50 }, () => from('127.0.0.1').get('/users')));
      const logged = await entries();
      expect(logged).toHaveLength(1000);
      expect(logged.filter(({ detail }) => /only in the request log/.test(detail))).toHaveLength(1);

      const json = { token: 'wrong', password: admin.password };
      expect(await from('127.0.0.1').get('/users')).toMatchObject(refusal(401, 'unauthenticated'));
      expect(await from('127.0.0.1').post('/password-link', { json })).toMatchObject(
        refusal(429, 'rate-limited'),
      );
      expect(await from('192.0.2.7').post('/password-link', { json })).toMatchObject(refusal(410, 'gone'));
      expect((await entries()).slice(0, -1000)).toMatchObject([{ address: '192.0.2.7' }]);
      await (await signedIn(stage.strata.url, admin)).post('/groups', { json: { name: 'a' } });
      expect(await stage.api.all('/audit', { actor: admin.email })).toMatchObject([
        { action: 'group.create' },
        { action: 'session.sign-in' },
      ]);
    });
  },
  { STRATA_TRUSTED_PROXIES: '127.0.0.1' },
);
