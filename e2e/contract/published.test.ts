import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { lostFrom } from '../releases/api-surface';
import { absent, md5, whatever } from '../support/api-client';
import { ceph, sdkFor } from '../support/back-ends';
import { connect } from '../support/connections';
import { onLocalStore } from '../support/contract';
import { jobsOf, moment } from '../support/jobs';
import { newToken } from '../support/people';
import { inHours } from '../support/shares';
import { TestBucket } from '../support/test-bucket';

const read = (file: string) => readFileSync(join(import.meta.dirname, '../..', file), 'utf8');

// The second user of scripts/ceph-s3, who has no right to the first one's buckets.
const altKeys = {
  accessKeyId: 'TESTALTACCESSKEY0000',
  secretAccessKey: 'test-alt-secret-not-for-real-use-0000000',
};
const unknownToCeph = /OwnershipControls|EncryptionConfiguration/;

function asBucketPolicy(role: string, bucket: string) {
  const policy = JSON.parse(read(`examples/iam/${role}.json`).replaceAll('example-bucket', bucket));
  const Statement = policy.Statement.filter(
    ({ Sid, Resource }) => Resource.startsWith('arn:aws:s3:') && Sid !== 'CopyAnnotations',
  ).map((statement) => ({
    ...statement,
    Principal: { AWS: 'arn:aws:iam:::user/alt' },
    Action: statement.Action.filter((action) => !unknownToCeph.test(action)),
  }));
  return JSON.stringify({ ...policy, Statement });
}

onLocalStore((stage) => {
  test('the API has every route, field and type of its baseline', async () => {
    const baseline = read('e2e/releases/api.txt');
    const document = (await stage.api.get('/openapi.json')).body;
    expect(lostFrom(baseline, document)).toEqual([]);

    document.paths['/added'] = document.paths['/rules'];
    delete document.paths['/tokens/{id}'].delete;
    delete document.components.schemas.Rules.properties.sharing;
    document.components.schemas.Rules.properties.currency.type = 'number';
    expect(lostFrom(baseline, document)).toEqual([
      'DELETE /tokens/{id}',
      'DELETE /tokens/{id} 204',
      'GET /rules 200.currency:string',
      'GET /rules 200.sharing',
      'GET /rules 200.sharing:boolean',
      'PATCH /rules 200.currency:string',
      'PATCH /rules 200.sharing',
      'PATCH /rules 200.sharing:boolean',
    ]);
  });

  test('the commands of docs/api.md print what it says', async () => {
    const script = [...read('docs/api.md').matchAll(/^```sh\n(.*?)^```/gms)]
      .map(([, block]) => block)
      .join('');
    const promised = [...script.matchAll(/^# → (.*\n)/gm)].map(([, line]) => line);
    const { token } = await newToken(stage.strata.url, [{ role: 'manager', connection: 'local' }]);
    const env = { PATH: process.env.PATH, STRATA_URL: stage.strata.url, TOKEN: token };
    const { stdout } = await promisify(execFile)('bash', ['-euc', script], { env });
    expect(promised).not.toEqual([]);
    expect(stdout).toBe(promised.join(''));
  });

  test.skipIf(!ceph.available).for(['viewer', 'editor', 'manager'])(
    'on Ceph, the example policy for the role %s allows that role’s work, and not the next one’s',
    async (role) => {
      const { api } = stage;
      const access = ceph.access(stage.strata);
      const { id } = await connect(stage, { ...access, ...altKeys, provider: 'ceph' });
      const bucket = await TestBucket.create(sdkFor(access), id, { objectLock: true });
      const B = bucket.path;
      const versionId = await bucket.put('a', 'first', { Tagging: 'a=b' });
      const at = await moment();
      const surplus = await bucket.put('a', 'second');
      await bucket.put('deleted', 'x');
      await bucket.remove('deleted');
      await bucket.s3.putBucketPolicy({ Bucket: bucket.name, Policy: asBucketPolicy(role, bucket.name) });
      const query = { key: 'a', versionId };

      expect((await api.get(B)).body).toMatchObject({ versioning: 'enabled', objectLock: 'enabled' });
      expect(await api.all(`${B}/objects`)).toHaveLength(1);
      expect(await api.all(`${B}/objects`, { at })).toMatchObject([{ versionId }]);
      expect((await api.get(`${B}/object`, { query })).body).toMatchObject({
        tags: { a: 'b' },
        legalHold: false,
      });
      expect((await api.get(`${B}/content`, { query })).bytes.toString()).toBe('first');
      expect((await api.get(`${B}/acl`, { query })).body.state).toBe('set');

      const upload = async () => {
        const begun = await api.post(`${B}/uploads`, { json: { key: 'parts', size: 1 }, headers: absent });
        if (begun.status !== 201) return begun;
        const path = `/uploads/${begun.body.id}`;
        const [part] = (await api.post(`${path}/parts`, { json: { parts: [{ number: 1, md5: md5('x') }] } }))
          .body.parts;
        await fetch(part.url, { method: 'PUT', headers: part.headers, body: Buffer.from('x') });
        return api.post(`${path}/complete`);
      };
      const governance = (hours: number) => ({ mode: 'GOVERNANCE', until: inHours(hours) });
      const work = {
        editor: [
          () => api.patch(`${B}/object?key=a`, { json: { tags: { c: 'd' } }, headers: whatever }),
          () => api.patch(`${B}/object?key=a`, { json: { metadata: { e: 'f' } }, headers: whatever }),
          () => api.put(`${B}/content?key=a`, { body: 'third', headers: whatever }),
          () => api.delete(`${B}/object?key=a`, { headers: whatever }),
          () => api.delete(`${B}/object`, { query: { key: 'a', versionId: surplus } }),
          upload,
          // Strata lists incomplete uploads to abort one whose start it lost the reply to.
          () => api.get(`${B}/incomplete-uploads`),
        ],
        manager: [
          () => api.put(`${B}/retention`, { query, json: governance(2) }),
          () => api.put(`${B}/retention`, { query, json: { ...governance(1), bypassGovernance: true } }),
          () => api.put(`${B}/legal-hold`, { query, json: { on: true } }),
          () =>
            api.put(`${B}/settings/tags`, {
              json: { TagSet: [{ Key: 'a', Value: 'b' }] },
              headers: whatever,
            }),
        ],
      };
      for (const [least, calls] of Object.entries(work)) {
        for (const call of calls) {
          const { body } = await call();
          const outcome = body?.code ?? body?.warning ?? 'done';
          expect(outcome, `${call}: ${body?.detail}`).toBe(
            [least, 'manager'].includes(role) ? 'done' : 'storage-denied',
          );
        }
      }
      if (role === 'viewer') return;
      const jobs = jobsOf(() => api);
      expect(await jobs.rows(await jobs.run(bucket, { kind: 'undelete', keys: ['deleted'] }))).toEqual([
        'deleted undelete done',
      ]);
      await jobs.run(bucket, { kind: 'restore', at });
      // What the second user writes is theirs, and the bucket's owner may not read it.
      expect(await bucket.keys()).toEqual(['a']);
      expect((await api.get(`${B}/content?key=a`)).bytes.toString()).toBe('first');
    },
  );
});
