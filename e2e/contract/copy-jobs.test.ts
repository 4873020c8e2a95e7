import { randomBytes } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { md5 } from '../support/api-client';
import { onEachStorage, refusal } from '../support/contract';
import { jobsOf, notesOf, to } from '../support/jobs';
import { startProxy } from '../support/storage-proxy';
import { TestBucket } from '../support/test-bucket';

onEachStorage((stage) => {
  const jobs = jobsOf(() => stage.api);
  const connect = (id, endpoint) =>
    stage.api.post('/connections', {
      json: {
        id,
        region: 'us-east-1',
        ...stage.backEnd.access(stage.strata),
        endpoint,
        provider: stage.backEnd.name,
      },
    });
  let proxy;

  // The same storage by another address.
  beforeAll(async () => {
    proxy = await startProxy(() => stage.backEnd.access(stage.strata).endpoint);
    expect((await connect('second', proxy.endpoint)).status).toBe(201);
    return proxy.close;
  });

  test.each([
    ['skip', { 'b/x.txt': 'theirs', 'b/x (2).txt': 'two' }],
    ['replace', { 'b/x.txt': 'mine', 'b/x (2).txt': 'two' }],
    ['keep-both', { 'b/x.txt': 'theirs', 'b/x (2).txt': 'two', 'b/x (3).txt': 'mine' }],
  ])('a copy with onConflict %s does that, and undoes', async (onConflict, expected) => {
    const bucket = await stage.makeBucket();
    const before = { 'a/x.txt': 'mine', 'a/x (2).txt': 'two', 'b/x.txt': 'theirs' };
    await bucket.fill(before);
    const job = await jobs.run(bucket, {
      kind: 'copy',
      prefix: 'a/',
      to: to(bucket, { prefix: 'b/' }),
      onConflict,
    });
    expect(await bucket.contents('b/')).toEqual(expected);
    if (onConflict === 'replace') stage.needs('versioning');
    await jobs.undo(job);
    expect(await bucket.contents()).toEqual(before);
  });

  test.each([{ versioning: true }, { versioning: false }])(
    'a move takes only what is as planned, and moves back, with %j',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      await bucket.fill({
        'p/dir/a': 'a',
        'p/dir/raced': 'x',
        'p/dir/taken': 'x',
        'p/file': 'f',
        'p/file2': 'x',
      });
      const job = await jobs.plan(bucket, {
        kind: 'move',
        keys: ['p/file'],
        folders: ['p/dir/'],
        to: to(bucket, { prefix: 'q/' }),
      });
      expect({ ...job, notes: notesOf(job) }).toMatchObject({
        irreversible: null,
        notes: [expect.stringMatching(/Older versions are not included/)],
      });
      await bucket.fill({ 'p/dir/raced': 'theirs', 'q/dir/taken': 'theirs' });
      const before = await bucket.contents();
      await jobs.finish(job);
      expect(await bucket.contents()).toEqual({
        'q/dir/a': 'a',
        'q/file': 'f',
        'p/dir/raced': 'theirs',
        'p/dir/taken': 'x',
        'q/dir/taken': 'theirs',
        'p/file2': 'x',
      });
      await jobs.undo(job);
      expect(await bucket.contents()).toEqual(before);
      await jobs.run(bucket, { kind: 'move', keys: ['p/file'], to: to(bucket, { key: 'renamed' }) });
      expect([await bucket.text('p/file'), await bucket.text('renamed')]).toEqual([undefined, 'f']);
    },
  );

  test('a folder cannot move into or onto itself, also not through a second connection', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    await bucket.fill({ 'a/b/x': 'outer', 'a/b/b/x': 'inner' });
    for (const connection of [bucket.connection, 'second']) {
      const move = (prefix) =>
        jobs.create(bucket, {
          kind: 'move',
          prefix: 'a/',
          to: { connection, bucket: bucket.name, prefix },
          onConflict: 'replace',
        });
      expect(await move('a/')).toMatchObject(refusal(400, 'invalid', /onto itself/));
      expect(await move('a/deeper/')).toMatchObject(refusal(400, 'invalid', /into itself/));
    }
    await jobs.run(bucket, {
      kind: 'move',
      prefix: 'a/b/',
      to: to(bucket, { prefix: 'a/' }),
      onConflict: 'replace',
    });
    expect([await bucket.contents(), await bucket.openUploads()]).toEqual([
      { 'a/x': 'outer', 'a/b/b/x': 'inner' },
      [],
    ]);
  });

  test('a move across connections streams the bytes with their headers, metadata and tags', async () => {
    const [bucket, other] = [await stage.makeBucket(), await TestBucket.create(stage.s3, 'second')];
    const [bytes, attributes] = [
      randomBytes(17 << 20),
      { ContentType: 'image/x-raw', Metadata: { run: '1' } },
    ];
    await bucket.put('large', bytes, { ...attributes, Tagging: 'k=v' });
    expect((await jobs.run(bucket, { kind: 'move', to: to(other) })).counts.done).toBe(1);
    expect([
      md5(await other.bytes('large')),
      await other.head('large'),
      await other.tags('large'),
    ]).toMatchObject([md5(bytes), attributes, { k: 'v' }]);
    expect(await bucket.keys()).toEqual([]);
  });

  test('a source stays when its bytes arrive damaged, or it is written while its copy is made', async () => {
    const [bucket, other] = [
      await TestBucket.create(stage.s3, 'second', { versioning: false }),
      await stage.makeBucket(),
    ];
    await bucket.fill({ damaged: 'right', raced: 'first' });
    const readOf =
      (key) =>
      ({ request, url }) =>
        request.method === 'GET' && url.pathname.endsWith(`/${key}`) && !url.searchParams.has('tagging');
    // Each read is damaged differently, because two reads that agree are trusted where ETags may not be MD5s.
    for (let n = 0; n < 10; n++)
      proxy.trap(readOf('damaged'), async ({ forward, response }) =>
        response.writeHead(200, (await forward()).resume().headers).end(`bad ${n}`),
      );
    proxy.trap(readOf('raced'), async ({ forward, response }) => {
      const reply = await forward();
      await bucket.put('raced', 'second');
      reply.pipe(response.writeHead(200, reply.headers));
    });
    expect(await jobs.rows(await jobs.run(bucket, { kind: 'move', to: to(other) }))).toEqual([
      'damaged move failed',
      'raced move skipped',
    ]);
    expect([await bucket.contents(), await other.contents()]).toEqual([
      { damaged: 'right', raced: 'second' },
      { raced: 'first' },
    ]);
  });
});
