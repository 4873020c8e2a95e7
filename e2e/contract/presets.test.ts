import { expect, test } from 'vitest';
import { absent } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { s3Error } from '../support/storage-proxy';
import { admin } from '../support/strata';

const [MiB, GiB] = [2 ** 20, 2 ** 30];

onLocalStore((stage) => {
  const byName = () => stage.strata.storeEndpoint.replace('127.0.0.1', 'localhost');

  test('presigned URLs follow the addressing style of the connection, or else that of its preset', async () => {
    const { path, makeBucket } = await connect(stage, { provider: 'alibaba', publicEndpoint: byName() });
    const bucket = await makeBucket();
    await bucket.put('a', 'text');
    const link = async () => {
      const json = { method: 'GET', key: 'a', expiresIn: 60 };
      const { hostname, pathname } = new URL(
        (await stage.api.post(`${bucket.path}/presign`, { json })).body.url,
      );
      return hostname + pathname;
    };
    expect(await link()).toBe(`${bucket.name}.localhost/a`);
    expect((await stage.api.patch(path, { json: { addressing: 'path' } })).body.addressing).toBe('path');
    expect(await link()).toBe(`localhost/${bucket.name}/a`);
    await stage.api.patch(path, { json: { addressing: null } });
    expect(await link()).toBe(`${bucket.name}.localhost/a`);
    expect(await stage.api.patch(path, { json: { addressing: 'virtual' } })).toMatchObject(
      refusal(400, 'invalid', /127\.0\.0\.1 is an IP address/),
    );
    await stage.api.delete(path);
  });

  test('the page may reach bucket host names only while a connection uses them', async () => {
    const { url } = stage.strata;
    const signedIn = await fetch(`${url}/api/v1/sign-in`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', origin: url },
      body: JSON.stringify(admin),
    });
    const cookie = signedIn.headers
      .getSetCookie()
      .map((line) => line.split(';')[0])
      .join('; ');
    const policy = async () =>
      (await fetch(url, { headers: { cookie } })).headers.get('content-security-policy');
    const wildcard = byName().replace('//', '//*.');
    const { path } = await connect(stage, { provider: 'minio', endpoint: byName() });
    expect(await policy()).toContain(byName());
    expect(await policy()).not.toContain(wildcard);
    await stage.api.patch(path, { json: { addressing: 'virtual' } });
    expect(await policy()).toContain(wildcard);
  });

  test('a service that refuses path-style addresses gets an error that names the setting', async () => {
    const { endpoint } = await proxyFor(stage, ({ response }) =>
      s3Error(response, 403, 'SecondLevelDomainForbidden'),
    );
    const bucket = await (await connect(stage, { endpoint })).makeBucket();
    expect(await stage.api.get(`${bucket.path}/objects`)).toMatchObject(
      refusal(502, 'storage-failed', /addressing style to virtual-hosted/),
    );
  });

  test('an upload to Scaleway fits into 1,000 parts, or is refused before it begins', async () => {
    const bucket = await (await connect(stage, { provider: 'scaleway' })).makeBucket();
    const begin = (size) =>
      stage.api.post(`${bucket.path}/uploads`, { json: { key: 'a', size }, headers: absent });
    expect(await begin(5001 * GiB)).toMatchObject(refusal(413, 'too-large', /1,000 parts.*5,000 GiB/));
    expect(await bucket.openUploads()).toEqual([]);
    expect((await begin(100 * GiB)).body.partSize).toBe(103 * MiB);
  });

  test.each([
    ['scaleway', 1000],
    ['storj', 0],
  ])('a copy of 1 TiB on %s takes %i parts', async (provider, expected) => {
    // The proxy reports the source as 1 TiB and answers the copy of each part itself.
    const ranges: string[] = [];
    const { endpoint } = await proxyFor(stage, async ({ request, response, url, forward, pass }) => {
      if (request.headers['x-amz-copy-source-range']) {
        ranges.push(request.headers['x-amz-copy-source-range']);
        return response.end(`<CopyPartResult><ETag>"${'0'.repeat(32)}"</ETag></CopyPartResult>`);
      }
      if (request.method !== 'HEAD' || !url.pathname.endsWith('/huge')) return pass();
      const reply = await forward();
      response.writeHead(reply.statusCode, { ...reply.headers, 'content-length': 1024 * GiB }).end();
    });
    const bucket = await (await connect(stage, { provider, endpoint })).makeBucket();
    await bucket.put('huge', 'text');
    await jobsOf(() => stage.api).run(bucket, {
      kind: 'copy',
      keys: ['huge'],
      to: to(bucket, { key: 'copy' }),
    });
    expect(ranges).toHaveLength(expected);
    if (expected === 0) expect(await bucket.text('copy')).toBe('text');
  });
});
