import { expect, onTestFinished, test } from 'vitest';
import { listen } from '@/lib/server/web-server';
import { absent, md5 } from '../support/api-client';
import { onLocalStore } from '../support/contract';
import { jobsOf } from '../support/jobs';
import { newToken, tokenIn } from '../support/people';
import { freshPostgres, hasPostgres } from '../support/postgres';
import { share } from '../support/shares';
import { admin, adminToken, startStrata, storeKeys } from '../support/strata';
import { startTcpProxy } from '../support/tcp-proxy';

const metricsToken = 'a-metrics-token-for-tests-only-0123456789';
const env = { STRATA_METRICS_TOKEN: metricsToken, STRATA_LOG_LEVEL: 'debug' };
const scrape = (url: string, token = metricsToken) =>
  fetch(`${url}/api/metrics`, { headers: { authorization: `Bearer ${token}` } });

onLocalStore((stage) => {
  const lineOf = async ({ headers }) => {
    const [line] = await stage.strata.printed(new RegExp(`^.*"${headers.get('x-request-id')}".*\n`, 'm'));
    return JSON.parse(line);
  };

  test('a request has one id in its reply, the log and the audit log', async () => {
    const bucket = await stage.makeBucket();
    const reply = await stage.api.put(`${bucket.path}/content?key=a`, {
      body: 'a',
      headers: { 'x-strata-request-id': 'chosen by the caller' },
    });
    const line = await lineOf(reply);
    expect(line).toEqual({
      level: 'info',
      time: expect.stringMatching(/Z$/),
      msg: 'request',
      requestId: expect.stringMatching(/^[\da-f-]{36}$/),
      method: 'PUT',
      route: '/api/v1/connections/{connection}/buckets/{bucket}/content',
      action: expect.any(String),
      actor: expect.any(String),
      address: '127.0.0.1',
      status: 428,
      code: 'condition-required',
      ms: expect.any(Number),
    });
    const written = await stage.api.put(`${bucket.path}/content?key=a`, { body: 'a', headers: absent });
    const { requestId, actor } = await lineOf(written);
    expect((await stage.api.all('/audit', { bucket: bucket.name }))[0]).toMatchObject({ requestId, actor });
  });

  test('neither the log nor the metrics hold a token, ticket, password, cookie or signed URL', async () => {
    const { url } = stage.strata;
    const bucket = await stage.makeBucket();
    await bucket.put('a/../private-name', 'a');
    await bucket.put('plain', 'b');
    const secrets = [adminToken, metricsToken, admin.password, storeKeys.secretAccessKey, 'private-name'];

    const signIn = await stage.api.post('/sign-in', { json: admin });
    const cookie = signIn.headers.getSetCookie()[0].split(';')[0];
    const { token, api } = await newToken(url, [{ role: 'viewer', connection: 'local' }]);
    await api.get(`${bucket.path}/objects`);
    const { invitation } = (await stage.api.post('/users', { json: { email: 'a@example.test', name: 'A' } }))
      .body;
    const shared = await share(stage.api, bucket, {
      key: 'plain',
      maxDownloads: 5,
      password: 'the share’s password',
    });
    const basic = Buffer.from(':the share’s password').toString('base64');
    const download = await shared.download({}, { headers: { authorization: `Basic ${basic}` } });
    expect(await download.text()).toBe('b');
    const presign = async (json) =>
      (await stage.api.post(`${bucket.path}/presign`, { json: { expiresIn: 60, ...json }, headers: absent }))
        .body.url;
    const relayed = await presign({ method: 'GET', key: 'a/../private-name' });
    const signed = await presign({ method: 'PUT', key: 'new', size: 1, md5: md5('c') });
    const shareToken = shared.path.slice('/s/'.length);
    secrets.push(
      token,
      cookie.split('=')[1],
      tokenIn(invitation.url),
      shareToken,
      basic,
      'the share’s password',
    );
    secrets.push(new URL(relayed).searchParams.get('ticket'), new URL(download.url).searchParams.get('pass'));
    secrets.push(new URL(signed).searchParams.get('X-Amz-Signature'));

    const visits = {
      [shared.url]: '/s/*',
      [`${url}/api/v1${shared.path}`]: '/api/v1/s/{token}',
      [`${url}/api/v1${shared.path}/mistyped`]: 'other',
      [`${url}/${shareToken}`]: 'other',
      [invitation.url]: '/set-password',
      [relayed]: '/api/v1/relay/download',
    };
    for (const [link, route] of Object.entries(visits)) {
      const reply = await fetch(link, { headers: { cookie } });
      await reply.arrayBuffer();
      expect((await lineOf(reply)).route).toBe(route);
    }
    const told = (await (await scrape(url)).text()) + stage.strata.output();
    expect(secrets.filter((secret) => !secret || told.includes(secret))).toEqual([]);
    expect(stage.strata.output()).not.toMatch(/Warning/);
    const [, , ...logged] = stage.strata.output().trim().split('\n');
    expect(logged.filter((line) => !line.startsWith('{"level":'))).toEqual([]);
  });

  test('metrics take their own token, and count requests and jobs', async () => {
    const { url } = stage.strata;
    for (const wrong of ['', adminToken]) expect((await scrape(url, wrong)).status).toBe(401);
    await jobsOf(() => stage.api).plan(await stage.makeBucket(), { kind: 'delete' });
    for (const id of ['a', 'b']) await lineOf(await stage.api.get(`/users/${id}`));
    expect((await (await scrape(url)).text()).split('\n')).toEqual(
      expect.arrayContaining([
        'strata_http_requests_total{method="GET",route="/api/v1/users/{id}",status="404"} 2',
        'strata_http_request_duration_seconds_count{method="GET",route="/api/v1/users/{id}"} 2',
        'strata_jobs{state="planned"} 1',
        'strata_database_up 1',
        expect.stringMatching(/^process_resident_memory_bytes \d+/),
      ]),
    );
  });
}, env);

const probe = (url: string) =>
  Promise.all(['live', 'ready', 'health'].map(async (name) => (await fetch(`${url}/api/${name}`)).status));

test('a console that is starting is alive, and not ready', async () => {
  const server = await listen('127.0.0.1', 0);
  onTestFinished(() => server.close());
  expect(await probe(`http://127.0.0.1:${server.port}`)).toEqual([200, 503, 503]);
});

test.skipIf(!hasPostgres)('readiness follows the database, and liveness does not', async () => {
  const database = new URL(await freshPostgres());
  const relay = await startTcpProxy(Number(database.port));
  database.port = String(relay.port);
  const strata = await startStrata({
    env: { ...env, STRATA_DATABASE_URL: database.href, STRATA_STORE: 'off' },
  });
  onTestFinished(() => strata.stop().then(() => void relay.close()));
  expect(await probe(strata.url)).toEqual([200, 200, 200]);

  relay.cut();
  expect(await probe(strata.url)).toEqual([200, 503, 200]);
  expect(await (await scrape(strata.url)).text()).toContain('strata_database_up 0');
  relay.mend();
  expect(await probe(strata.url)).toEqual([200, 200, 200]);
});
