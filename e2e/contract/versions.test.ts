import { expect, test } from 'vitest';
import { absent, revision, whatever } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';
import { newUser } from '../support/people';
import { publicRead } from '../support/test-bucket';

onEachBackEnd((stage) => {
  const remove = (bucket, query, headers = {}) =>
    stage.api.delete(`${bucket.path}/object`, { query, headers });
  const details = (bucket, query) => stage.api.get(`${bucket.path}/object`, { query });
  const restore = (bucket, json, headers) => stage.api.post(`${bucket.path}/restore`, { json, headers });
  const undelete = (bucket, json) => stage.api.post(`${bucket.path}/undelete`, { json });

  test('a delete adds a marker, and undelete removes it by its id', async () => {
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', 'text');
    const deleted = await remove(
      bucket,
      { key: 'a' },
      revision((await details(bucket, { key: 'a' })).body.revision),
    );
    expect([deleted.status, deleted.headers.get('strata-warning')]).toEqual([204, null]);
    const { markers } = await bucket.history('a');
    expect(markers).toHaveLength(1);
    expect(await details(bucket, { key: 'a' })).toMatchObject(refusal(404, 'not-found'));
    expect(await details(bucket, { key: 'a', versionId: markers[0] })).toMatchObject(
      refusal(404, 'not-found'),
    );
    expect(await remove(bucket, { key: 'a' }, whatever)).toMatchObject(refusal(404, 'not-found'));

    expect(await undelete(bucket, { key: 'a', markerId: 'another' })).toMatchObject(refusal(412, 'stale'));
    expect(await undelete(bucket, { key: 'a', markerId: markers[0] })).toMatchObject({
      status: 200,
      body: { versionId },
    });
    expect(await bucket.history('a')).toEqual({ versions: [versionId], markers: [] });
    expect(await undelete(bucket, { key: 'a' })).toMatchObject(refusal(412, 'stale', /not deleted/));
  });

  test('undelete removes stacked markers, and only those above the newest version', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'oldest');
    const buried = await bucket.remove('a');
    await bucket.put('a', 'wanted');
    await bucket.remove('a');
    const between = await bucket.put('a', 'purged');
    await bucket.remove('a');
    await bucket.remove('a', between);
    expect((await undelete(bucket, { key: 'a' })).status).toBe(200);
    expect(await bucket.text('a')).toBe('wanted');
    expect((await bucket.history('a')).markers).toEqual([buried]);
  });

  test('restoring adds a version with the old bytes, headers, metadata and tags', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const old = await bucket.put('a%20b', 'old', {
      ContentType: 'text/csv',
      Metadata: { run: '7' },
      Tagging: 'k=v',
    });
    await bucket.put('a b', 'neighbour');
    const newer = await bucket.put('a%20b', 'newer');
    const ref = { key: 'a%20b', versionId: old };
    expect(await restore(bucket, ref, absent)).toMatchObject(refusal(412, 'stale'));
    const { body } = await restore(
      bucket,
      ref,
      revision((await details(bucket, { key: 'a%20b' })).body.revision),
    );
    expect(body).not.toHaveProperty('warning');
    expect((await bucket.history('a%20b')).versions).toEqual([body.versionId, newer, old]);
    expect(await bucket.text('a%20b')).toBe('old');
    expect(await bucket.head('a%20b')).toMatchObject({ ContentType: 'text/csv', Metadata: { run: '7' } });
    expect(await bucket.tags('a%20b')).toEqual({ k: 'v' });
    expect(await restore(bucket, { ...ref, versionId: body.versionId }, whatever)).toMatchObject(
      refusal(409, 'conflict'),
    );
  });

  test('a version and a marker go for good by their ids, and an unknown id is not a success', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const [first, second] = [await bucket.put('a', 'one'), await bucket.put('a', 'two')];
    const marker = await bucket.remove('a');
    expect((await remove(bucket, { key: 'a', versionId: second })).status).toBe(204);
    expect((await remove(bucket, { key: 'a', versionId: marker })).status).toBe(204);
    expect(await bucket.history('a')).toEqual({ versions: [first], markers: [] });
    expect(await remove(bucket, { key: 'a', versionId: second })).toMatchObject(refusal(404, 'not-found'));
  });

  test('the null version can be restored, and is deleted only with a condition', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    await bucket.put('a', 'before versioning');
    await stage.s3.putBucketVersioning({
      Bucket: bucket.name,
      VersioningConfiguration: { Status: 'Enabled' },
    });
    await bucket.put('a', 'after');
    const ref = { key: 'a', versionId: 'null' };
    expect((await restore(bucket, ref, whatever)).status).toBe(200);
    expect(await bucket.text('a')).toBe('before versioning');
    expect(await remove(bucket, ref)).toMatchObject(refusal(428, 'condition-required'));
    expect(await remove(bucket, ref, revision('another'))).toMatchObject(refusal(412, 'stale'));
    expect((await remove(bucket, ref, revision((await details(bucket, ref)).body.revision))).status).toBe(
      204,
    );
    expect((await bucket.history('a')).versions).not.toContain('null');
  });

  test('a save in a suspended bucket raises no false alarm', async () => {
    const bucket = await stage.makeBucket();
    await bucket.put('a', 'versioned');
    await stage.s3.putBucketVersioning({
      Bucket: bucket.name,
      VersioningConfiguration: { Status: 'Suspended' },
    });
    for (const body of ['first null', 'second null']) {
      const headers = revision((await details(bucket, { key: 'a' })).body.revision);
      const saved = await stage.api.put(`${bucket.path}/content`, { query: { key: 'a' }, body, headers });
      expect([saved.status, saved.body.warning, await bucket.text('a')]).toEqual([200, undefined, body]);
    }
  });

  test('a history names who wrote through Strata, and nobody for an outside write or a tag edit', async () => {
    stage.needs('versioning', 'object tags');
    const bucket = await stage.makeBucket();
    const grant = { role: 'editor', connection: bucket.connection, bucket: bucket.name };
    const { api, email } = await newUser(stage.strata.url, [grant]);
    const as = { query: { key: 'a' }, headers: whatever };
    const retag = async (client, tag) =>
      expect((await client.patch(`${bucket.path}/object`, { ...as, json: { tags: { tag } } })).status).toBe(
        200,
      );
    const versionId = await bucket.put('a', 'outside');
    await retag(api, 'one');
    await api.put(`${bucket.path}/content`, { ...as, body: 'saved' });
    await retag(stage.api, 'two');
    await api.patch(`${bucket.path}/object`, { ...as, json: { metadata: { a: '1' } } });
    await api.post(`${bucket.path}/restore`, { json: { key: 'a', versionId }, headers: whatever });
    await api.delete(`${bucket.path}/object`, as);
    await bucket.put('a', 'outside again');
    const history = await stage.api.all(`${bucket.path}/versions`, { key: 'a' });
    expect(history.map(({ writtenBy }) => writtenBy)).toEqual([
      undefined,
      email,
      email,
      email,
      email,
      undefined,
    ]);
  });

  test('an ACL changes on the version named, in place, and only from the state that was read', async () => {
    stage.needs('versioning', 'object ACLs');
    const bucket = await stage.makeBucket();
    const [old, newest] = [await bucket.put('a', 'old'), await bucket.put('a', 'new')];
    const read = async (versionId?) =>
      (await stage.api.get(`${bucket.path}/acl`, { query: { key: 'a', versionId } })).body;
    const publish = (seen, versionId?) =>
      stage.api.put(`${bucket.path}/acl`, {
        query: { key: 'a', versionId },
        json: { ...seen.value, Grants: [...seen.value.Grants, publicRead] },
        headers: revision(seen.revision),
      });
    const [seenOld, seenNewest] = [await read(old), await read()];
    expect(await publish(seenOld, old)).toMatchObject({ status: 200, body: await read(old) });
    expect([await bucket.isPublic('a', old), await bucket.isPublic('a')]).toEqual([true, false]);
    expect((await bucket.history('a')).versions).toEqual([newest, old]);
    expect(await publish(seenOld, old)).toMatchObject(refusal(412, 'stale'));
    await bucket.put('a', 'not meant to be public');
    expect(await publish(seenNewest)).toMatchObject(refusal(412, 'stale'));
    expect(await bucket.isPublic('a')).toBe(false);
  });

  test('checksums are those of the version named, and only what is archived thaws', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const versionId = await bucket.put('a', '123456789', { ChecksumAlgorithm: 'CRC32' });
    await bucket.put('a', 'newer', { ChecksumAlgorithm: 'CRC32' });
    const query = { key: 'a', versionId };
    const thaw = (key) => stage.api.post(`${bucket.path}/thaw`, { query: { key }, json: { days: 2 } });
    expect(await thaw('a')).toMatchObject(refusal(409, 'conflict', /not archived/));
    expect((await stage.api.get(`${bucket.path}/checksums`, { query })).body).toEqual(
      stage.backEnd.keepsChecksums
        ? { state: 'set', values: { CRC32: 'y/Q5Jg==' } }
        : { state: 'unset', values: {} },
    );
    // Of these servers, only the local store has an archive.
    if (stage.backEnd.name !== 'local') return;
    await bucket.put('cold', 'text', { StorageClass: 'GLACIER' });
    expect((await details(bucket, { key: 'cold' })).body.thaw).toEqual({ state: 'archived' });
    expect((await thaw('cold')).body.thaw.state).toMatch(/^thaw(ing|ed)$/);
    expect((await bucket.head('cold')).Restore).toMatch(/ongoing-request/);
  });
});
