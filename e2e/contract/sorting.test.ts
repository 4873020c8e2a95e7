import { expect, test } from 'vitest';
import { onEachDatabase, onEachStorage, refusal } from '../support/contract';
import { moment } from '../support/jobs';
import { newUser } from '../support/people';
import { scan } from '../support/scans';
import { seedVersions } from '../support/seed-versions';

const keysOf = (entries) => entries.map(({ key }) => key);

onEachStorage((stage) => {
  test('a folder sorts the same in pages of any size, with its folders first', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('in/c.txt', '1');
    await moment();
    await bucket.fill({ 'in/a.txt': '22', 'in/b/x.txt': '', 'in/d.txt': '22', 'in/z/x.txt': '' });
    await moment(1000);
    await bucket.put('in/e.txt', '333');
    for (const limit of [2, 1000]) {
      const sorted = async (sort: string, order: string) =>
        keysOf(await stage.api.all(`${bucket.path}/objects`, { prefix: 'in/', sort, order, limit, wait: 0 }))
          .map((key) => key[3])
          .join('');
      expect(await sorted('size', 'desc')).toBe('bzeadc');
      expect(await sorted('size', 'asc')).toBe('bzcade');
      expect(await sorted('modified', 'asc')).toMatch(/^bz(cad|cda|acd)e$/);
      expect(await sorted('modified', 'desc')).toMatch(/^bze/);
      expect(await sorted('name', 'desc')).toBe('zbedca');
    }
  });

  test('a name is found by its start in either Unicode form, and only on request', async () => {
    const bucket = await stage.makeBucket();
    const [composed, decomposed] = ['menus/caf\u00e9 1.txt', 'menus/cafe\u0301 2.txt'];
    await bucket.fill({ [composed]: '', [decomposed]: '', 'menus/cafeteria.txt': '' });
    const found = async (query) => keysOf(await stage.api.all(`${bucket.path}/objects`, query)).sort();
    for (const prefix of ['menus/caf\u00e9', 'menus/cafe\u0301'])
      for (const limit of [1, 1000])
        expect(await found({ prefix, limit, anyUnicodeForm: true })).toEqual([decomposed, composed]);
    expect(await found({ prefix: 'menus/caf\u00e9' })).toEqual([composed]);
  });
});

onEachDatabase((stage) => {
  test('a large folder reports its progress, and its cursor serves only the same request', async () => {
    const bucket = await stage.makeBucket();
    seedVersions(stage.strata.data, bucket, { versions: 2500, key: "printf('team/f%04d', i)" });
    await bucket.fill({ 'team/zz-large': '22', 'team/zz-small': '1' });
    const query = { prefix: 'team/', sort: 'size', order: 'desc', limit: 3 };
    const list = (more = {}, api = stage.api) =>
      api.get(`${bucket.path}/objects`, { query: { ...query, ...more } });
    const first = (await list()).body;
    expect(keysOf(first.entries)).toEqual(['team/zz-large', 'team/zz-small', 'team/f0000']);

    const reading = (await list({ wait: 0 })).body;
    expect(reading).toMatchObject({ entries: [], sorting: { read: 1000 } });
    // A request that is sent again, as after a lost reply, must not store its rows twice.
    await list({ wait: 0, cursor: reading.cursor });
    const rest = [];
    for (let { cursor } = reading; cursor;) {
      const page = (await list({ cursor, limit: 1000 })).body;
      rest.push(...keysOf(page.entries));
      cursor = page.cursor;
    }
    expect([rest.length, new Set(rest).size, rest[0]]).toEqual([2502, 2502, 'team/zz-large']);

    const { connection, name } = bucket;
    const user = await newUser(stage.strata.url, [
      { role: 'viewer', connection, bucket: name, prefix: 'team/' },
    ]);
    const expired = refusal(410, 'gone', /expired/);
    expect(await list({ cursor: first.cursor }, user.api)).toMatchObject(expired);
    expect(await list({ cursor: first.cursor, order: 'asc' })).toMatchObject(expired);
    expect(keysOf((await list({ prefix: '' }, user.api)).body.entries)).toEqual(['team/']);
  });

  test('only a person’s ten newest sorted lists are kept', async () => {
    const bucket = await stage.makeBucket();
    await bucket.fill({ a: '1', b: '22' });
    const { api, id } = await newUser(stage.strata.url, [{ role: 'viewer', connection: bucket.connection }]);
    const list = (cursor?: string) =>
      api.get(`${bucket.path}/objects`, { query: { sort: 'size', limit: 1, cursor } });
    const cursors = [];
    for (let round = 0; round < 12; round++) cursors.push((await list()).body.cursor);
    expect(await list(cursors[0])).toMatchObject(refusal(410, 'gone'));
    expect(keysOf((await list(cursors[11])).body.entries)).toEqual(['b']);
    expect(
      await stage.db.selectFrom('sorted_lists').select('id').where('owner_id', '=', id).execute(),
    ).toHaveLength(10);
  });

  test('a search gives indexed hits first, misses no bucket that is scanned meanwhile, and sorts', async () => {
    const buckets = [await stage.makeBucket(), await stage.makeBucket(), await stage.makeBucket()];
    const [unscanned, scannedLate, scanned] = buckets.sort((a, b) => a.name.localeCompare(b.name));
    for (const [index, bucket] of buckets.entries())
      await bucket.put('Q3 Board_Report-FINAL.md', 'x'.repeat(index));
    await scan(stage.api, scanned);
    const q = ' report  board ';
    const bucketsOf = (entries) => entries.map(({ bucket }) => bucket);
    const first = (await stage.api.get('/search', { query: { q } })).body;
    expect([bucketsOf(first.entries), first.listed]).toEqual([[scanned.name], 0]);
    expect(bucketsOf(await stage.api.all('/search', { q, indexed: true }))).toEqual([scanned.name]);

    await scan(stage.api, scannedLate);
    const rest = [];
    for (let { cursor } = first; cursor;) {
      const page = (await stage.api.get('/search', { query: { q, cursor } })).body;
      rest.push(...bucketsOf(page.entries));
      cursor = page.cursor;
    }
    expect(rest).toEqual([unscanned.name, scannedLate.name]);
    const sorted = await stage.api.all('/search', { q, sort: 'size', order: 'desc', limit: 2, wait: 0 });
    expect(sorted.map(({ size }) => size)).toEqual([2, 1, 0]);
  });
});
