import { expect, test } from 'vitest';
import { absent, revision, whatever } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';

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
});
