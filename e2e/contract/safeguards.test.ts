import { expect, onTestFinished, test } from 'vitest';
import { absent, whatever } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { newToken, newUser, withTotp } from '../support/people';

const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
const manager = [{ role: 'manager', connection: 'local' }];

onLocalStore((stage) => {
  async function rule(json) {
    const before = (await stage.api.get('/rules')).body;
    expect((await stage.api.patch('/rules', { json })).body).toEqual({ ...before, ...json });
    onTestFinished(async () => void (await stage.api.patch('/rules', { json: before })));
  }

  test('the cap holds on every way to set retention, for all but admins', async () => {
    await rule({ maxRetentionDays: 30 });
    const bucket = await stage.makeBucket({ objectLock: true });
    const query = { key: 'a', versionId: await bucket.put('a', 'text') };
    const ways = (api, days) => {
      const retention = { mode: 'GOVERNANCE', until: inDays(days) };
      const jobs = jobsOf(() => api);
      const Rule = { DefaultRetention: { Mode: 'GOVERNANCE', Days: days } };
      return Promise.all([
        api.put(`${bucket.path}/retention`, { query, json: retention }),
        api.post(`${bucket.path}/uploads`, { json: { key: 'b', size: 1, retention }, headers: absent }),
        api.put(`${bucket.path}/settings/object-lock`, {
          json: { ObjectLockEnabled: 'Enabled', Rule },
          headers: whatever,
        }),
        jobs.create(bucket, { kind: 'retention', ...retention }),
        jobs.create(bucket, { kind: 'copy', keys: ['a'], to: to(bucket, { key: 'c' }), retention }),
      ]);
    };
    const { api } = await newToken(stage.strata.url, manager);
    for (const reply of await ways(api, 31))
      expect(reply).toMatchObject(refusal(403, 'forbidden', /more than 30 days/));
    expect((await bucket.head('a')).ObjectLockMode).toBeUndefined();
    for (const reply of [...(await ways(api, 30)), ...(await ways(stage.api, 31))])
      expect(reply.status).toBeLessThan(300);
  });

  test('nothing is destroyed without a fresh code, and a code works once', async () => {
    const { url } = stage.strata;
    const [plain, other] = await Promise.all([
      newUser(url, [], { admin: true }),
      newUser(url, [], { admin: true }),
    ]);
    const user = await withTotp(url, other);
    expect(await plain.api.patch('/rules', { json: { codeToDestroy: true } })).toMatchObject(
      refusal(409, 'conflict', /your own/),
    );
    await rule({ codeToDestroy: true });
    const [bucket, flat, empty] = await Promise.all([
      stage.makeBucket(),
      stage.makeBucket({ versioning: false }),
      stage.makeBucket(),
    ]);
    const query = { key: 'a', versionId: await bucket.put('a', 'old') };
    await Promise.all([bucket.put('a', 'new'), flat.put('a', 'only')]);
    const jobs = jobsOf(() => user.api);
    const purge = await jobs.plan(bucket, { kind: 'purge', what: 'all' });
    const Rules = [{ ID: 'all', Status: 'Enabled', Filter: {}, Expiration: { Days: 1 } }];
    const replies = await Promise.all([
      user.api.delete(`${bucket.path}/object`, { query }),
      user.api.delete(`${flat.path}/object`, { query: { key: 'a' }, headers: whatever }),
      user.api.put(`${flat.path}/expiry`, {
        query: { key: 'a' },
        json: { date: inDays(3) },
        headers: whatever,
      }),
      user.api.delete(empty.path),
      user.api.put(`${bucket.path}/settings/versioning`, {
        json: { Status: 'Suspended' },
        headers: whatever,
      }),
      user.api.put(`${bucket.path}/settings/lifecycle`, { json: { Rules }, headers: whatever }),
      jobs.act(purge, 'start', { confirm: bucket.name }),
      user.api.patch('/rules', { json: { codeToDestroy: false } }),
    ]);
    for (const reply of replies) expect(reply).toMatchObject(refusal(403, 'fresh-code-required'));
    const remove = ({ api }, code) =>
      api.delete(`${bucket.path}/object`, { query, headers: { 'strata-code': code } });
    expect(await remove(user, 'abcdef')).toMatchObject(refusal(403, 'fresh-code-required', /wrong/));
    expect(await remove(plain, '123456')).toMatchObject(refusal(403, 'forbidden', /Set one up/));
    expect(await remove(await newToken(url, manager), '123456')).toMatchObject(
      refusal(403, 'forbidden', /token/),
    );
    expect([await bucket.entryCount(), await flat.text('a')]).toEqual([2, 'only']);

    const code = user.freshCode();
    expect((await remove(user, code)).status).toBe(204);
    expect(await bucket.entryCount()).toBe(1);
    expect(await remove(user, code)).toMatchObject(refusal(403, 'fresh-code-required', /used/));
    expect(
      (await plain.api.delete(`${bucket.path}/object`, { query: { key: 'a' }, headers: whatever })).status,
    ).toBe(204);
  });

  test('the device code of MFA delete is asked for and passed on', async () => {
    const passedOn = [];
    const proxy = await proxyFor(stage, ({ request, response, url, pass }) => {
      const mfa = request.headers['x-amz-mfa'];
      if (mfa) {
        passedOn.push([request.method, url.searchParams.get('versionId'), mfa]);
        return response.end();
      }
      if (request.method !== 'GET' || !url.searchParams.has('versioning')) return pass();
      response.end(
        '<VersioningConfiguration><Status>Enabled</Status><MfaDelete>Enabled</MfaDelete></VersioningConfiguration>',
      );
    });
    const bucket = await (await connect(stage, { endpoint: proxy.endpoint })).makeBucket();
    const query = { key: 'a', versionId: await bucket.put('a', 'old') };
    const ask = async (headers) => [
      await stage.api.delete(`${bucket.path}/object`, { query, headers }),
      await stage.api.put(`${bucket.path}/settings/versioning`, {
        json: { Status: 'Enabled' },
        headers: { ...whatever, ...headers },
      }),
    ];
    for (const reply of await ask({})) expect(reply).toMatchObject(refusal(403, 'device-code-required'));
    expect(await jobsOf(() => stage.api).create(bucket, { kind: 'purge', what: 'all' })).toMatchObject(
      refusal(501, 'unsupported', /MFA delete/),
    );
    expect((await ask({ 'strata-mfa': 'serial-1 123456' })).map(({ status }) => status)).toEqual([204, 200]);
    expect(passedOn).toEqual([
      ['DELETE', query.versionId, 'serial-1 123456'],
      ['PUT', null, 'serial-1 123456'],
    ]);
  });
});
