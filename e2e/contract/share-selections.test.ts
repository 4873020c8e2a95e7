import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { onEachBackEnd } from '../support/contract';
import { moment } from '../support/jobs';
import { newUser } from '../support/people';
import { inHours, share } from '../support/shares';
import { unzip } from '../support/zip';

const files = { 'w/a.txt': 'a', 'w/a.txt.bak': 'no', 'w/d/b.txt': 'b', 'w/d/c.txt': 'c', 'w/e/f.txt': 'f' };

const listed = async (link, path = '') =>
  (await link.visitor.get(`${link.path}/entries`, { query: { path } })).body.entries.map(
    (entry) => entry.path,
  );
const zipped = async (link, query = {}) =>
  Object.keys(await unzip(Buffer.from(await (await link.download(query)).arrayBuffer()))).sort();

onEachBackEnd((stage) => {
  test('a link to a selection gives what was selected, and nothing beside it', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill(files);
    const link = await share(stage.api, bucket, {
      prefix: 'w/',
      keys: ['w/a.txt', 'w/d/b.txt'],
      folders: ['w/e/'],
    });
    await bucket.put('w/e/later.txt', 'later');
    expect([await listed(link), await listed(link, 'd/')]).toEqual([['a.txt', 'd/', 'e/'], ['d/b.txt']]);
    expect(await zipped(link, { path: 'd/' })).toEqual(['b.txt']);
    for (const path of ['a.txt.bak', 'd/c.txt']) {
      expect((await link.download({ path })).status).toBe(404);
      expect((await link.visitor.post(`${link.path}/view`, { json: { path } })).status).toBe(404);
      expect(
        (await stage.api.get(`${bucket.path}/shares`, { query: { key: `w/${path}` } })).body.entries,
      ).toEqual([]);
    }
    await bucket.remove('w/a.txt');
    expect(await zipped(link)).toEqual(['d/b.txt', 'e/f.txt', 'e/later.txt']);

    const except = { keys: ['w/a.txt.bak'], folders: ['w/d/'] };
    const rest = await share(stage.api, bucket, { prefix: 'w/', except });
    expect([await listed(rest), await listed(rest, 'd/')]).toEqual([['e/'], []]);
    expect(await zipped(rest)).toEqual(['e/f.txt', 'e/later.txt']);
    expect((await rest.download({ path: 'd/b.txt' })).status).toBe(404);
  });

  test('a selection can be shared as it was', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill(files);
    const link = await share(stage.api, bucket, {
      prefix: 'w/',
      keys: ['w/a.txt', 'w/d/c.txt'],
      at: await moment(),
    });
    await bucket.remove('w/d/c.txt');
    expect([await listed(link, 'd/'), await zipped(link)]).toEqual([['d/c.txt'], ['a.txt', 'd/c.txt']]);
    expect((await link.now()).missingFiles).toBe(0);
  });

  test('a selection needs the right to share each of its items', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill(files);
    const place = { connection: bucket.connection, bucket: bucket.name };
    const user = await newUser(stage.strata.url, [{ ...place, role: 'editor', prefix: 'w/d/' }]);
    const statusOf = async (more) =>
      (await user.api.post('/shares', { json: { ...place, expiresAt: inHours(1), prefix: 'w/', ...more } }))
        .status;
    expect(await statusOf({ keys: ['w/d/b.txt', 'w/a.txt'] })).toBe(403);
    expect(await statusOf({ except: { keys: ['w/a.txt'] } })).toBe(403);
    expect(await statusOf({ prefix: 'w/d/', keys: ['w/a.txt'] })).toBe(400);
    const own = await share(user.api, bucket, { prefix: 'w/', keys: ['w/d/b.txt', 'w/d/c.txt'] });
    expect((await own.visitor.get(own.path)).body).toMatchObject({
      sharedBy: 'Test user',
      isSelection: true,
    });

    await share(stage.api, bucket, { prefix: 'w/', keys: ['w/a.txt', 'w/d/b.txt'] });
    const seen = await user.api.get(`${bucket.path}/shares`, { query: { key: 'w/d/b.txt' } });
    expect(seen.body.entries.map(({ selection }) => selection)).toEqual([
      {},
      { keys: ['w/d/b.txt', 'w/d/c.txt'] },
    ]);
  });

  test('a ZIP that always fails is given back only five times', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('w/cut.log', gzipSync('some lines').subarray(0, 15), { ContentEncoding: 'gzip' });
    const link = await share(stage.api, bucket, { prefix: 'w/', maxDownloads: 1 });
    const failures = async () =>
      (await stage.api.all(`/shares/${link.id}/log`)).filter(({ outcome }) => outcome === 'failed');
    for (let tries = 1; tries <= 6; tries++) {
      await expect(link.download().then((reply) => reply.arrayBuffer())).rejects.toThrow();
      await expect.poll(failures).toHaveLength(tries);
      expect((await link.now()).downloads).toBe(tries === 6 ? 1 : 0);
    }
  });

  test('an abandoned upload gives way to a new one, and an active one does not', async () => {
    const bucket = await stage.makeBucket();
    const link = await share(stage.api, bucket, { prefix: 'in/', upload: { maxFiles: 1 } });
    const begin = (path, more = {}) =>
      link.visitor.post(`${link.path}/uploads`, { json: { path, size: 4, ...more } });
    const first = await begin('first.txt');
    expect([(await begin('second.txt')).status, (await begin('second.txt', { wait: true })).status]).toEqual([
      413, 503,
    ]);
    await stage.db
      .updateTable('share_uploads')
      .set({ touched_at: Date.now() - 31_000 })
      .where('upload_id', '=', first.body.id)
      .execute();
    expect((await begin('second.txt')).status).toBe(201);
    expect((await bucket.openUploads()).map(({ Key }) => Key)).toEqual(['in/second.txt']);
  });
});
