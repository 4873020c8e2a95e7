import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { absent, md5 } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, refusal } from '../support/contract';
import { passResigned } from '../support/families';
import { behindPrivateCa } from '../support/private-ca';
import { s3Error, serveOnLoopback } from '../support/storage-proxy';
import { storeKeys } from '../support/strata';

const environmentKeys = {
  AWS_ACCESS_KEY_ID: storeKeys.accessKeyId,
  AWS_SECRET_ACCESS_KEY: storeKeys.secretAccessKey,
};
const noKeys = { accessKeyId: undefined, secretAccessKey: undefined };
const inMinutes = (minutes) => new Date(Math.floor(Date.now() / 1000 + minutes * 60) * 1000).toISOString();

async function serve(listener) {
  const server = await serveOnLoopback(listener);
  onTestFinished(server.close);
  return server.endpoint;
}

/** Issues the local store's keys, as a session that ends at `until`, to whoever asks for the one role that it knows. */
async function startSts(until) {
  const calls = [];
  const stsEndpoint = await serve(async (request, response) => {
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    calls.push({ ...form, by: /Credential=(\w+)/.exec(request.headers.authorization)[1] });
    response.writeHead(form.RoleArn === 'reader' ? 200 : 403, { 'content-type': 'text/xml' });
    response.end(
      form.RoleArn === 'reader'
        ? `<AssumeRoleResponse><AssumeRoleResult><Credentials><AccessKeyId>${storeKeys.accessKeyId}</AccessKeyId><SecretAccessKey>${storeKeys.secretAccessKey}</SecretAccessKey><SessionToken>session-${calls.length}</SessionToken><Expiration>${until}</Expiration></Credentials></AssumeRoleResult></AssumeRoleResponse>`
        : '<ErrorResponse><Error><Code>AccessDenied</Code><Message>quoted-token</Message></Error></ErrorResponse>',
    );
  });
  return { stsEndpoint, calls };
}

