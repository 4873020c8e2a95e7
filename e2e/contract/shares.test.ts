import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { encodeCursor } from '@/lib/model/cursor';
import awkward from '../support/awkward-keys.json';
import { onEachBackEnd, onLocalStore, refusal } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { keepsKey } from '../support/kept-keys';
import { newUser } from '../support/people';
import { inHours, share } from '../support/shares';
import { unzip } from '../support/zip';

const text = async (reply) => (await reply).text();
const status = async (reply) => (await reply).status;
const basic = (password) => ({
  headers: { authorization: `Basic ${Buffer.from(`:${password}`).toString('base64')}` },
});

onEachBackEnd((stage) => {
  test('a file is pinned unless it follows the latest, and is handed to a URL that lives a minute', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.put('a b+ü.txt', 'first');
    const pinned = await share(stage.api, bucket, { key: 'a b+ü.txt', expiresAt: inHours(24 * 90) });
    const following = await share(stage.api, bucket, { key: 'a b+ü.txt', followLatest: true });
    await bucket.put('a b+ü.txt', 'second');
    expect([await text(pinned.download()), await text(following.download())]).toEqual(['first', 'second']);
    const { headers } = await pinned.download({}, { redirect: 'manual' });
    expect(new URL(headers.get('location')).searchParams.get('X-Amz-Expires')).toBe('60');
    expect([headers.get('referrer-policy'), headers.get('x-robots-tag')]).toEqual([
      'no-referrer',
      expect.stringContaining('noindex'),
    ]);
    expect((await promisify(execFile)('curl', ['-fsSL', pinned.url])).stdout).toBe('first');
    expect((await pinned.now()).downloads).toBe(3);
    await bucket.remove('a b+ü.txt');
    expect([await status(pinned.download()), await status(following.download())]).toEqual([200, 404]);
  });

  test('twenty downloads at once of a link for three give exactly three', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'text');
    const link = await share(stage.api, bucket, { key: 'a', maxDownloads: 3 });
    const replies = await Promise.all(Array.from({ length: 20 }, () => link.download()));
    expect(replies.map((reply) => reply.status).sort()).toEqual([
      ...Array(3).fill(200),
      ...Array(17).fill(410),
    ]);
    expect(await link.now()).toMatchObject({ downloads: 3, state: 'used-up' });
  });

  test('previews by chat apps are free, ranges count once, and a ticket is no second download', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a.mp4', '0123456789');
    const link = await share(stage.api, bucket, { key: 'a.mp4', maxDownloads: 1 });
    const chat = { headers: { 'user-agent': 'Slackbot-LinkExpanding 1.0' }, redirect: 'manual' };
    expect((await link.download({}, chat)).headers.get('location')).toBe(link.url);
    expect((await link.download({}, { method: 'HEAD' })).headers.get('content-length')).toBe('10');
    await link.visitor.get(link.path);
    expect((await link.now()).downloads).toBe(0);

    const whole = await link.download();
    expect(await whole.text()).toBe('0123456789');
    expect(await text(fetch(whole.url, { headers: { range: 'bytes=2-4' } }))).toBe('234');
    expect(await text(link.download({}, { headers: { range: 'bytes=7-' } }))).toBe('789');
    expect([await status(fetch(whole.url)), await status(link.download())]).toEqual([410, 410]);
    expect((await link.now()).downloads).toBe(1);
    await stage.api.delete(`/shares/${link.id}`);
    expect(await status(fetch(whole.url, { headers: { range: 'bytes=2-4' } }))).toBe(410);
  });

  test('no path, cursor or version reaches outside a shared folder', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({
      'pub/a': 'a',
      'pub/in/b': 'b',
      'pub/z': 'z',
      'pub2/x': 'secret',
      secret: 'secret',
      ...(keepsKey(stage.backEnd, 'pub/a', ['pub']) && { pub: 'secret' }),
    });
    const versionId = await bucket.put('pub/a', 'secret');
    await bucket.put('pub/a', 'a');
    const link = await share(stage.api, bucket, { prefix: 'pub/' });
    const entries = (query) => link.visitor.get(`${link.path}/entries`, { query });
    expect((await link.visitor.all(`${link.path}/entries`, { limit: 1 })).map(({ path }) => path)).toEqual([
      'a',
      'in/',
      'z',
    ]);
    expect(await text(link.download({ path: 'in/b' }))).toBe('b');
    expect(Object.keys(await unzip(Buffer.from(await (await link.download()).arrayBuffer())))).toEqual([
      'a',
      'in/b',
      'z',
    ]);

    const whole = await share(stage.api, bucket, { prefix: '' });
    const cursors = [
      (await whole.visitor.get(`${whole.path}/entries`, { query: { limit: 1 } })).body.cursor,
      (await stage.api.get(`${bucket.path}/objects`, { query: { limit: 1 } })).body.cursor,
      encodeCursor({ key: 'pub2/' }),
    ];
    for (const cursor of cursors)
      expect(await entries({ cursor })).toMatchObject(refusal(400, 'invalid', /cursor/));
    const paths = [
      '../secret',
      'in/../../secret',
      '../',
      '..',
      '/secret',
      '%2e%2e/secret',
      '..%2fsecret',
      '..\\secret',
      '2/x',
      '/../pub2/',
    ];
    const asks = [
      ...paths.map((path) => ({ path })),
      { key: 'secret' },
      { prefix: '' },
      { path: 'a', versionId },
      { path: 'a', at: inHours(0) },
    ];
    for (const query of asks) {
      const replies = [
        await link.download(query),
        await fetch(link.url.replace('/s/', '/api/v1/s/') + `/entries?${new URLSearchParams(query)}`),
      ];
      for (const reply of replies) expect([400, 404], JSON.stringify(query)).toContain(reply.status);
    }
    const { url } = (await whole.visitor.post(`${whole.path}/view`, { json: { path: 'secret' } })).body;
    expect(await status(fetch(url.replace(whole.path, link.path)))).toBe(410);
    expect(await link.visitor.post(`${link.path}/uploads`, { json: { path: 'n', size: 1 } })).toMatchObject(
      refusal(403, 'forbidden'),
    );
  });

  test('a folder as it was shows and gives the past', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'f/kept': 'old', 'f/deleted': 'was here' });
    const at = await moment();
    await Promise.all([bucket.fill({ 'f/kept': 'new', 'f/later': 'later' }), bucket.remove('f/deleted')]);
    const link = await share(stage.api, bucket, { prefix: 'f/', at });
    expect((await link.visitor.all(`${link.path}/entries`)).map(({ path }) => path)).toEqual([
      'deleted',
      'kept',
    ]);
    expect([
      await text(link.download({ path: 'kept' })),
      await status(link.download({ path: 'later' })),
    ]).toEqual(['old', 404]);
    expect((await unzip(Buffer.from(await (await link.download()).arrayBuffer()))).deleted.toString()).toBe(
      'was here',
    );
  });
});

