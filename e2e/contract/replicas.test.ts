import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { absent, apiClient, md5, revision, signedIn } from '../support/api-client';
import { connect } from '../support/connections';
import { onEachStorage, through } from '../support/contract';
import { newToken, newUser, totpCode } from '../support/people';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { share } from '../support/shares';
import { admin, runStrata, scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

describe.skipIf(!hasPostgres)('two replicas', () => {
  onEachStorage((stage) => {
    let env, replicas, apis;

    beforeAll(async () => {
      env = {
        STRATA_DATABASE_URL: await freshPostgres(),
        STRATA_SECRET: 'a secret that both replicas share, for tests',
        ...through(stage),
        // Storage is sent no conditions, so only the shared lease can pick the winner.
        STRATA_S3_PROVIDER: 'other',
      };
      // Together, so that they race to migrate and to create the admin.
      replicas = await Promise.all([startStrata({ env }), startStrata({ env })]);
      apis = replicas.map(({ url }) => apiClient(url));
    });
    afterAll(() => Promise.all((replicas ?? []).map((replica) => replica.stop())));

    test('twenty saves racing across both give one winner, and one audit chain', async () => {
      const bucket = await TestBucket.create(stage.s3, 'default');
      await bucket.put('a', 'original');
      const headers = revision((await apis[0].get(`${bucket.path}/object?key=a`)).body.revision);
      const replies = await Promise.all(
        Array.from({ length: 20 }, (_, n) =>
          apis[n % 2].put(`${bucket.path}/content?key=a`, { body: `save ${n}`, headers }),
        ),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([200, ...Array(19).fill(412)]);
      expect(await bucket.text('a')).toBe(`save ${replies.findIndex(({ status }) => status === 200)}`);
      expect((await bucket.history('a')).versions).toHaveLength(2);
      expect((await apis[1].post('/audit/verify')).body).toMatchObject({ intact: true, entries: 40 });
    });

    test('twenty downloads across both of a link for three give exactly three', async () => {
      const bucket = await TestBucket.create(stage.s3, 'default');
      await bucket.put('a', 'text');
      const { path } = await share(apis[0], bucket, { key: 'a', maxDownloads: 3 });
      const replies = await Promise.all(
        Array.from({ length: 20 }, (_, n) => fetch(`${replicas[n % 2].url}${path}/download`)),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([
        ...Array(3).fill(200),
        ...Array(17).fill(410),
      ]);
    });

    test('a connection that is added, probed, changed or removed on one is so on the other at once', async () => {
      const { path, makeBucket } = await connect(stage, {}, apis[0]);
      const bucket = await makeBucket({ versioning: false });
      expect((await apis[1].get(`${bucket.path}/probe`)).body.reliesOn).toEqual([]);
      await apis[0].post(`${bucket.path}/probe`);
      // Garage enforces no conditions.
      const enforced = stage.backEnd.enforces?.[0].split(' ')[0] || 'put-create';
      expect((await apis[1].get(`${bucket.path}/probe`)).body.reliesOn).toContain(enforced);
      await apis[0].patch(path, { json: { accessKeyId: 'UNKNOWN', secretAccessKey: 'unknown' } });
      expect((await apis[1].get(`${path}/buckets`)).body.code).toBe('storage-denied');
      await apis[0].delete(path);
      expect((await apis[1].get(`${path}/buckets`)).status).toBe(404);
    });

    test('a sign-in and an upload begun on one carry on at the other', async () => {
      const bucket = await TestBucket.create(stage.s3, 'default');
      expect(await apis[0].all('/users')).toHaveLength(1);
      const { cookie } = await signedIn(replicas[0].url, admin);
      expect((await apiClient(replicas[1].url, { cookie }).get('/me')).body.email).toBe(admin.email);
      const { id } = (
        await apis[0].post(`${bucket.path}/uploads`, { json: { key: 'a', size: 1 }, headers: absent })
      ).body;
      const [{ url }] = (
        await apis[0].post(`/uploads/${id}/parts`, {
          json: { parts: [{ number: 1, md5: md5('x') }], relay: true },
        })
      ).body.parts;
      await fetch(url.replace(replicas[0].url, replicas[1].url), { method: 'PUT', body: 'x' });
      await apis[1].post(`/uploads/${id}/complete`);
      expect(await bucket.text('a')).toBe('x');
    });

    test('they share one limit on guesses', async () => {
      const json = { email: 'guessed@example.test', password: 'a guess' };
      const replies = await Promise.all(
        Array.from({ length: 14 }, (_, n) => apiClient(replicas[n % 2].url, {}).post('/sign-in', { json })),
      );
      expect(replies.filter(({ status }) => status === 401)).toHaveLength(10);
    });

    test('a third with another secret stops and says so', async () => {
      const third = runStrata(['--port', '0'], {
        ...env,
        STRATA_SECRET: 'not the secret that the others were given',
      });
      expect(await third.exited).toEqual({
        code: 1,
        output: expect.stringMatching(/^strata: STRATA_SECRET is not the secret .*\n$/),
      });
    });
  });
});

test.skipIf(!hasPostgres)(
  'one command moves an installation from SQLite to PostgreSQL, whole',
  async () => {
    const data = scratchFolder();
    onTestFinished(() => rmSync(data, { recursive: true, force: true }));
    const env = { STRATA_DATABASE_URL: await freshPostgres() };
    const move = (folder = data) => runStrata(['move-database', '--data', folder], env).exited;

    const before = await startStrata({ data });
    onTestFinished(() => before.stop());
    const grant = { role: 'editor', connection: 'local' };
    const person = await newUser(before.url, [grant]);
    const { token } = await newToken(before.url, [grant], person.api);
    const secret = new URL(
      (await person.api.post('/me/totp', { json: { password: person.password } })).body.uri,
    ).searchParams.get('secret');
    await person.api.post('/me/totp/confirm', { json: { code: totpCode(secret) } });
    const { cookie } = await signedIn(before.url, admin);
    const api = apiClient(before.url);
    await api.post('/connections/local/buckets', { json: { name: 'kept' } });
    await api.put('/connections/local/buckets/kept/content?key=a', { body: 'kept', headers: absent });
    const [users, audit] = [await api.all('/users'), await api.all('/audit')];
    expect(await move()).toEqual({ code: 1, output: expect.stringMatching(/in use by another Strata/) });
    await before.stop();

    expect(await move()).toEqual({ code: 0, output: expect.stringMatching(/^Moved \d+ rows/) });
    expect(await runStrata(['--port', '0', '--data', data]).exited).toEqual({
      code: 1,
      output: expect.stringMatching(/moved to PostgreSQL/),
    });
    const after = await startStrata({ data, env });
    onTestFinished(() => after.stop());
    const page = apiClient(after.url, { cookie, origin: after.url });
    expect([await page.all('/users'), await page.all('/audit')]).toEqual([users, audit]);
    expect((await page.post('/audit/verify')).body.intact).toBe(true);
    expect(
      (
        await apiClient(after.url, { authorization: `Bearer ${token}` }).get(
          '/connections/local/buckets/kept/content?key=a',
        )
      ).bytes.toString(),
    ).toBe('kept');
    await signedIn(after.url, { email: person.email, password: person.password, code: totpCode(secret, 1) });

    const another = await startStrata();
    onTestFinished(() => another.stop());
    await another.signal('SIGTERM');
    expect(await move(another.data)).toEqual({ code: 1, output: expect.stringMatching(/in use already/) });
    expect(await page.all('/users')).toEqual(users);
  },
  180_000,
);
