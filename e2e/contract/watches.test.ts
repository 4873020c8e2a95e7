import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { whatever } from '../support/api-client';
import { onEachBackEnd, onLocalStore, refusal } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { scan } from '../support/scans';
import { serveOnLoopback } from '../support/storage-proxy';

async function watched(stage, contents) {
  const bucket = await stage.makeBucket();
  await bucket.fill(contents);
  await stage.api.post(`${bucket.path}/watches`, { json: { prefix: 'site/' } });
  await scan(stage.api, bucket);
  const alerts = async () => {
    await scan(stage.api, bucket);
    return (await stage.api.all('/alerts')).filter((alert) => alert.bucket === bucket.name);
  };
  return { bucket, alerts };
}

onEachBackEnd((stage) => {
  test('a burst by anyone is one alert, whose time restores the folder; new keys raise nothing', async () => {
    const good = { 'site/a': 'a', 'site/b': 'b', 'site/c': 'c', 'site/d': 'd' };
    const { bucket, alerts } = await watched(stage, { ...good, 'site2/x': 'x' });
    const first = await bucket.put('site/new', 'new');
    await bucket.fill({ 'site/new': 'newer', 'site2/x': 'changed' });
    expect(await alerts()).toEqual([]);

    await moment();
    await stage.api.put(`${bucket.path}/content?key=site/a`, { body: 'bad', headers: whatever });
    await stage.api.get(`${bucket.path}/usage`);
    await Promise.all([bucket.put('site/b', 'bad'), bucket.remove('site/c')]);
    expect(await alerts()).toMatchObject([
      { overwritten: 2, deleted: 1, vanished: 0, keys: ['site/a', 'site/b', 'site/c'] },
    ]);
    await bucket.put('site/d', 'bad');
    const [alert, ...more] = await alerts();
    expect([alert.overwritten, more]).toEqual([3, []]);
    stage.needs('versioning');
    await jobsOf(() => stage.api).run(bucket, { kind: 'restore', prefix: 'site/', at: alert.rewindTo });
    expect(await bucket.contents('site/')).toEqual({ ...good, 'site/new': 'newer' });

    await alerts();
    await stage.api.delete(`/alerts/${alert.id}`);
    await bucket.remove('site/new', first);
    expect(await alerts()).toMatchObject([
      { overwritten: 0, vanished: 1, unrecoverable: 0, keys: ['site/new'] },
    ]);
  });
});

onLocalStore((stage) => {
  test('an alert goes to the webhook, signed, and again after a failure', async () => {
    const received = [];
    const hook = await serveOnLoopback(async (request, response) => {
      received.push({ headers: request.headers, body: await text(request) });
      response.writeHead(received.length === 1 ? 503 : 204).end();
    });
    onTestFinished(async () => void (await hook.close()));
    expect(await stage.api.put('/webhook', { json: { url: 'file:///etc' } })).toMatchObject(
      refusal(400, 'invalid'),
    );
    const { secret } = (await stage.api.put('/webhook', { json: { url: `${hook.endpoint}/private-path` } }))
      .body;
    const { bucket, alerts } = await watched(stage, { 'site/a': 'a' });
    await bucket.remove('site/a');
    const [{ id, rewindTo }] = await alerts();
    await expect.poll(() => received.length, { timeout: 30_000 }).toBe(2);
    for (const { headers, body } of received) {
      const signed = `${id}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature']).toBe(
        `v1,${createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
          .update(signed)
          .digest('base64')}`,
      );
      expect(JSON.parse(body).data).toMatchObject({
        deleted: 1,
        rewindUrl: stage.strata.url + bucket.page({ prefix: 'site/', at: rewindTo }),
      });
    }
    const stored = await Promise.all(
      ['installation', 'audit'].map((table) => stage.db.selectFrom(table).selectAll().execute()),
    );
    expect(JSON.stringify([stored, (await stage.api.get('/webhook')).body])).not.toMatch(
      /private-path|whsec_/,
    );
  });
});
