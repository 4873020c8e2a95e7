import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Database } from '@/lib/db/database';
import { apiClient, md5 } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { onEachBackEnd, refusal } from '../support/contract';
import { share } from '../support/shares';
import { scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

async function requestIn(api, bucket, upload = {}) {
  const link = await share(api, bucket, { prefix: 'inbox/', upload });
  const { visitor, path } = link;
  const begin = (name, size, more = {}) =>
    visitor.post(`${path}/uploads`, { json: { path: name, size, ...more } });
  const part = (id, body, headers = {}) =>
    visitor.put(`${path}/uploads/${id}/part`, { query: { number: 1, md5: md5(body) }, body, headers });
  const complete = (id) => visitor.post(`${path}/uploads/${id}/complete`);
  /** Gives all that the sender is told. */
  const send = async (name, body, headers?) => {
    const begun = await begin(name, body.length);
    const { id, ...told } = begun.body;
    const replies = [
      await part(id, body, headers),
      await visitor.get(`${path}/uploads/${id}`),
      await complete(id),
    ];
    return [begun.status, told, ...replies.map(({ status, bytes }) => [status, bytes.toString()])];
  };
  return { ...link, begin, part, complete, send };
}

onEachBackEnd((stage) => {
  test('a sender replaces nothing, learns of nothing, and sets no header', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    await bucket.put('inbox/taken.txt', 'theirs');
    const link = await requestIn(stage.api, bucket);
    const sly = {
      'x-amz-acl': 'public-read',
      'x-amz-meta-a': 'b',
      'content-type': 'text/html',
      'cache-control': 'public',
    };
    expect(await link.send('taken.txt', 'mine')).toEqual(await link.send('free.txt', 'mine', sly));
    expect(Object.entries(await bucket.contents())).toEqual([
      ['inbox/free.txt', 'mine'],
      [expect.stringMatching(/^inbox\/taken \(\w+\)\.txt$/), 'mine'],
      ['inbox/taken.txt', 'theirs'],
    ]);
    const { ContentType, Metadata, CacheControl } = await bucket.head('inbox/free.txt');
    expect([ContentType, Metadata, CacheControl, await bucket.isPublic('inbox/free.txt')]).toEqual([
      'text/plain',
      {},
      undefined,
      false,
    ]);
    for (const [name, more] of [
      ['../out'],
      ['/abs'],
      ['dir/'],
      ['a', { headers: {} }],
      ['a', { contentType: 'text/html' }],
    ])
      expect(await link.begin(name, 1, more)).toMatchObject(refusal(400, 'invalid'));
    const { visitor, path } = link;
    const reads = [
      visitor.get(`${path}/entries`),
      visitor.post(`${path}/view`, { json: { path: 'taken.txt' } }),
      link.download({ path: 'taken.txt' }),
    ];
    expect((await Promise.all(reads)).map(({ status }) => status)).toEqual([403, 403, 403]);

    const { id } = (await link.begin('late.txt', 4)).body;
    await link.part(id, 'mine');
    const other = await requestIn(stage.api, bucket);
    expect(await other.complete(id)).toMatchObject(refusal(404, 'not-found'));
    await bucket.put('inbox/late.txt', 'theirs');
    expect(await link.complete(id)).toMatchObject(refusal(404, 'not-found', /no such upload/));
    expect([await bucket.text('inbox/late.txt'), await bucket.openUploads()]).toEqual(['theirs', []]);
    expect((await link.now()).received).toEqual({ files: 2, bytes: 8 });
  });

  test('size, count, total and type are enforced, also on many at once', async () => {
    const bucket = await stage.makeBucket();
    const link = await requestIn(stage.api, bucket, {
      maxFiles: 3,
      maxFileBytes: 5,
      maxTotalBytes: 9,
      types: ['.pdf'],
    });
    expect(await link.begin('a.pdf.exe', 1)).toMatchObject(refusal(400, 'invalid', /\.pdf/));
    expect(await link.begin('a.pdf', 6)).toMatchObject(refusal(413, 'too-large', /5 bytes/));
    const { id } = (await link.begin('a.PDF', 5)).body;
    expect(await link.part(id, 'longer than announced')).toMatchObject(refusal(400, 'invalid'));
    expect(await link.begin('b.pdf', 5)).toMatchObject(refusal(413, 'too-large', /only 4 bytes more/));
    const rush = await Promise.all(Array.from({ length: 6 }, () => link.begin('same.pdf', 1)));
    expect(rush.map(({ status }) => status).sort()).toEqual([201, 201, 413, 413, 413, 413]);
    await link.visitor.delete(`${link.path}/uploads/${id}`);
    expect((await link.begin('b.pdf', 5)).status).toBe(201);
    expect(await bucket.openUploads()).toHaveLength(3);
    expect((await stage.api.all(`${bucket.path}/incomplete-uploads`))[0].startedBy).toBe(`share ${link.id}`);
    await stage.api.delete(`/shares/${link.id}`);
    expect(await bucket.openUploads()).toEqual([]);
  });
});

test('parts that have been abandoned for a day are freed', async ({ onTestFinished }) => {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true, force: true }));
  let strata = await startStrata({ data });
  onTestFinished(() => strata.stop());
  const bucket = await TestBucket.create(sdkFor(local.access(strata)), 'local');
  const link = await requestIn(apiClient(strata.url), bucket);
  const [{ body: abandoned }] = [await link.begin('abandoned', 1), await link.begin('running', 1)];
  await strata.stop();
  const db = new Database({ kind: 'sqlite', file: join(data, 'strata.db') });
  await db
    .updateTable('share_uploads')
    .set({ touched_at: Date.now() - 25 * 3600_000 })
    .where('upload_id', '=', abandoned.id)
    .execute();
  await db.destroy();
  strata = await startStrata({ data });
  const after = new TestBucket(sdkFor(local.access(strata)), 'local', bucket.name);
  await expect
    .poll(async () => (await after.openUploads()).map(({ Key }) => Key), { timeout: 20_000 })
    .toEqual(['inbox/running']);
});
