import { expect, test } from 'vitest';
import { revision, whatever } from '../support/api-client';
import { standIn } from '../support/back-ends';
import { connect, proxyFor } from '../support/connections';
import { onServer, refusal } from '../support/contract';
import { staleSettings } from '../support/stand-ins/stale-settings';
import { s3Error } from '../support/storage-proxy';

const rule = (ID: string) => ({
  ID,
  Status: 'Enabled',
  Filter: { Prefix: `${ID}/` },
  Expiration: { Days: 7 },
});
const tags = (Value: string) => ({ TagSet: [{ Key: 'team', Value }] });
const warningOf = ({ headers }) => decodeURIComponent(headers.get('strata-warning') ?? '');
const waiting = /^Saved, waiting for storage to show it\./;

/** Every setting reads as its previous value while `stale` is true. */
const storage = { stale: true };

onServer(
  standIn('other', () => [
    staleSettings(() => storage.stale, ['lifecycle', 'tagging', 'publicAccessBlock', 'versioning']),
  ]),
  (stage) => {
    async function lagging(name: string, provider: string) {
      storage.stale = true;
      const bucket = await (await connect(stage, { provider })).makeBucket();
      const path = `${bucket.path}/settings/${name}`;
      return {
        bucket,
        path,
        read: async () => (await stage.api.get(path)).body,
        save: (json, headers = whatever) => stage.api.put(path, { json, headers }),
        history: () => stage.api.all(`${path}/history`),
        rules: async () =>
          (await stage.s3.getBucketLifecycleConfiguration({ Bucket: bucket.name })).Rules.map(
            ({ ID, Status }) => `${ID} ${Status}`,
          ),
      };
    }

    test('a first lifecycle rule that Amazon S3 does not show yet is live, and is reported as waiting', async () => {
      const { read, save, history, rules } = await lagging('lifecycle', 'aws');
      const first = await save({ Rules: [rule('a')] });
      expect(first).toMatchObject({ status: 200, body: { state: 'set', pending: true } });
      expect(warningOf(first)).toMatch(waiting);
      expect(await rules()).toEqual(['a Enabled']);
      expect(await read()).toEqual(first.body);
      expect(await history()).toMatchObject([{ before: null, after: first.body.value, unconfirmed: true }]);

      storage.stale = false;
      expect((await read()).pending).toBeUndefined();
      expect((await history())[0].unconfirmed).toBeUndefined();
      // This read is older than the one before it. An edit must still build on the saved rule.
      storage.stale = true;
      const { value, pending } = await read();
      expect([value.Rules.length, pending]).toEqual([1, true]);
      const second = await save({ Rules: [...value.Rules, rule('b')] }, revision(first.body.revision));
      expect([second.status, await rules()]).toEqual([200, ['a Enabled', 'b Enabled']]);
      expect(await save({ Rules: [rule('c')] }, revision(first.body.revision))).toMatchObject(
        refusal(412, 'stale'),
      );
    });

    test('on another server, a new rule stays disabled until storage shows it, and is then enabled', async () => {
      const { read, save, rules } = await lagging('lifecycle', 'other');
      const saved = await save({ Rules: [rule('a')] });
      expect(warningOf(saved)).toMatch(/^Saved, waiting.*stored as disabled/);
      await save({ Rules: [...saved.body.value.Rules, rule('b')] }, revision(saved.body.revision));
      expect(await rules()).toEqual(['a Disabled', 'b Disabled']);
      storage.stale = false;
      await expect.poll(rules, { timeout: 30_000 }).toEqual(['a Enabled', 'b Enabled']);
      await expect.poll(async () => (await read()).pending).toBeUndefined();
    });

    test('a waiting rule that storage then shows without its filter is never enabled', async () => {
      const { bucket, save, rules, history } = await lagging('lifecycle', 'other');
      await save({ Rules: [rule('a')] });
      await stage.s3.putBucketLifecycleConfiguration({
        Bucket: bucket.name,
        LifecycleConfiguration: { Rules: [{ ...rule('a'), Status: 'Disabled', Filter: {} }] },
      });
      storage.stale = false;
      await expect
        .poll(async () => (await history())[0].warning, { timeout: 30_000 })
        .toMatch(/Filter.*left disabled/);
      expect(await rules()).toEqual(['a Disabled']);
    });

    test('a removal waits too, and so does a change that only takes something away', async () => {
      const { path, read, save } = await lagging('public-access-block', 'aws');
      storage.stale = false;
      await save({ BlockPublicAcls: true, BlockPublicPolicy: true });
      storage.stale = true;
      expect(warningOf(await save({ BlockPublicAcls: true }))).toMatch(waiting);
      const removed = await stage.api.delete(path, { headers: whatever });
      expect([removed.status, warningOf(removed)]).toEqual([204, expect.stringMatching(waiting)]);
      expect(await read()).toMatchObject({ state: 'unset', pending: true });
    });

    test('someone else’s change shows at once, and the wait ends after ten minutes', async () => {
      const { bucket, read, save, history } = await lagging('tags', 'aws');
      await save(tags('ours'));
      await stage.db
        .updateTable('setting_changes')
        .set({ id: (Date.now() - 601_000).toString(16).padStart(12, '0') + '0'.repeat(12) })
        .where('bucket', '=', bucket.name)
        .execute();
      expect(await read()).toEqual({ state: 'unset', revision: expect.any(String) });
      expect(await history()).toMatchObject([{ unconfirmed: true }]);

      storage.stale = false;
      const saved = await save(tags('again'));
      await stage.s3.putBucketTagging({ Bucket: bucket.name, Tagging: tags('theirs') });
      expect((await read()).value).toEqual(tags('theirs'));
      expect(await save(tags('lost'), revision(saved.body.revision))).toMatchObject(refusal(412, 'stale'));
    });

    test('no undo is promised while Amazon S3 still shows versioning that was just suspended', async () => {
      const { bucket, save } = await lagging('versioning', 'aws');
      await bucket.put('a', 'kept');
      expect(warningOf(await save({ Status: 'Suspended' }))).toMatch(waiting);
      expect((await stage.api.get(bucket.path)).body.versioning).toBe('suspended');
      const headers = { ...whatever, 'strata-require-undo': 'true' };
      expect(await stage.api.put(`${bucket.path}/content?key=a`, { body: 'new', headers })).toMatchObject(
        refusal(412, 'stale', /could not be undone/),
      );
      expect(await bucket.text('a')).toBe('kept');
    });

    test('a save whose read-back fails is not reported as failed', async () => {
      let written = false;
      const { endpoint } = await proxyFor(stage, ({ request, response, pass }) => {
        written ||= request.method === 'PUT';
        return written && request.method === 'GET' ? s3Error(response, 500, 'InternalError') : pass();
      });
      const bucket = await (await connect(stage, { endpoint })).makeBucket();
      const saved = await stage.api.put(`${bucket.path}/settings/tags`, {
        json: tags('a'),
        headers: whatever,
      });
      expect([saved.status, warningOf(saved)]).toEqual([200, expect.stringMatching(waiting)]);
      expect((await stage.s3.getBucketTagging({ Bucket: bucket.name })).TagSet).toEqual(tags('a').TagSet);
    });

    test('a new bucket is not shown with the settings of a deleted one', async () => {
      storage.stale = false;
      const { path, makeBucket } = await connect(stage, { provider: 'aws' });
      const bucket = await makeBucket();
      await stage.api.put(`${bucket.path}/settings/tags`, { json: tags('a'), headers: whatever });
      await stage.s3.deleteBucket({ Bucket: bucket.name });
      await stage.api.post(`${path}/buckets`, { json: { name: bucket.name } });
      expect((await stage.api.get(`${bucket.path}/settings/tags`)).body.state).toBe('unset');
    });
  },
);