onLocalStore((stage) => {
  const tryOut = async (settings) =>
    (
      await stage.api.post('/connection-test', {
        json: { id: 'draft', ...stage.backEnd.access(stage.strata), ...settings },
      })
    ).body;

  async function expectFailure(settings, step, reason) {
    const { ok, failed, steps } = await tryOut(settings);
    const at = steps.findIndex(({ state }) => state === 'failed');
    expect([ok, failed, steps[at]]).toMatchObject([
      false,
      step,
      { step, detail: expect.stringMatching(reason) },
    ]);
    expect(steps.slice(at + 1).filter(({ state }) => state !== 'skipped')).toEqual([]);
    return steps[at].detail;
  }

  /** The local store has no sessions, so this demands a token and takes it off. */
  async function demandingTokens() {
    const proxy = await proxyFor(stage, (passage) => {
      const { headers } = passage.request;
      if (headers.authorization && !headers['x-amz-security-token'])
        return s3Error(passage.response, 403, 'InvalidAccessKeyId');
      delete headers['x-amz-security-token'];
      return passResigned(stage.s3, passage);
    });
    return proxy.endpoint;
  }

  async function twoDayLink(settings, json = { method: 'GET' }) {
    const bucket = await (
      await connect(stage, { endpoint: await demandingTokens(), ...settings })
    ).makeBucket();
    await bucket.put('a', 'linked');
    const reply = await stage.api.post(`${bucket.path}/presign`, {
      json: { key: 'a', expiresIn: 2 * 86_400, ...json },
      headers: absent,
    });
    return {
      ...reply.body,
      query: new URL(reply.body.url).searchParams,
      warning: decodeURIComponent(reply.headers.get('strata-warning')),
    };
  }

  describe('the test names the step that fails', () => {
    test('connect', async () => {
      const gone = await serveOnLoopback(() => undefined);
      await gone.close();
      await expectFailure({ endpoint: gone.endpoint }, 'connect', /Nothing answers/);
      const endpoint = await serve((_, response) =>
        response.writeHead(200, { 'content-type': 'text/html' }).end('<html></html>'),
      );
      await expectFailure({ endpoint }, 'connect', /not as S3 does/);
    });

    test('TLS, until the private CA is given', async () => {
      await expectFailure(
        { endpoint: stage.strata.storeEndpoint.replace('http:', 'https:') },
        'tls',
        /plain HTTP/,
      );
      const { endpoint, authority, close } = await behindPrivateCa(stage.strata.storeEndpoint);
      onTestFinished(close);
      const { path } = await connect(stage, { endpoint, caCertificate: authority.cert });
      expect((await stage.api.get(`${path}/buckets`)).status).toBe(200);
      expect((await stage.api.post(`${path}/test`)).body.steps.map(({ state }) => state)).toEqual(
        Array(6).fill('passed'),
      );
      await expectFailure({ endpoint }, 'tls', /not trusted/);
      expect(
        await stage.api.patch(path, { json: { caCertificate: authority.key + authority.cert } }),
      ).toMatchObject(refusal(400, 'invalid', /private key/));
    });

    test('an outage is not blamed on the keys', async () => {
      const endpoint = await serve((_, response) => s3Error(response, 503, 'ServiceUnavailable'));
      await expectFailure({ endpoint }, 'connect', /unavailable.*keys could not be checked/);
    });

    test('a bucket in the endpoint’s path', async () => {
      const { name } = await stage.makeBucket();
      const { storeEndpoint } = stage.strata;
      for (const more of [{}, { buckets: [name] }]) {
        const settings = { endpoint: `${storeEndpoint}/${name}/`, ...more };
        await expectFailure(settings, 'connect', new RegExp(`includes the bucket name “${name}”`));
        expect((await tryOut(settings)).suggestedEndpoint).toBe(storeEndpoint);
      }
    });

    test('a bucket in the endpoint’s host name', async () => {
      const listing = '<ListBucketResult><Name>reports</Name></ListBucketResult>';
      const { port } = new URL(await serve((_, response) => response.end(listing)));
      expect(await tryOut({ endpoint: `http://reports.localhost:${port}` })).toMatchObject({
        failed: 'connect',
        suggestedEndpoint: `http://localhost:${port}`,
      });
    });

    test('the public endpoint', async () => {
      const website = await serve((_, response) =>
        response.writeHead(200, { 'content-type': 'text/html' }).end('<html></html>'),
      );
      await expectFailure({ publicEndpoint: website }, 'public-endpoint', /not as S3 does/);
      const changingHost = await proxyFor(stage, ({ request, pass }) => {
        request.headers.host = new URL(stage.strata.storeEndpoint).host;
        return pass();
      });
      await expectFailure({ publicEndpoint: changingHost.endpoint }, 'public-endpoint', /Host header/);
      const { steps } = await tryOut({ publicEndpoint: (await proxyFor(stage)).endpoint });
      expect(steps.at(-1)).toMatchObject({ step: 'public-endpoint', state: 'passed' });
    });

    test('clock', async () => {
      const endpoint = await serve((_, response) =>
        s3Error(response, 403, 'AccessDenied', { date: new Date(inMinutes(-60)).toUTCString() }),
      );
      await expectFailure({ endpoint }, 'clock', /60 minutes ahead/);
    });

    test('keys', async () => {
      await expectFailure({ accessKeyId: 'UNKNOWN' }, 'keys', /access key/);
      await expectFailure({ secretAccessKey: 'wrong' }, 'keys', /secret key is wrong/);
      await expectFailure({ sessionToken: 'old', keysExpireAt: inMinutes(-1) }, 'keys', /expired/);
    });
  });

  test('keys that may not list fail on permission, and open what the connection names', async () => {
    const [whole, part] = [await stage.makeBucket(), await stage.makeBucket()];
    for (const key of ['teams/a/x', 'teams/ab/y', 'top']) await part.put(key, key);
    const { endpoint } = await proxyFor(stage, ({ url, response, pass }) =>
      url.pathname.includes(whole.name) || url.searchParams.get('prefix')?.startsWith('teams/a/')
        ? pass()
        : s3Error(response, 403, 'AccessDenied'),
    );
    await expectFailure({ endpoint }, 'permission', /name the buckets/);
    await expectFailure(
      { endpoint, buckets: [whole.name, part.name] },
      'permission',
      new RegExp(`${part.name}/ cannot be listed`),
    );

    const { path } = await connect(stage, { endpoint, buckets: [whole.name, `${part.name}/teams/a/`] });
    expect((await stage.api.post(`${path}/test`)).body.ok).toBe(true);
    expect((await stage.api.all(`${path}/buckets`, { limit: 1 })).map(({ name }) => name)).toEqual(
      [whole.name, part.name].sort(),
    );
    const objects = `${path}/buckets/${part.name}/objects`;
    const keys = async (prefix) => (await stage.api.all(objects, { prefix })).map(({ key }) => key);
    expect([await keys(''), await keys('teams/'), await keys('teams/a'), await keys('teams/a/')]).toEqual([
      ['teams/'],
      ['teams/a/'],
      ['teams/a/'],
      ['teams/a/x'],
    ]);
    expect(await stage.api.get(objects, { query: { prefix: 'teams/ab/' } })).toMatchObject(
      refusal(403, 'storage-denied'),
    );
  });

  test('a link made with temporary keys ends when they do, or says that it may', async () => {
    const keysExpireAt = inMinutes(60);
    for (const json of [{ method: 'GET' }, { method: 'PUT', key: 'b', size: 1, md5: md5('b') }]) {
      const link = await twoDayLink({ provider: 'local', sessionToken: 'token', keysExpireAt }, json);
      expect([link.expiresAt, link.query.get('X-Amz-Security-Token')]).toEqual([keysExpireAt, 'token']);
      expect(Number(link.query.get('X-Amz-Expires'))).toBeLessThanOrEqual(3600);
    }
    expect((await twoDayLink({ sessionToken: 'token' })).warning).toMatch(/may end sooner/);
  });

  test('a role is assumed once, and its session ends the link', async () => {
    const until = inMinutes(60);
    const { stsEndpoint, calls } = await startSts(until);
    const link = await twoDayLink({
      accessKeyId: 'SOURCE',
      secretAccessKey: 'useless-at-storage',
      role: { arn: 'reader', externalId: 'ours', stsEndpoint },
    });
    expect([link.expiresAt, link.query.get('X-Amz-Security-Token')]).toEqual([until, 'session-1']);
    expect(calls).toMatchObject([{ Action: 'AssumeRole', ExternalId: 'ours', by: 'SOURCE' }]);
    expect(
      await expectFailure(
        { role: { arn: 'writer', stsEndpoint } },
        'keys',
        /writer could not be assumed.*AccessDenied/,
      ),
    ).not.toContain('quoted-token');
  });

  test('a session near its end is renewed, from the server’s own credentials', async () => {
    const { stsEndpoint, calls } = await startSts(inMinutes(2));
    const { path } = await connect(stage, {
      ...noKeys,
      endpoint: await demandingTokens(),
      credentials: 'ambient',
      role: { arn: 'reader', stsEndpoint },
    });
    await stage.api.all(`${path}/buckets`);
    const before = calls.length;
    await stage.api.all(`${path}/buckets`);
    expect(calls.length).toBeGreaterThan(before);
    expect(calls[0].by).toBe(environmentKeys.AWS_ACCESS_KEY_ID);
  });

  test('the server’s own credentials are used only when chosen', async () => {
    const { path } = await connect(stage, { accessKeyId: 'UNKNOWN' });
    expect((await stage.api.get(`${path}/buckets`)).status).toBe(403);
    await stage.api.patch(path, { json: { credentials: 'ambient' } });
    expect((await stage.api.get(`${path}/buckets`)).status).toBe(200);
    expect(await stage.api.patch(path, { json: { credentials: 'keys' } })).toMatchObject(
      refusal(400, 'invalid', /missing/),
    );
  });
}, environmentKeys);
