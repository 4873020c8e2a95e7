import { afterAll, beforeAll, expect, test } from 'vitest';
import { absent, apiClient, md5, revision } from '../support/api-client';
import { sendBatch } from '../support/batch';
import { onEachStorage, refusal, through } from '../support/contract';
import { presetOf } from '../support/kept-keys';
import { loseReply, s3Error, startProxy } from '../support/storage-proxy';
import { startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

onEachStorage((stage) => {
  let proxy, strata, api;

  beforeAll(async () => {
    proxy = await startProxy(() => stage.backEnd.access(stage.strata).endpoint);
    strata = await startStrata({ env: through(stage, proxy.endpoint) });
    api = apiClient(strata.url);
  });
  afterAll(() => Promise.all([strata?.stop(), proxy?.close()]));

  const isCommit = ({ request, url }) =>
    ['PUT', 'POST', 'DELETE'].includes(request.method) &&
    !url.searchParams.has('partNumber') &&
    !url.searchParams.has('uploads');

  /** Each leaves `mine` in the object, or nothing. */
  const writes = {
    save: ({ path, headers }) => api.put(`${path}/content`, { query: { key: 'a' }, body: 'mine', headers }),
    restore: ({ path, headers, versionId }) =>
      api.post(`${path}/restore`, { json: { key: 'a', versionId }, headers }),
    delete: ({ path, headers }) => api.delete(`${path}/object`, { query: { key: 'a' }, headers }),
    upload: async ({ path, headers }) => {
      const { id } = (await api.post(`${path}/uploads`, { json: { key: 'a', size: 4 }, headers })).body;
      const [part] = (
        await api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('mine') }] } })
      ).body.parts;
      await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'mine' });
      return api.post(`/uploads/${id}/complete`);
    },
  };

  const conditionOf = {
    save: 'put-replace',
    restore: 'copy-replace',
    delete: 'delete-replace',
    upload: 'complete-replace',
  };

  async function scene() {
    const bucket = await TestBucket.create(stage.s3, 'default');
    const versionId = await bucket.put('a', 'mine');
    await bucket.put('a', 'current');
    const headers = revision((await api.get(`${bucket.path}/object`, { query: { key: 'a' } })).body.revision);
    const entries = async () => Object.values(await bucket.history('a')).flat().length;
    return { bucket, path: bucket.path, versionId, headers, entries };
  }

  test.each(Object.keys(writes))(
    'an outside write in the instant before a %s is never lost silently',
    async (kind) => {
      const set = await scene();
      let theirs;
      proxy.trap(isCommit, async ({ pass }) => {
        theirs = await set.bucket.put('a', 'theirs');
        await pass();
      });
      const reply = await writes[kind](set);
      expect(await set.bucket.text('a', theirs)).toBe('theirs');
      if (presetOf(stage.backEnd).enforces.includes(conditionOf[kind])) {
        expect(reply).toMatchObject(refusal(412, 'stale'));
        expect(await set.bucket.text('a')).toBe('theirs');
      } else {
        expect(reply.status).toBeLessThan(300);
        expect(decodeURIComponent(reply.headers.get('strata-warning'))).toContain(
          `outside Strata wrote this object just before your change (version ${theirs})`,
        );
      }
    },
  );

  test.each(Object.keys(writes))('a %s whose reply is lost succeeds, once', async (kind) => {
    const set = await scene();
    proxy.trap(isCommit, loseReply);
    const reply = await writes[kind](set);
    expect([proxy.unsprung(), reply.status, reply.headers.get('strata-warning')]).toEqual([
      0,
      kind === 'delete' ? 204 : 200,
      null,
    ]);
    expect(await set.bucket.text('a')).toBe(kind === 'delete' ? undefined : 'mine');
    expect(await set.entries()).toBe(3);
  });

  test.each(Object.keys(writes))('a %s that storage turned away is sent again', async (kind) => {
    const set = await scene();
    proxy.trap(isCommit, ({ response }) => s3Error(response, 503, 'SlowDown'));
    expect((await writes[kind](set)).status).toBeLessThan(300);
    expect([proxy.unsprung(), await set.entries()]).toEqual([0, 3]);
  });

  test('a write that keeps failing says that nothing changed, with storage’s code', async () => {
    const set = await scene();
    for (let n = 0; n < 4; n++)
      proxy.trap(isCommit, ({ response }) => s3Error(response, 500, 'InternalError'));
    const reply = await api.put(`${set.path}/content`, { query: { key: 'new' }, body: 'x', headers: absent });
    expect(reply).toMatchObject(refusal(502, 'storage-failed', /Nothing was changed/));
    expect(reply.body.storage).toMatchObject({ code: 'InternalError', status: 500 });
    expect(await set.bucket.text('new')).toBeUndefined();
  });

  test('in a batch, an outside write is not lost silently and a lost reply makes no second version', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default');
    const putOf = (key) => (passage) => isCommit(passage) && passage.url.pathname.endsWith(`/${key}`);
    proxy.trap(putOf('raced'), ({ pass }) => bucket.put('raced', 'theirs').then(pass));
    proxy.trap(putOf('unheard'), loseReply);
    const [plain, raced, unheard] = (
      await sendBatch(
        api,
        bucket,
        ['plain', 'raced', 'unheard'].map((key) => ({ key, text: 'mine' })),
      )
    ).body.results;
    expect(raced).toMatchObject(
      presetOf(stage.backEnd).enforces.includes('put-create')
        ? { problem: { code: 'stale' } }
        : { warning: expect.stringMatching(/outside Strata/) },
    );
    for (const result of [plain, unheard])
      expect(result).toEqual({
        key: result.key,
        versionId: (await bucket.history(result.key)).versions.join(),
      });
  });

  test('tags that may not be read show as denied, not as empty', async () => {
    stage.needs('object tags');
    const set = await scene();
    proxy.trap(
      ({ url }) => url.searchParams.has('tagging'),
      ({ response }) => s3Error(response, 403, 'AccessDenied'),
    );
    expect((await api.get(`${set.path}/object`, { query: { key: 'a' } })).body).toMatchObject({
      tags: null,
      states: { tags: 'denied' },
    });
  });

  test('a hold that storage accepts and drops is reported', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default', { objectLock: true });
    const query = { key: 'a', versionId: await bucket.put('a', 'x') };
    proxy.trap(isCommit, ({ response }) => response.end());
    expect(await api.put(`${bucket.path}/legal-hold`, { query, json: { on: true } })).toMatchObject(
      refusal(502, 'storage-failed', /did not keep/),
    );
  });
});
