import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startIdentityProvider } from '../browser/support/identity-provider';
import { absent, apiClient } from '../support/api-client';
import { connect } from '../support/connections';
import { onLocalStore } from '../support/contract';
import { startForwardProxy } from '../support/forward-proxy';
import { behindPrivateCa, privateCa } from '../support/private-ca';
import { signInThroughProvider } from '../support/sso-client';
import { s3Error, serveOnLoopback, startProxy } from '../support/storage-proxy';
import { runStrata, scratchFolder, startStrata, storeKeys } from '../support/strata';

const stsReply = (action: string) =>
  `<${action}Response><${action}Result><Credentials><AccessKeyId>${storeKeys.accessKeyId}</AccessKeyId><SecretAccessKey>${storeKeys.secretAccessKey}</SecretAccessKey><SessionToken>from-${action}</SessionToken><Expiration>2200-01-01T00:00:00Z</Expiration></Credentials></${action}Result></${action}Response>`;

// The stage's console only provides the storage. The console under test is a second one, behind the proxy.
onLocalStore((stage) => {
  const closers = [];
  const kept = (server) => (closers.push(server.close ?? server.stop), server);
  let proxy, provider, exempt, service, secureService, trusted, strata, api, settings;

  beforeAll(async () => {
    const folder = scratchFolder();
    closers.push(() => rmSync(folder, { recursive: true }));
    trusted = privateCa();
    writeFileSync(join(folder, 'ca.pem'), trusted.authority.cert);
    writeFileSync(join(folder, 'token'), 'a-web-identity');
    proxy = kept(await startForwardProxy());
    provider = kept(await startIdentityProvider());
    exempt = kept(await startProxy(() => stage.strata.storeEndpoint));
    // It answers as STS does, which is also good enough for a webhook.
    service = kept(
      await serveOnLoopback(async (request, response) =>
        response.end(stsReply(new URLSearchParams(await text(request)).get('Action'))),
      ),
    );
    secureService = kept(await behindPrivateCa(service.endpoint, trusted));
    settings = { NODE_EXTRA_CA_CERTS: join(folder, 'ca.pem') };
    const env = {
      ...settings,
      ...provider.env,
      HTTPS_PROXY: proxy.url,
      http_proxy: proxy.url,
      NO_PROXY: `example.test, 127.0.0.1:${exempt.port}`,
      AWS_WEB_IDENTITY_TOKEN_FILE: join(folder, 'token'),
      AWS_ROLE_ARN: 'arn:aws:iam::000000000000:role/strata',
      AWS_REGION: 'us-east-1',
      AWS_ENDPOINT_URL: service.endpoint,
      HOME: folder,
    };
    strata = kept(await startStrata({ env }));
    provider.serve(strata.url);
    api = apiClient(strata.url);
  });
  afterAll(async () => {
    for (const close of closers.reverse()) await close();
  });

  async function consoleWith(env) {
    const other = await startStrata({ env: { ...settings, STRATA_STORE: 'off', ...env } });
    onTestFinished(other.stop);
    return apiClient(other.url);
  }
  const secureStorage = async (ca = privateCa()) =>
    kept(await behindPrivateCa(stage.strata.storeEndpoint, ca));
  const tested = async (fields, through = api) =>
    (await through.post(`${(await connect(stage, fields, through)).path}/test`)).body;
  const failure = async (fields, through = api) =>
    (await tested(fields, through)).steps.find(({ state }) => state === 'failed');

  async function writeAndRead(fields, key = 'a b.txt') {
    const bucket = await (await connect(stage, fields, api)).makeBucket();
    const query = { key };
    await api.put(`${bucket.path}/content`, { query, body: 'through', headers: absent });
    expect(await bucket.text(key)).toBe('through');
    expect((await api.get(`${bucket.path}/object`, { query })).body).toMatchObject({ key, size: 7 });
  }

  test('plain HTTP storage is reached through the proxy, with each key exactly as it is', async () => {
    await writeAndRead({}, 'dots/../a b.txt');
    expect(proxy.seenFor(stage.strata.storeEndpoint)).toContainEqual(expect.stringMatching(/^GET http:/));
    expect(proxy.seenFor(stage.strata.storeEndpoint).join()).toContain('/dots/../a%20b.txt');
  });

  test('HTTPS storage with its own CA is reached through a tunnel, which is kept for later requests', async () => {
    const { endpoint, authority } = await secureStorage();
    const { path } = await connect(stage, { endpoint, caCertificate: authority.cert }, api);
    for (let round = 0; round < 5; round++) expect((await api.get(`${path}/buckets`)).status).toBe(200);
    expect(proxy.seenFor(endpoint)).toEqual([`CONNECT ${new URL(endpoint).host}`]);
    await writeAndRead({ endpoint, caCertificate: authority.cert });
  });

  test('the connection test names the proxy, and still checks the server’s certificate', async () => {
    const { endpoint, authority } = await secureStorage();
    const { ok, steps } = await tested({ endpoint, caCertificate: authority.cert });
    expect([ok, steps[0].detail]).toEqual([
      true,
      expect.stringContaining(`proxy at 127.0.0.1:${proxy.port}`),
    ]);
    expect(await failure({ endpoint })).toMatchObject({ step: 'tls' });
    proxy.forbiddenPorts.add(new URL(endpoint).port);
    expect(await failure({ endpoint })).toMatchObject({
      step: 'connect',
      detail: expect.stringMatching(/proxy .* answered 403/),
    });

    const misnamed = await secureStorage(privateCa('DNS:localhost'));
    expect(
      await failure({ endpoint: misnamed.endpoint, caCertificate: misnamed.authority.cert }),
    ).toMatchObject({
      step: 'tls',
      detail: expect.stringContaining('ALTNAME'),
    });
  });

  test('the local store and the hosts in NO_PROXY are reached directly', async () => {
    expect((await api.post('/connections/local/test')).body.ok).toBe(true);
    await writeAndRead({ endpoint: exempt.endpoint });
    expect([...proxy.seenFor(strata.storeEndpoint), ...proxy.seenFor(exempt.endpoint)]).toEqual([]);
  });

  test('STS is reached through the proxy, for a role and for the server’s web identity', async () => {
    let token;
    const storage = kept(
      await serveOnLoopback((request, response) => {
        token = request.headers['x-amz-security-token'];
        s3Error(response, 403, 'AccessDenied');
      }),
    );
    const tokenOf = async (fields) => {
      await api.get(`${(await connect(stage, { endpoint: storage.endpoint, ...fields }, api)).path}/buckets`);
      return token;
    };
    const sts = kept(await behindPrivateCa(service.endpoint, trusted));
    expect(await tokenOf({ role: { arn: 'reader', stsEndpoint: sts.endpoint } })).toBe('from-AssumeRole');
    expect(proxy.seenFor(sts.endpoint)).toEqual([`CONNECT ${new URL(sts.endpoint).host}`]);
    const ambient = { credentials: 'ambient', accessKeyId: undefined, secretAccessKey: undefined };
    expect(await tokenOf(ambient)).toBe('from-AssumeRoleWithWebIdentity');
    expect(proxy.seenFor(service.endpoint)).toContain(`POST ${service.endpoint}/`);
  });

  test('webhooks go through the proxy', async () => {
    for (const url of [`${service.endpoint}/hook?a=1`, `${secureService.endpoint}/hook`]) {
      await api.put('/webhook', { json: { url } });
      expect((await api.post('/webhook/test')).body).toEqual({ failure: null });
    }
    expect(proxy.seenFor(service.endpoint)).toContain(`POST ${service.endpoint}/hook?a=1`);
    expect(proxy.seenFor(secureService.endpoint)).toHaveLength(1);
  });

  test('single sign-on fetches discovery, tokens, keys and user info through the proxy', async () => {
    provider.people.ada = { email: 'ada@example.test' };
    expect(await signInThroughProvider(strata.url, 'ada')).toHaveProperty('me');
    const paths = proxy.seenFor(provider.env.STRATA_OIDC_ISSUER).map((line) => line.split('/').at(-1));
    expect(new Set(paths)).toEqual(new Set(['openid-configuration', 'token', 'jwks', 'me']));
  });

  test('a proxy that itself speaks TLS carries both kinds of request', async () => {
    const front = kept(await behindPrivateCa(`http://127.0.0.1:${proxy.port}`, trusted));
    const url = front.endpoint.replace('//', '//strata:p%40ss%20word@');
    const other = await consoleWith({ HTTPS_PROXY: url, HTTP_PROXY: url });
    const plain = kept(await startProxy(() => stage.strata.storeEndpoint));
    for (const { endpoint } of [plain, await secureStorage(trusted)]) {
      expect((await tested({ endpoint }, other)).ok).toBe(true);
      expect(proxy.seenFor(endpoint)).not.toEqual([]);
    }
  });

  test('a proxy that wants a password, or is down, is named as the cause', async () => {
    const down = await startForwardProxy();
    down.close();
    const other = await consoleWith({
      ...provider.env,
      STRATA_OIDC_ISSUER: secureService.endpoint,
      HTTPS_PROXY: `127.0.0.1:${proxy.port}`,
      HTTP_PROXY: down.url,
    });
    expect((await failure({ endpoint: secureService.endpoint }, other)).detail).toMatch(
      /proxy .* needs a valid user name and password/,
    );
    expect((await failure({}, other)).detail).toBe(
      `The connection to the proxy at 127.0.0.1:${down.port} failed (ECONNREFUSED).`,
    );
    expect((await other.post('/sign-in/sso', { json: {} })).body.detail).toMatch(/Proxy.*407/);
  });
});

test('a proxy address that cannot be used stops start-up', async () => {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true }));
  const run = runStrata(['--port', '0', '--data', data], { HTTPS_PROXY: 'socks5://127.0.0.1' });
  expect(await run.exited).toEqual({
    code: 1,
    output: expect.stringMatching(/^strata: HTTPS_PROXY is not valid\. .*\n$/),
  });
});
