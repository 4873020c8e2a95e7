import { expect, test } from 'vitest';
import { md5, whatever } from '../support/api-client';
import { sendBatch } from '../support/batch';
import { connect, proxyFor } from '../support/connections';
import { onEachStorage, refusal } from '../support/contract';

const requireUndo = { 'strata-require-undo': 'true' };
const headers = { ...whatever, ...requireUndo };
const refused = refusal(412, 'stale', /could not be undone/);

onEachStorage((stage) => {
  test('a change that must stay undoable is refused once versioning is suspended', async () => {
    stage.needs('versioning');
    const { api } = stage;
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', 'first');
    const write = (sent = headers) =>
      api.put(`${bucket.path}/content?key=a`, { body: 'mine', headers: sent });
    const begin = () => api.post(`${bucket.path}/uploads`, { json: { key: 'a', size: 6 }, headers });
    expect((await write()).status).toBe(200);
    const upload = `/uploads/${(await begin()).body.id}`;
    const [part] = (
      await api.post(`${upload}/parts`, { json: { parts: [{ number: 1, md5: md5('upload') }] } })
    ).body.parts;
    await fetch(part.url, { method: 'PUT', headers: part.headers, body: Buffer.from('upload') });

    await bucket.setVersioning('Suspended');
    await bucket.put('a', 'only copy');
    const changes = [
      write,
      begin,
      () => api.post(`${upload}/complete`, { headers }),
      () => api.delete(`${bucket.path}/object?key=a`, { headers }),
      () => api.post(`${bucket.path}/restore`, { json: { key: 'a', versionId }, headers }),
      () => api.patch(`${bucket.path}/object?key=a`, { json: { metadata: { b: 'c' } }, headers }),
    ];
    for (const change of changes) expect(await change()).toMatchObject(refused);
    const replacing = { key: 'a', text: 'mine', condition: { expect: 'anything' } };
    const batch = await sendBatch(api, bucket, [
      { ...replacing, requireUndo: true },
      { key: 'new', text: 'new' },
    ]);
    expect(batch.body.results.map(({ problem }) => problem?.code)).toEqual(['stale', undefined]);
    expect((await sendBatch(api, bucket, [replacing], { headers: requireUndo })).body.results).toMatchObject([
      { problem: refused.body },
    ]);
    expect(await bucket.contents()).toEqual({ a: 'only copy', new: 'new' });

    // Tags change in place, so versioning makes no difference to them.
    expect(
      (await api.patch(`${bucket.path}/object?key=a`, { json: { tags: { b: 'c' } }, headers })).status,
    ).toBe(200);
    // The refusal kept the parts, and without the header nothing is checked.
    expect((await api.post(`${upload}/complete`)).status).toBe(200);
    expect(await bucket.text('a')).toBe('upload');
  });

  test('versioning is read just before the commit', async () => {
    stage.needs('versioning', 'unversioned buckets');
    const proxy = await proxyFor(stage);
    const bucket = await (await connect(stage, { endpoint: proxy.endpoint })).makeBucket();
    await bucket.put('a', 'first');
    proxy.trap(
      ({ request, url }) => request.method === 'HEAD' && url.pathname.endsWith('/a'),
      ({ pass }) => bucket.setVersioning('Suspended').then(pass),
    );
    expect(await stage.api.put(`${bucket.path}/content?key=a`, { body: 'mine', headers })).toMatchObject(
      refused,
    );
  });

  test('the header is refused where it cannot be honoured, or has another value', async () => {
    stage.needs('versioning');
    const { api } = stage;
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', 'first');
    const json = { method: 'PUT', key: 'a', expiresIn: 60, size: 1, md5: md5('a') };
    const replies = [
      await api.post(`${bucket.path}/presign`, { json, headers }),
      await api.delete(`${bucket.path}/object`, { query: { key: 'a', versionId }, headers }),
      await api.delete(`${bucket.path}/object?key=a`, {
        headers: { ...whatever, 'strata-require-undo': 'yes' },
      }),
    ];
    for (const reply of replies) expect(reply).toMatchObject(refusal(400, 'invalid', /Strata-Require-Undo/));
    expect(await bucket.text('a')).toBe('first');
  });
});
