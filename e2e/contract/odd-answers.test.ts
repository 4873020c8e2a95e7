import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { md5, whatever } from '../support/api-client';
import { connect, proxyFor } from '../support/connections';
import { onLocalStore, refusal } from '../support/contract';
import { passResigned } from '../support/families';
import { jobsOf, to } from '../support/jobs';
import { scan } from '../support/scans';
import { s3Error } from '../support/storage-proxy';

// These are answers that none of the real test servers gives, so a proxy in front of the local store gives them.
onLocalStore((stage) => {
  const jobs = jobsOf(() => stage.api);

  async function behind(interceptor, options?, provider = 'local') {
    const proxy = await proxyFor(stage, interceptor);
    const bucket = await (await connect(stage, { endpoint: proxy.endpoint, provider })).makeBucket(options);
    return { proxy, bucket };
  }

  const failingReads = (names, status) => (passage) =>
    passage.request.method === 'GET' && names.some((name) => passage.url.searchParams.has(name))
      ? s3Error(passage.response, status, 'OddAnswer')
      : passage.pass();

  function passWithout(passage, header) {
    delete passage.request.headers[header];
    return passResigned(stage.s3, passage);
  }

  async function passEdited({ forward, response }, edit) {
    const reply = await forward();
    const body = Buffer.from(edit(await text(reply)));
    delete reply.headers['transfer-encoding'];
    response.writeHead(reply.statusCode, { ...reply.headers, 'content-length': body.length }).end(body);
  }

  test.each([400, 404, 500])(
    'optional reads that fail with %i show as unknown, with the code',
    async (status) => {
      const optional = ['tagging', 'acl', 'legal-hold', 'retention', 'object-lock', 'lifecycle', 'policy'];
      const { bucket } = await behind(failingReads(optional, status), { objectLock: true });
      await bucket.put('a', 'text', { Tagging: 'team=red' });
      const read = async (path) => (await stage.api.get(bucket.path + path)).body;
      const each = (value) => ({ tags: value, retention: value, legalHold: value });
      expect(await read('/object?key=a')).toMatchObject({
        tags: null,
        legalHold: null,
        states: each('unknown'),
        codes: each('OddAnswer'),
      });
      expect(await read('')).toMatchObject({ objectLock: 'unknown', codes: { objectLock: 'OddAnswer' } });
      for (const path of ['/acl?key=a', '/settings/lifecycle'])
        expect(await read(path)).toMatchObject({ state: 'unknown', code: 'OddAnswer' });
      expect((await stage.api.get(`${bucket.path}/content?key=a`)).bytes.toString()).toBe('text');
      await scan(stage.api, bucket);

      // A save would lose the tags, and a setting is replaced whole.
      const saved = await stage.api.put(`${bucket.path}/content?key=a`, { body: 'new', headers: whatever });
      expect(saved.body.detail).toMatch(/tags could not be read, so nothing was changed.*OddAnswer/);
      const removed = await stage.api.delete(`${bucket.path}/settings/lifecycle`, { headers: whatever });
      expect(removed.body.detail).toMatch(/OddAnswer, so it cannot be changed safely/);
      const held = await jobs.plan(bucket, { kind: 'legal-hold', on: true, reason: 'A case' });
      expect(await jobs.items(held)).toMatchObject([
        { state: 'skipped', reason: expect.stringMatching(/unknown.*OddAnswer/) },
      ]);
      expect((await jobs.run(bucket, { kind: 'delete' })).counts.done).toBe(1);
    },
  );

  test('the probe does not trust a condition that several simultaneous writers all pass', async () => {
    const { bucket } = await behind((passage) =>
      passage.url.pathname.endsWith('/race-put-create')
        ? passWithout(passage, 'if-none-match')
        : passage.pass(),
    );
    const { probe, reliesOn } = (await stage.api.post(`${bucket.path}/probe`)).body;
    expect(probe.findings['put-create']).toEqual({
      outcome: 'ignored',
      detail: expect.stringMatching(/6 of 6 simultaneous/),
    });
    expect([reliesOn.includes('put-create'), reliesOn.includes('put-replace')]).toEqual([false, true]);
  });

  test('after the probe finds versions listed oldest first, the history is not used', async () => {
    const oldestFirst = (xml) => {
      const entries = xml.match(/<(Version|DeleteMarker)>.*?<\/\1>/gs) ?? [];
      return xml.replace(/<(Version|DeleteMarker)>.*?<\/\1>/gs, () => entries.pop());
    };
    const { bucket } = await behind((passage) =>
      passage.url.searchParams.has('versions') ? passEdited(passage, oldestFirst) : passage.pass(),
    );
    for (const body of ['1', '2', '3']) await bucket.put('a', body);
    const { probe } = (await stage.api.post(`${bucket.path}/probe`)).body;
    expect(probe.findings['listing-order'].outcome).toBe('ignored');
    expect(await stage.api.get(`${bucket.path}/versions?key=a`)).toMatchObject(
      refusal(501, 'unsupported', /newest first/),
    );
    await expect(jobs.plan(bucket, { kind: 'purge', what: 'noncurrent', keep: 1 })).rejects.toThrow(
      /newest first/,
    );
    expect(await bucket.entryCount()).toBe(3);
  });

  async function sentUpload(bucket) {
    const { id } = (
      await stage.api.post(`${bucket.path}/uploads`, { json: { key: 'a', size: 4 }, headers: whatever })
    ).body;
    const [part] = (
      await stage.api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('mine') }] } })
    ).body.parts;
    await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'mine' });
    return () => stage.api.post(`/uploads/${id}/complete`);
  }
  const isCompletion = ({ request, url }) => request.method === 'POST' && url.searchParams.has('uploadId');

  test('an upload that ends up underneath another write says so', async () => {
    const { bucket, proxy } = await behind();
    const complete = await sentUpload(bucket);
    let theirs;
    proxy.trap(
      ({ url }) => url.searchParams.has('versions'),
      async ({ pass }) => {
        theirs = await bucket.put('a', 'theirs');
        await pass();
      },
    );
    const { versionId, warning } = (await complete()).body;
    expect(warning).toMatch(new RegExp(`not the current version.*${theirs}`));
    expect([await bucket.text('a', versionId), await bucket.text('a')]).toEqual(['mine', 'theirs']);
  });

  test('after a conflict between conditional writes, the upload has to begin again', async () => {
    const { bucket, proxy } = await behind();
    const complete = await sentUpload(bucket);
    proxy.trap(isCompletion, ({ response }) => s3Error(response, 409, 'ConditionalRequestConflict'));
    expect(await complete()).toMatchObject(refusal(410, 'gone', /Start the upload again/));
    expect([await bucket.keys(), await bucket.openUploads()]).toEqual([[], []]);
  });

  test('an object whose ETag only looks like an MD5 is copied from an unknown server', async () => {
    const flip = (value) => value.replaceAll(/[0-9a-f]{32}/g, (hex) => [...hex].reverse().join(''));
    const { bucket } = await behind(
      async (passage) => {
        const { request, response, url } = passage;
        if (url.searchParams.has('versions'))
          return passEdited(passage, (xml) => xml.replaceAll(/<ETag>.*?<\/ETag>/g, flip));
        const writeHead = response.writeHead.bind(response);
        response.writeHead = (status, headers) =>
          writeHead(status, { ...headers, ...(headers.etag && { etag: flip(headers.etag) }) });
        return request.headers['if-match'] ? passWithout(passage, 'if-match') : passage.pass();
      },
      {},
      'other',
    );
    const target = await stage.makeBucket();
    await bucket.put('a', 'text');
    await jobs.run(bucket, { kind: 'copy', to: to(target) });
    expect(await target.contents()).toEqual({ a: 'text' });
  });
});
