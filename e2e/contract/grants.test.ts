import { expect, test } from 'vitest';
import { absent, md5 } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';
import { presetOf } from '../support/kept-keys';
import { newToken, newUser } from '../support/people';

onEachBackEnd((stage) => {
  const { connection } = stage.backEnd;
  const forbidden = refusal(403, 'forbidden');

  async function scene(role, prefix = 'team-a/') {
    const bucket = await stage.makeBucket();
    for (const key of ['top', 'b', 'team-a/x', 'team-ab/x', 'org/team-a/x', 'org/team-b/x', 'org/plan'])
      await bucket.put(key, key);
    const grant = { role, connection, bucket: bucket.name, prefix };
    const user = await newUser(stage.strata.url, [grant]);
    const read = (key, api = user.api) => api.get(`${bucket.path}/content`, { query: { key } });
    const write = (key, api = user.api) =>
      api.put(`${bucket.path}/content`, { query: { key }, body: 'x', headers: absent });
    return { bucket, grant, user, read, write };
  }

  test('a grant on team-a/ opens neither team-ab/ nor team-a/../b', async () => {
    const { bucket, read, write } = await scene('editor');
    expect((await read('team-a/x')).bytes.toString()).toBe('team-a/x');
    const before = await bucket.keys();
    for (const key of ['team-ab/x', 'team-a/../b', 'team-a', 'top']) {
      expect(await read(key)).toMatchObject(forbidden);
      expect(await write(`${key}2`)).toMatchObject(forbidden);
    }
    expect(await bucket.keys()).toEqual(before);
  });

  test('its holder walks down to the prefix and sees no other name on the way', async () => {
    const { bucket, user } = await scene('viewer', 'org/team-a/');
    await stage.makeBucket();
    expect(await user.api.all('/connections')).toEqual([
      expect.not.objectContaining({ endpoint: expect.anything() }),
    ]);
    expect(await user.api.all(`/connections/${connection}/buckets`)).toEqual([{ name: bucket.name }]);
    for (const deleted of stage.has('versioning') ? [false, true] : [false]) {
      const keysIn = async (prefix) =>
        (await user.api.all(`${bucket.path}/objects`, { prefix, deleted })).map(({ key }) => key);
      expect(await keysIn('')).toEqual(['org/']);
      expect(await keysIn('org/')).toEqual(['org/team-a/']);
      expect(await keysIn('org/team')).toEqual(['org/team-a/']);
      expect(await keysIn('org/team-a/')).toEqual(['org/team-a/x']);
    }
    expect(await user.api.get(`${bucket.path}/objects`, { query: { prefix: 'org/team-b/' } })).toMatchObject(
      forbidden,
    );
  });

  test('a cursor from elsewhere shows nothing outside the prefix', async () => {
    const { bucket, user } = await scene('viewer');
    for (const deleted of [false, true]) {
      const { cursor } = (await stage.api.get(`${bucket.path}/objects`, { query: { limit: 1, deleted } }))
        .body;
      const { body } = await user.api.get(`${bucket.path}/objects`, {
        query: { prefix: 'team-a/', cursor, deleted },
      });
      expect((body.entries ?? []).filter(({ key }) => !key.startsWith('team-a/'))).toEqual([]);
    }
  });

  test('removing a grant takes effect at once: for its holder, their token, their link and their upload', async () => {
    const { bucket, grant, user, read } = await scene('editor');
    const token = await newToken(stage.strata.url, [grant], user.api);
    const { id } = (
      await user.api.post(`${bucket.path}/uploads`, { json: { key: 'team-a/new', size: 1 }, headers: absent })
    ).body;
    const [part] = (
      await user.api.post(`/uploads/${id}/parts`, {
        json: { parts: [{ number: 1, md5: md5('x') }], relay: true },
      })
    ).body.parts;
    const sendPart = async () => (await fetch(part.url, { method: 'PUT', body: 'x' })).status;
    expect([(await read('team-a/x', token.api)).status, await sendPart()]).toEqual([200, 200]);

    await stage.api.delete(`/grants/${user.grantIds[0]}`);
    expect(await read('team-a/x')).toMatchObject(forbidden);
    expect(await read('team-a/x', token.api)).toMatchObject(forbidden);
    expect(await sendPart()).toBe(403);
    expect(await user.api.post(`/uploads/${id}/complete`)).toMatchObject(forbidden);
    expect(await bucket.text('team-a/new')).toBeUndefined();
  });

  test('a group’s grant is its members’ for as long as they are members', async () => {
    const { grant, user, write } = await scene('viewer');
    const group = (await stage.api.post('/groups', { json: { name: `writers of ${user.id}` } })).body;
    await stage.api.post('/grants', { json: { ...grant, role: 'editor', groupId: group.id } });
    expect(await write('team-a/one')).toMatchObject(refusal(403, 'forbidden', /editor role/));
    await stage.api.put(`/groups/${group.id}/members/${user.id}`);
    expect((await write('team-a/one')).status).toBe(200);
    expect(await stage.api.all('/users', { groupId: group.id })).toMatchObject([
      { id: user.id, groups: [{ id: group.id, source: 'admin' }] },
    ]);
    expect(await stage.api.all('/groups', { limit: 1 })).toContainEqual({ ...group, members: 1 });
    await stage.api.delete(`/groups/${group.id}/members/${user.id}`);
    expect(await write('team-a/two')).toMatchObject(forbidden);
  });

  test('only an admin gets a write URL at a server that honours unsigned headers', async () => {
    const { bucket, grant } = await scene('manager');
    const { api } = await newToken(stage.strata.url, [grant]);
    const { id } = (
      await api.post(`${bucket.path}/uploads`, { json: { key: 'team-a/new', size: 1 }, headers: absent })
    ).body;
    const [{ url }] = (
      await api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('x') }] } })
    ).body.parts;
    expect(new URL(url).origin).toBe(
      presetOf(stage.backEnd).refusesUnsignedHeaders
        ? stage.backEnd.access(stage.strata).endpoint
        : stage.strata.url,
    );
  });

  test.each([
    [{ prefix: 'team-a' }, /End the prefix with a slash/],
    [{ prefix: '' }, /End the prefix with a slash/],
    [{ prefix: 'a/../' }, /segment/],
    [{ prefx: 'team-a/' }, /prefx/],
    [{ bucket: undefined, prefix: 'team-a/' }, /Choose the bucket/],
    [{ role: 'admin' }, /role/],
  ])('a grant with %j is refused', async (change, reason) => {
    const grant = { role: 'viewer', connection, bucket: 'any', ...change };
    expect(await stage.api.post('/tokens', { json: { name: 't', grants: [grant] } })).toMatchObject(
      refusal(400, 'invalid', reason),
    );
    expect(await stage.api.post('/grants', { json: { userId: 'any', ...grant } })).toMatchObject(
      refusal(400, 'invalid', reason),
    );
  });
});
