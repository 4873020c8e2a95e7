import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onEachDatabase, refusal } from '../support/contract';
import { newToken, newUser } from '../support/people';
import { serveOnLoopback } from '../support/storage-proxy';
import { admin, storeKeys } from '../support/strata';

onEachDatabase((stage) => {
  const listed = async (id, api = stage.api) =>
    (await api.all('/connections')).find((entry) => entry.id === id);

  test('a connection is added without being contacted, and its keys are in no reply, row or log', async () => {
    let requests = 0;
    const server = await serveOnLoopback((_, response) => response.end(String(++requests)));
    onTestFinished(server.close);
    const json = {
      id: 'quiet',
      endpoint: `${server.endpoint}/`,
      region: 'eu-1',
      accessKeyId: 'HIDDENKEYID',
      secretAccessKey: 'hidden-secret',
    };
    const replies = [
      await stage.api.post('/connections', { json }),
      await stage.api.post('/connections', { json }),
      await stage.api.patch('/connections/quiet', {
        json: { accessKeyId: 'HIDDEN2', secretAccessKey: 'hidden-2', sessionToken: 'hidden-token' },
      }),
      await stage.api.get('/connections'),
      await stage.api.get('/audit'),
    ];
    expect(replies.map(({ status }) => status)).toEqual([201, 409, 200, 200, 200]);
    expect(replies[0].body).toMatchObject({ id: 'quiet', endpoint: server.endpoint, provider: 'other' });
    expect(requests).toBe(0);
    const rows = await stage.db.selectFrom('connections').selectAll().execute();
    expect(
      replies.map(({ bytes }) => bytes).join() + JSON.stringify(rows) + stage.strata.output(),
    ).not.toMatch(/hidden/i);
    expect(replies[4].body.entries).toContainEqual(
      expect.objectContaining({ action: 'connection.add', connection: 'quiet', outcome: 'ok' }),
    );
  });

  test.each([
    [{ id: 'a/b' }, 400, /id: /],
    [{ id: 'default' }, 409, /reserved/],
    [{ endpoint: '127.0.0.1:9000' }, 400, /begins with http/],
    [{ endpoint: 'http://user:word@127.0.0.1' }, 400, /without a user/],
    [{ publicEndpoint: 'http://a;script-src' }, 400, /neither a name/],
    [{ secretAccessKey: undefined }, 400, /secretAccessKey: It is missing/],
    [{ accessKeyId: undefined, secretAccessKey: undefined }, 400, /accessKeyId: It is missing/],
    [{ credentials: 'ambient' }, 400, /takes no keys/],
    [{ provider: 'toString' }, 400, /one of: alibaba, aws/],
    [{ buckets: ['reports/2026'] }, 400, /ends in a slash/],
    [{ caCertificate: 'not one' }, 400, /PEM/],
  ])('%j is refused with its reason', async (wrong, status, reason) => {
    const json = { id: 'wrong', endpoint: stage.strata.storeEndpoint, ...storeKeys, ...wrong };
    expect(await stage.api.post('/connections', { json })).toMatchObject({
      status,
      body: { detail: expect.stringMatching(reason) },
    });
    expect(await listed(json.id)).toBeUndefined();
  });

  test('stored keys stay through an edit, but go to no new host', async () => {
    const { id, path } = await connect(stage);
    let requests = 0;
    const { endpoint } = await proxyFor(stage, ({ pass }) => (requests++, pass()));
    expect((await stage.api.patch(path, { json: { region: 'eu-1' } })).body.region).toBe('eu-1');
    expect((await stage.api.get(`${path}/buckets`)).status).toBe(200);
    for (const json of [{ endpoint }, { role: { arn: 'a-role', stsEndpoint: endpoint } }]) {
      expect(await stage.api.patch(path, { json })).toMatchObject(refusal(400, 'invalid', /Type them again/));
      expect(await stage.api.post(`${path}/test`, { json })).toMatchObject(
        refusal(400, 'invalid', /Type them again/),
      );
    }
    expect([requests, (await listed(id)).endpoint]).toEqual([0, stage.strata.storeEndpoint]);
    await stage.api.patch(path, { json: { endpoint, ...storeKeys } });
    expect([(await stage.api.get(`${path}/buckets`)).status, requests]).toEqual([200, 1]);
  });

  test('a connection from the settings can be tested, and says why it cannot be changed', async () => {
    expect((await stage.api.post('/connections/local/test')).body.ok).toBe(true);
    const fixed = refusal(409, 'conflict', /STRATA_STORE/);
    expect(await stage.api.patch('/connections/local', { json: { readOnly: true } })).toMatchObject(fixed);
    expect(await stage.api.delete('/connections/local')).toMatchObject(fixed);
  });

  test('read-only stops an admin’s writes and probes, until it is switched off', async () => {
    const { path, makeBucket } = await connect(stage, { readOnly: true });
    const bucket = await makeBucket();
    const write = () => stage.api.put(`${bucket.path}/content?key=a`, { body: 'a', headers: absent });
    for (const reply of [await write(), await stage.api.post(`${bucket.path}/probe`)])
      expect(reply).toMatchObject(refusal(403, 'forbidden', /read-only/));
    expect((await stage.api.get(`${bucket.path}/objects`)).body.entries).toEqual([]);
    await stage.api.patch(path, { json: { readOnly: false } });
    expect((await write()).status).toBe(200);
  });

  test('others see no settings, and removal takes their grants with it', async () => {
    const { id, path } = await connect(stage, { buckets: ['private-name'] });
    const grants = [{ role: 'viewer', connection: id }];
    const callers = [await newUser(stage.strata.url, grants), await newToken(stage.strata.url, grants)];
    expect(Object.keys(await listed(id, callers[0].api)).sort()).toEqual([
      'declared',
      'id',
      'lacks',
      'provider',
      'providerLabel',
      'readOnly',
      'region',
    ]);
    expect((await stage.api.delete(path)).status).toBe(204);
    expect((await stage.api.get(`${path}/buckets`)).status).toBe(404);
    await connect(stage, { id });
    for (const { api } of callers) expect((await api.get(`${path}/buckets`)).status).toBe(403);
  });

  test('links and pages get the public endpoint, and the console keeps to the internal one', async () => {
    const seen = [];
    const outside = await proxyFor(stage, ({ request, pass }) => (seen.push(request.method), pass()));
    const bucket = await (await connect(stage, { publicEndpoint: outside.endpoint })).makeBucket();
    await bucket.put('a', 'public');
    const { url } = (
      await stage.api.post(`${bucket.path}/presign`, { json: { method: 'GET', key: 'a', expiresIn: 60 } })
    ).body;
    expect([new URL(url).origin, await (await fetch(url)).text(), seen]).toEqual([
      outside.endpoint,
      'public',
      ['GET'],
    ]);
    const { cookie } = await signedIn(stage.strata.url, admin);
    const page = await fetch(stage.strata.url, { headers: { cookie } });
    expect(page.headers.get('content-security-policy')).toContain(outside.endpoint);
  });

  test('a download in progress outlives an edit and a removal', async () => {
    const proxy = await proxyFor(stage);
    const { path, makeBucket } = await connect(stage, { endpoint: proxy.endpoint });
    const bucket = await makeBucket();
    await bucket.put('a', 'first, last');
    const gate = new EventTarget();
    proxy.trap(
      ({ url }) => url.searchParams.get('x-id') === 'GetObject',
      async ({ forward, response }) => {
        const reply = (await forward()).resume();
        response.writeHead(200, reply.headers).write('first');
        const opened = once(gate, 'open');
        gate.dispatchEvent(new Event('reached'));
        await opened;
        response.end(', last');
      },
    );
    const reached = once(gate, 'reached');
    const download = apiClient(stage.strata.url).get(`${bucket.path}/content?key=a`);
    await reached;
    expect((await stage.api.patch(path, { json: { region: 'eu-1' } })).status).toBe(200);
    expect((await stage.api.delete(path)).status).toBe(204);
    gate.dispatchEvent(new Event('open'));
    expect((await download).bytes.toString()).toBe('first, last');
  });
});
