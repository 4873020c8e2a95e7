import { expect, test } from 'vitest';
import { exactUtc } from '@/lib/model/objects/lock';
import { whatever } from '../support/api-client';
import { onEachBackEnd, refusal } from '../support/contract';

const inHours = (hours: number) =>
  new Date(Math.floor(Date.now() / 1000 + hours * 3600) * 1000).toISOString();

onEachBackEnd((stage) => {
  async function oldVersion(options = { objectLock: true }) {
    const bucket = await stage.makeBucket(options);
    const query = { key: 'record', versionId: await bucket.put('record', 'old') };
    await bucket.put('record', 'current');
    return {
      bucket,
      query,
      stored: () => bucket.head('record', query.versionId),
      details: async () => (await stage.api.get(`${bucket.path}/object`, { query })).body,
      retain: (json) => stage.api.put(`${bucket.path}/retention`, { query, json }),
      hold: (on) => stage.api.put(`${bucket.path}/legal-hold`, { query, json: { on } }),
      remove: (more = {}) => stage.api.delete(`${bucket.path}/object`, { query: { ...query, ...more } }),
    };
  }

  test('a hold blocks deletion, bypass or not, until it is lifted', async () => {
    const version = await oldVersion();
    expect(await version.details()).toMatchObject({
      legalHold: false,
      retention: null,
      states: { retention: 'unset' },
    });
    expect((await version.hold(true)).status).toBe(200);
    expect((await version.stored()).ObjectLockLegalHoldStatus).toBe('ON');
    expect((await version.bucket.head('record')).ObjectLockLegalHoldStatus).not.toBe('ON');
    expect(await version.remove({ bypassGovernance: true })).toMatchObject(
      refusal(403, 'locked', /legal hold/),
    );
    await version.hold(false);
    expect((await version.remove()).status).toBe(204);
    expect((await version.bucket.history('record')).versions).toHaveLength(1);
  });

  test('governance extends freely, and gives way only to a bypass', async () => {
    const version = await oldVersion();
    const [soon, later] = [inHours(1), inHours(2)];
    await version.retain({ mode: 'GOVERNANCE', until: soon });
    expect((await version.retain({ mode: 'GOVERNANCE', until: later })).status).toBe(200);
    expect(await version.retain({ mode: 'GOVERNANCE', until: soon })).toMatchObject(
      refusal(403, 'locked', /bypass/),
    );
    expect((await version.stored()).ObjectLockRetainUntilDate.toISOString()).toBe(later);
    expect(await version.remove()).toMatchObject(
      refusal(403, 'locked', new RegExp(`governance.*${exactUtc(later)}`)),
    );
    await version.retain({ mode: 'GOVERNANCE', until: soon, bypassGovernance: true });
    expect((await version.details()).retention).toEqual({ mode: 'GOVERNANCE', until: soon });
    expect((await version.remove({ bypassGovernance: true })).status).toBe(204);
    expect(await version.bucket.text('record', version.query.versionId)).toBeUndefined();
  });

  test('compliance can only be extended', async () => {
    const version = await oldVersion();
    await version.retain({ mode: 'COMPLIANCE', until: inHours(1) });
    const locked = refusal(403, 'locked', /compliance/i);
    expect(
      await version.retain({ mode: 'GOVERNANCE', until: inHours(3), bypassGovernance: true }),
    ).toMatchObject(locked);
    expect(await version.remove({ bypassGovernance: true })).toMatchObject(locked);
    const until = inHours(2);
    expect((await version.retain({ mode: 'COMPLIANCE', until })).status).toBe(200);
    expect(await version.stored()).toMatchObject({
      ObjectLockMode: 'COMPLIANCE',
      ObjectLockRetainUntilDate: new Date(until),
    });
  });

  test('only an explicit bypass clears governance, and nothing clears compliance', async () => {
    const version = await oldVersion();
    const clear = ({ bucket, query }, bypassGovernance?) =>
      stage.api.delete(`${bucket.path}/retention`, { query: { ...query, bypassGovernance } });
    await version.retain({ mode: 'GOVERNANCE', until: inHours(1) });
    expect(await clear(version)).toMatchObject(refusal(403, 'locked', /bypass/));
    const cleared = await clear(version, true);
    expect([cleared.status, cleared.headers.has('strata-warning')]).toEqual([
      204,
      ['ceph', 'seaweedfs'].includes(stage.backEnd.name),
    ]);
    await expect
      .poll(async () => (await version.remove()).status, { timeout: 10_000, interval: 250 })
      .toBe(204);

    const strict = await oldVersion();
    await strict.retain({ mode: 'COMPLIANCE', until: inHours(1) });
    expect(await clear(strict, true)).toMatchObject(refusal(403, 'locked', /only be extended/));
  });

  test('a restored version does not inherit the lock of its source', async () => {
    const version = await oldVersion();
    await version.hold(true);
    await version.retain({ mode: 'GOVERNANCE', until: inHours(1) });
    await stage.api.post(`${version.bucket.path}/restore`, { json: version.query, headers: whatever });
    expect(await version.bucket.text('record')).toBe('old');
    const head = await version.bucket.head('record');
    expect([head.ObjectLockMode, head.ObjectLockLegalHoldStatus]).toEqual([undefined, undefined]);
  });

  test('a date in the past, and a bucket without object lock, are refused by name', async () => {
    expect(await (await oldVersion()).retain({ mode: 'GOVERNANCE', until: inHours(-1) })).toMatchObject(
      refusal(400, 'invalid', /future/),
    );
    const unlocked = await oldVersion({ objectLock: false });
    expect(await unlocked.hold(true)).toMatchObject(refusal(501, 'unsupported', /no object lock/));
    expect((await unlocked.details()).states).toMatchObject({
      retention: 'unsupported',
      legalHold: 'unsupported',
    });
  });
});
