import { expect, test } from 'vitest';
import { absent, md5, whatever } from '../support/api-client';
import { standIn } from '../support/back-ends';
import { onServer, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';
import { awsLayers } from '../support/stand-ins/aws';

// The stand-in for Amazon S3 runs every other suite under manager.json.
onServer(
  standIn('aws', () => awsLayers('viewer')),
  (stage) => {
    test('viewer.json allows browsing, rewinding and reading, and no write', async () => {
      const bucket = await stage.makeBucket({ objectLock: true });
      const query = { key: 'a', versionId: await bucket.put('a', 'first', { Tagging: 'a=b' }) };
      const at = await moment();
      await bucket.put('a', 'second');
      expect((await stage.api.post('/connections/default/test')).body.ok).toBe(true);
      expect((await stage.api.get(bucket.path)).body).toMatchObject({
        versioning: 'enabled',
        objectLock: 'enabled',
      });
      expect(await stage.api.all(`${bucket.path}/objects`, { at })).toMatchObject([query]);
      expect((await stage.api.get(`${bucket.path}/object`, { query })).body.states).toEqual({
        tags: 'set',
        retention: 'unset',
        legalHold: 'unset',
      });
      expect((await stage.api.get(`${bucket.path}/content`, { query })).bytes.toString()).toBe('first');
      expect(
        await stage.api.put(`${bucket.path}/content?key=b`, { body: 'x', headers: absent }),
      ).toMatchObject(refusal(403, 'storage-denied', /s3:PutObject/));
    });
  },
);

onServer(
  standIn('aws', () => awsLayers('editor')),
  (stage) => {
    test('editor.json allows uploads, edits, moves, restores and their undo, and no hold', async () => {
      const { api } = stage;
      const jobs = jobsOf(() => api);
      const bucket = await stage.makeBucket({ objectLock: true });
      await bucket.put('a', 'first', { Tagging: 'a=b' });
      const at = await moment();
      const { id } = (
        await api.post(`${bucket.path}/uploads`, { json: { key: 'b', size: 1 }, headers: absent })
      ).body;
      const [part] = (
        await api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('x') }] } })
      ).body.parts;
      await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'x' });
      await api.post(`/uploads/${id}/complete`);
      await api.put(`${bucket.path}/content?key=a`, { body: 'second', headers: whatever });
      await api.patch(`${bucket.path}/object?key=a`, {
        json: { metadata: { c: 'd' }, tags: { e: 'f' } },
        headers: whatever,
      });
      await jobs.run(bucket, { kind: 'move', keys: ['a'], to: to(bucket, { key: 'c' }) });
      expect([await bucket.contents(), await bucket.tags('c')]).toEqual([
        { b: 'x', c: 'second' },
        { a: 'b', e: 'f' },
      ]);
      const restore = await jobs.run(bucket, { kind: 'restore', at });
      expect(await bucket.contents()).toEqual({ a: 'first' });
      await jobs.undo(restore);
      expect(await bucket.contents()).toEqual({ b: 'x', c: 'second' });
      const query = { key: 'b', versionId: (await bucket.head('b')).VersionId };
      expect(await api.put(`${bucket.path}/legal-hold`, { query, json: { on: true } })).toMatchObject(
        refusal(403, 'storage-denied', /s3:PutObjectLegalHold/),
      );
    });
  },
);