onLocalStore((stage) => {
  async function oneFile() {
    const bucket = await stage.makeBucket();
    await bucket.put('plans/merger.txt', 'confidential');
    return { bucket, key: 'plans/merger.txt' };
  }

  test('every awkward key can be shared', async () => {
    const bucket = await stage.makeBucket();
    await Promise.all(
      awkward.map(async (key) => {
        await bucket.put(key, key);
        expect(await text((await share(stage.api, bucket, { key })).download())).toBe(key);
      }),
    );
  });

  test('a closed link says why, and nothing of its content', async () => {
    const { bucket, key } = await oneFile();
    const editor = await newUser(stage.strata.url, [{ role: 'editor', connection: 'local' }]);
    const [early, expired, revoked, orphaned] = await Promise.all(
      [{ notBefore: inHours(0.5) }, {}, {}, {}].map((terms) =>
        share(editor.api, bucket, { key, note: 'confidential', ...terms }),
      ),
    );
    await stage.db
      .updateTable('shares')
      .set({ expires_at: inHours(-1) })
      .where('id', '=', expired.id)
      .execute();
    await editor.api.delete(`/shares/${revoked.id}`);
    const closed = async (link, expected) => {
      const reply = await link.visitor.get(link.path);
      expect(reply).toMatchObject(expected);
      expect(await status(link.download())).toBe(expected.status);
      expect(reply.bytes + (await text(fetch(link.url)))).not.toMatch(
        new RegExp(`merger|confidential|${bucket.name}`),
      );
    };
    await closed(early, refusal(403, 'forbidden', /not open yet/));
    await closed(expired, refusal(410, 'gone', /expired/));
    await closed(revoked, refusal(410, 'gone', /revoked/));
    expect(await editor.api.patch(`/shares/${revoked.id}`, { json: { note: 'again' } })).toMatchObject(
      refusal(409, 'conflict'),
    );
    await editor.api.patch(`/shares/${expired.id}`, { json: { expiresAt: inHours(1) } });
    expect(await status(expired.download())).toBe(200);

    await stage.api.patch(`/users/${editor.id}`, { json: { disabled: true } });
    await closed(orphaned, refusal(410, 'gone'));
    await stage.api.patch(`/users/${editor.id}`, { json: { disabled: false } });
    expect(await status(orphaned.download())).toBe(200);
    await stage.api.delete(`/grants/${editor.grantIds[0]}`);
    await closed(orphaned, refusal(410, 'gone'));
  });

  test.for(['directly', 'by a purge'])(
    'a bucket that is deleted %s takes its links along, and no others',
    async (way) => {
      const [bucket, other] = [await stage.makeBucket(), await stage.makeBucket()];
      const [gone, kept] = await Promise.all(
        [bucket, other].map((one) => share(stage.api, one, { prefix: '' })),
      );
      if (way === 'directly') await stage.api.delete(bucket.path);
      else await jobsOf(() => stage.api).run(bucket, { kind: 'purge', what: 'all', deleteBucket: true });
      await stage.s3.createBucket({ Bucket: bucket.name });
      await bucket.put('secret', 'of the next owner');
      expect((await gone.download({ path: 'secret' })).status).toBe(410);
      expect((await kept.now()).state).toBe('open');
    },
  );

  test('a password is hashed, goes by Basic or by cookie, and cannot be guessed at for long', async () => {
    const { bucket, key } = await oneFile();
    const link = await share(stage.api, bucket, { key, password: 'pass:wörd' });
    const asked = await link.download();
    expect([asked.status, asked.headers.get('www-authenticate')]).toEqual([
      401,
      expect.stringMatching(/^Basic /),
    ]);
    expect(await text(link.download({}, basic('pass:wörd')))).toBe('confidential');
    const stored = await Promise.all(
      ['shares', 'audit'].map((table) => stage.db.selectFrom(table).selectAll().execute()),
    );
    expect(JSON.stringify(stored)).not.toMatch(new RegExp(`wörd|${link.path.slice(3)}`));

    const unlocked = await link.visitor.post(`${link.path}/unlock`, { json: { password: 'pass:wörd' } });
    const headers = { cookie: unlocked.headers.getSetCookie()[0].split(';')[0] };
    expect((await link.visitor.get(link.path, { headers })).body.file).toMatchObject({
      name: 'merger.txt',
      size: 12,
    });
    await stage.api.patch(`/shares/${link.id}`, { json: { password: 'another' } });
    expect((await link.visitor.get(link.path, { headers })).status).toBe(401);
    const guesses = await Promise.all(
      Array.from({ length: 12 }, () => status(link.download({}, basic('guess')))),
    );
    expect(guesses.sort()).toEqual([...Array(10).fill(401), 429, 429]);
    const log = await stage.api.all(`/shares/${link.id}/log`);
    expect(
      log.filter(({ action, outcome }) => action === 'visit.download' && outcome === 'ok'),
    ).toMatchObject([{ key, address: '127.0.0.1' }]);
  });

  test('people see their own shares, and others’ only on the object and without the link', async () => {
    const { bucket, key } = await oneFile();
    const [one, other] = await Promise.all(
      [1, 2].map(() => newUser(stage.strata.url, [{ role: 'editor', connection: 'local' }])),
    );
    const [file, folder] = [
      await share(one.api, bucket, { key }),
      await share(other.api, bucket, { prefix: 'plans/' }),
    ];
    await share(other.api, bucket, { prefix: 'plan/' });
    expect((await one.api.all('/shares')).map(({ id }) => id)).toEqual([file.id]);
    expect((await one.api.all(`${bucket.path}/shares`, { key })).map(({ id, url }) => [id, url])).toEqual([
      [folder.id, undefined],
      [file.id, file.url],
    ]);
  });

  test('admins cap lifetimes, demand passwords and turn sharing off, for presigned links too', async () => {
    const { bucket, key } = await oneFile();
    const link = await share(stage.api, bucket, { key });
    const rule = (json) => stage.api.patch('/rules', { json });
    onTestFinished(
      async () => void (await rule({ sharing: true, sharePasswords: false, maxShareDays: null })),
    );
    const refused = async (reason) => {
      await expect(share(stage.api, bucket, { key, expiresAt: inHours(25) })).rejects.toThrow(reason);
      const forbidden = refusal(403, 'forbidden', reason);
      expect(await stage.api.patch(`/shares/${link.id}`, { json: { expiresAt: inHours(25) } })).toMatchObject(
        forbidden,
      );
      expect(
        await stage.api.post(`${bucket.path}/presign`, { json: { method: 'GET', key, expiresIn: 90_000 } }),
      ).toMatchObject(forbidden);
    };
    await rule({ maxShareDays: 1 });
    await refused(/at most 1 day/);
    await rule({ sharePasswords: true });
    await refused(/password/);
    expect(await status(link.download())).toBe(200);
    await rule({ sharing: false });
    await refused(/off/);
    expect(await status(link.download())).toBe(410);
  });
});
