import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { absent, apiClient, signedIn } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { refusal } from '../support/contract';
import { admin, adminToken, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

let strata, api;
beforeAll(async () => {
  strata = await startStrata();
  api = apiClient(strata.url);
});
afterAll(() => strata?.stop());

const makeBucket = () => TestBucket.create(sdkFor(local.access(strata)), 'local');

test('health needs no sign-in', async () => {
  expect((await fetch(`${strata.url}/api/health`)).status).toBe(200);
});

test('the icon that a browser asks for by itself is there', async () => {
  const { status, headers } = await fetch(`${strata.url}/favicon.ico`);
  expect([status, headers.get('content-type')]).toEqual([200, 'image/svg+xml']);
});

test('every route in the OpenAPI document declares a permission, and those with one refuse a stranger', async () => {
  const stranger = apiClient(strata.url, {});
  const { paths } = (await stranger.get('/openapi.json')).body;
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  expect(operations.length).toBeGreaterThan(20);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, method, security, ...operation } of operations) {
    expect(operation['x-needs'], path).toBeTruthy();
    if (security.length === 0) continue;
    expect(await stranger[method](path.replace(/\{\w+\}/g, 'x')), `${method} ${path}`).toMatchObject(
      refusal(401, 'unauthenticated'),
    );
  }
});

test('errors are problem documents', async () => {
  const reply = await api.get('/nowhere');
  expect(reply).toMatchObject(refusal(404, 'not-found'));
  expect(reply.headers.get('content-type')).toBe('application/problem+json');
  expect(await apiClient(strata.url, { authorization: 'Bearer wrong' }).get('/connections')).toMatchObject(
    refusal(401, 'unauthenticated'),
  );
  expect(await api.get('/connections/elsewhere/buckets')).toMatchObject(
    refusal(404, 'not-found', /elsewhere/),
  );
  expect(await api.post('/connections/local/buckets', { body: '{"name":' })).toMatchObject(
    refusal(400, 'invalid', /JSON/),
  );
  expect(await api.post('/connections/local/buckets', { json: { name: 'x'.repeat(2 ** 20) } })).toMatchObject(
    refusal(413, 'too-large'),
  );
  expect(await api.get('/shares/%ED%A0%80')).toMatchObject(refusal(400, 'invalid', /path/));
});

test('half of a character is refused wherever it hides, and a bound is told in plain words', async () => {
  const { path } = await makeBucket();
  const rule = { Status: 'Enabled', Filter: { Prefix: '\ud800' }, Expiration: { Days: 1 } };
  expect(await api.post(`${path}/lifecycle-preview`, { json: { rule } })).toMatchObject(
    refusal(400, 'invalid', /not valid Unicode/),
  );
  const cursor = Buffer.from(JSON.stringify({ token: '\ud800' })).toString('base64url');
  expect(await api.get(`${path}/objects`, { query: { cursor } })).toMatchObject(
    refusal(400, 'invalid', /cursor/),
  );
  expect(await api.patch('/rules', { json: { maxRetentionDays: 0, maxShareDays: 1.5 } })).toMatchObject(
    refusal(400, 'invalid', /^maxRetentionDays: Give at least 1. maxShareDays: Give a whole number.$/),
  );
});

test('a selection of 10,000 long keys is read, and one key more is refused', async () => {
  const keys = Array.from({ length: 10_000 }, (_, n) => String(n).padStart(300, 'x'));
  const json = { kind: 'delete', connection: 'local', bucket: 'no-such-bucket', keys };
  expect(await api.post('/jobs', { json })).toMatchObject(refusal(404, 'not-found', /bucket/));
  keys.push('one more');
  expect(await api.post('/jobs', { json })).toMatchObject(refusal(400, 'invalid', /keys.*10,000/));
});

test('a change with the cookie is taken only from the console’s own origin', async () => {
  const bucket = await makeBucket();
  const { cookie } = await signedIn(strata.url, admin);
  const write = (origin) =>
    apiClient(strata.url, { cookie, ...origin }).put(`${bucket.path}/content?key=a`, {
      body: 'x',
      headers: absent,
    });
  for (const origin of [
    { origin: strata.storeEndpoint },
    { origin: 'null' },
    { origin: `${strata.url}0` },
    {},
  ]) {
    expect(await write(origin)).toMatchObject(refusal(403, 'forbidden'));
  }
  expect(await bucket.keys()).toEqual([]);
  expect((await write({ origin: strata.url })).status).toBe(200);
});

test('a long body that is refused gets its answer, and leaves the connection usable', async () => {
  const bucket = await makeBucket();
  await bucket.put('a', 'kept');
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const put = async (headers) => {
    const options = { agent, method: 'PUT', headers: { authorization: `Bearer ${adminToken}`, ...headers } };
    const [reply] = await once(
      request(`${strata.url}/api/v1${bucket.path}/content?key=a`, options).end(Buffer.alloc(40 << 20)),
      'response',
    );
    return reply.resume().statusCode;
  };
  // Refused before any of it is read, and after its first part.
  expect([await put({}), await put(absent), await put({})]).toEqual([428, 412, 428]);
  agent.destroy();
});

test('signing out ends the sign-in', async () => {
  const page = await signedIn(strata.url, admin);
  await page.post('/sign-out');
  expect((await page.get('/me')).status).toBe(401);
});

test('changes, downloads and refusals reach the audit log, and mere listing does not', async () => {
  const bucket = await makeBucket();
  const page = await signedIn(strata.url, admin);
  const write = () => page.put(`${bucket.path}/content?key=a`, { body: 'x', headers: absent });
  const { versionId } = (await write()).body;
  await write();
  await page.get(`${bucket.path}/objects`);
  await page.get(`${bucket.path}/content?key=a`);
  await apiClient(strata.url, {}).get(`${bucket.path}/content?key=a`);
  const place = { connection: 'local', bucket: bucket.name, key: 'a', address: '127.0.0.1' };
  expect(await api.all('/audit', { bucket: bucket.name, limit: 3 })).toMatchObject([
    { ...place, actor: 'anonymous', action: 'object.download', outcome: 'refused' },
    { ...place, actor: admin.email, action: 'object.download', outcome: 'ok', versionId },
    {
      ...place,
      actor: admin.email,
      action: 'object.write',
      outcome: 'failed',
      detail: expect.stringMatching(/^stale/),
    },
    { ...place, actor: admin.email, action: 'object.write', outcome: 'ok', versionId },
  ]);
});
