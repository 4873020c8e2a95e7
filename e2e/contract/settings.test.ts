import { expect, test } from 'vitest';
import { expiryTag } from '@/lib/model/settings/expiry-tag';
import { policyTemplates, withTemplate } from '@/lib/model/settings/policy-templates';
import { absent, revision, whatever } from '../support/api-client';
import { sdkFor } from '../support/back-ends';
import { connect, proxyFor } from '../support/connections';
import { onEachStorage, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { s3Error } from '../support/storage-proxy';

const days = (amount: number) => new Date(Date.now() + amount * 86_400_000).toISOString();
const statusOf = (request: Promise<unknown>) =>
  request.then(
    () => 200,
    (error) => error.$metadata.httpStatusCode,
  );

onEachStorage((stage) => {
  const onCeph = stage.backEnd.name === 'ceph';
  const read = async (bucket, name) => (await stage.api.get(`${bucket.path}/settings/${name}`)).body;
  const save = (bucket, name, json, headers = whatever) =>
    stage.api.put(`${bucket.path}/settings/${name}`, { json, headers });
  const rulesIn = async (bucket) =>
    (await bucket.s3.getBucketLifecycleConfiguration({ Bucket: bucket.name }).catch(() => ({}))).Rules;

  test('a setting is saved against the revision that was read, and its changes are on record', async () => {
    stage.needs('bucket tags');
    const bucket = await stage.makeBucket();
    const unset = await read(bucket, 'tags');
    expect(unset).toEqual({ state: 'unset', revision: expect.any(String) });
    expect(await save(bucket, 'tags', { TagSet: [] }, {})).toMatchObject(refusal(428, 'condition-required'));
    const tries = await Promise.all(
      ['a', 'b', 'c'].map((Value) =>
        save(bucket, 'tags', { TagSet: [{ Key: 'team', Value }] }, revision(unset.revision)),
      ),
    );
    expect(tries.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
    const { value, revision: now } = tries.find(({ status }) => status === 200).body;
    expect((await bucket.s3.getBucketTagging({ Bucket: bucket.name })).TagSet).toEqual(value.TagSet);
    expect((await stage.api.delete(`${bucket.path}/settings/tags`, { headers: revision(now) })).status).toBe(
      204,
    );
    expect(await stage.api.all(`${bucket.path}/settings/tags/history`, { limit: 1 })).toMatchObject([
      { before: value, after: null, actor: 'STRATA_ADMIN_TOKEN' },
      { before: null, after: value },
    ]);
    const broken = await stage.api.put(`${bucket.path}/settings/tags`, {
      body: '{\n  "TagSet": [,]\n}',
      headers: whatever,
    });
    expect(broken).toMatchObject(refusal(400, 'invalid', /line 2, column 14/));
  });

  test('each kind of document comes back as it was saved', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const acl = (await read(bucket, 'acl')).value;
    const documents = {
      cors: {
        CORSRules: [
          {
            AllowedOrigins: ['https://a.example', 'https://b.example'],
            AllowedMethods: ['GET'],
            MaxAgeSeconds: 60,
          },
        ],
      },
      'object-lock': {
        ObjectLockEnabled: 'Enabled',
        Rule: { DefaultRetention: { Mode: 'GOVERNANCE', Years: 2 } },
      },
      acl: {
        ...acl,
        Grants: [
          ...(stage.has('bucket ACL') ? acl.Grants : []),
          {
            Grantee: { Type: 'Group', URI: 'http://acs.amazonaws.com/groups/global/AllUsers' },
            Permission: 'READ',
          },
        ],
      },
      'public-access-block': {
        BlockPublicAcls: true,
        IgnorePublicAcls: false,
        BlockPublicPolicy: false,
        RestrictPublicBuckets: false,
      },
      lifecycle: {
        Rules: [
          {
            ID: 'a <&> b',
            Status: 'Enabled',
            Filter: {
              And: {
                Prefix: 'ü/',
                Tags: [
                  { Key: 'a', Value: '1' },
                  { Key: 'b', Value: '2' },
                ],
              },
            },
            Expiration: { Days: 9 },
          },
        ],
      },
    };
    const featureOf = { cors: 'CORS rules', acl: 'bucket ACL', 'public-access-block': 'public access block' };
    for (const [name, json] of Object.entries(documents).filter(([one]) => stage.has(featureOf[one]))) {
      const { status, body, headers } = await save(bucket, name, json);
      expect([status, body.detail, headers.get('strata-warning')], name).toEqual([200, undefined, null]);
      if (name !== 'acl') expect(body.value).toMatchObject(json);
      expect(
        (await save(bucket, name, name === 'acl' ? acl : body.value, revision(body.revision))).status,
        name,
      ).toBe(200);
    }
    expect(await rulesIn(bucket)).toMatchObject([{ Status: 'Enabled', Expiration: { Days: 9 } }]);
    expect(
      (await stage.api.delete(`${bucket.path}/settings/public-access-block`, { headers: whatever })).status,
    ).toBe(stage.has('public access block') ? 204 : 501);
    expect(await save(bucket, 'versioning', { Status: 'Suspended' })).toMatchObject(
      stage.has('unversioned buckets') ? refusal(409, 'conflict') : refusal(501, 'unsupported'),
    );
    expect(
      await save(bucket, 'lifecycle', {
        Rules: [{ Status: 'Enabled', Filtre: {}, Expiration: { Days: 1 } }],
      }),
    ).toMatchObject(refusal(400, 'invalid', /Give either Filter or Prefix/));
  });

  test('a policy that the server rewords counts as kept, keeps its revision and takes a template once', async () => {
    stage.needs('bucket policy');
    const bucket = await stage.makeBucket();
    const inputs = {
      PublicRead: [],
      Embargo: [days(-1)],
      Referer: ['https://b.example/*', 'https://a.example/*'],
      AddressRanges: ['127.0.0.1', '10.0.0.0/8'],
    };
    const withTemplates = (policy) =>
      Object.entries(inputs).reduce(
        (sum, [id, values]) => withTemplate(sum, id, { bucket: bucket.name, prefix: 'in/', values }),
        policy,
      );
    const { status, headers, body } = await save(bucket, 'policy', {
      // SeaweedFS drops the id, and Strata rightly says so.
      Id: stage.backEnd.name === 'seaweedfs' ? undefined : 'mine',
      ...withTemplates(undefined),
    });
    expect([status, body.detail, headers.get('strata-warning')]).toEqual([200, undefined, null]);
    expect(withTemplates(body.value).Statement).toHaveLength(4);
    for (let reads = 0; reads < 10; reads++)
      expect((await read(bucket, 'policy')).revision).toBe(body.revision);
  });

  test('removing a setting that the server lacks never removes the bucket', async () => {
    const bucket = await stage.makeBucket({ versioning: false });
    for (const name of ['encryption', 'ownership', 'notifications', 'logging', 'website', 'replication']) {
      const { state } = await read(bucket, name);
      if (onCeph) expect(state, name).not.toBe('set');
      const { status } = await stage.api.delete(`${bucket.path}/settings/${name}`, { headers: whatever });
      expect(status, name).toBe(state === 'unsupported' ? 501 : 204);
      expect(await statusOf(bucket.s3.headBucket({ Bucket: bucket.name })), name).toBe(200);
    }
  });

  test('a lifecycle rule of which the server drops a part is never active, and unknown fields are kept', async () => {
    stage.needs('lifecycle');
    const bucket = await stage.makeBucket();
    const sent: string[] = [];
    const proxy = await proxyFor(stage, ({ request, pass }) => {
      if (request.method === 'PUT') request.on('data', (chunk) => sent.push(String(chunk)));
      return pass();
    });
    const far = {
      path: `${(await connect(stage, { endpoint: proxy.endpoint })).path}/buckets/${bucket.name}`,
    };
    const old = { ID: 'old', Status: 'Enabled', Filter: { Prefix: 'tmp/' }, Expiration: { Days: 7 } };
    await save(far, 'lifecycle', { Rules: [old] });
    const risky = [
      { ID: 'new', Status: 'Enabled', Filter: { ObjectSizeGreaterThan: 1000 }, Expiration: { Days: 1 } },
      {
        ID: 'new',
        Status: 'Enabled',
        Filter: {},
        NoncurrentVersionExpiration: { NoncurrentDays: 1, NewerNoncurrentVersions: 2 },
      },
    ];
    for (const rule of risky) {
      sent.length = 0;
      const reply = await save(far, 'lifecycle', { Rules: [old, rule] });
      const statuses = sent.map((xml) => /<ID>new<\/ID><Status>(\w+)/.exec(xml)?.[1]);
      expect(statuses).toEqual(onCeph ? ['Disabled', undefined] : ['Disabled', 'Enabled']);
      if (onCeph)
        expect(reply).toMatchObject(
          refusal(501, 'unsupported', /ObjectSizeGreaterThan|NewerNoncurrentVersions/),
        );
      expect((await rulesIn(bucket)).map(({ ID }) => ID).sort()).toEqual(onCeph ? ['old'] : ['new', 'old']);
    }

    const isCors = ({ url }) => url.searchParams.has('cors');
    const own =
      '<CORSRule><AllowedOrigin>*</AllowedOrigin><AllowedMethod>GET</AllowedMethod><Vendor><Hint>7</Hint></Vendor></CORSRule>';
    proxy.trap(isCors, ({ response }) => response.end(`<CORSConfiguration>${own}</CORSConfiguration>`));
    await stage.api.put(`${far.path}/upload-path`);
    expect(sent.at(-1)).toContain(own);
    for (let times = 0; times < 2; times++)
      proxy.trap(isCors, ({ response }) => s3Error(response, 403, 'AccessDenied'));
    expect((await read(far, 'cors')).state).toBe('denied');
    expect(
      await save(far, 'cors', { CORSRules: [{ AllowedOrigins: ['*'], AllowedMethods: ['GET'] }] }),
    ).toMatchObject(refusal(403, 'storage-denied'));
  });

  test('a misspelt filter is named, and its rule is never saved to cover the whole bucket', async () => {
    stage.needs('lifecycle');
    const bucket = await stage.makeBucket();
    const rule = { ID: 'slip', Status: 'Enabled', Filter: { Prefx: 'tmp/' }, Expiration: { Days: 1 } };
    const reply = await save(bucket, 'lifecycle', { Rules: [rule] });
    expect(reply.body.detail).toContain('Check the spelling of "Prefx"');
    expect((await read(bucket, 'lifecycle')).state).toBe('unset');
  });

  test('a preview counts what a rule would do to what exists', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    await bucket.fill({ 'logs/a': '1', 'logs/gone': '22', 'other/a': '333' });
    await bucket.put('logs/a', '4444', { Tagging: 'old=yes' });
    await bucket.remove('logs/gone');
    await bucket.s3.createMultipartUpload(bucket.at('logs/open'));
    const preview = async (rule) => {
      const { entries } = (
        await stage.api.post(`${bucket.path}/lifecycle-preview`, {
          json: { rule: { Status: 'Enabled', ...rule } },
        })
      ).body;
      return entries
        .map(({ action, now, later }) => [action, now.count, now.bytes, later.count, later.bytes])
        .sort();
    };
    const past = { Date: '2020-01-01T00:00:00Z' };
    expect(await preview({ Filter: { Tag: { Key: 'old', Value: 'yes' } }, Expiration: past })).toEqual([
      ['expire', 1, 4, 0, 0],
    ]);
    expect(await preview({ Filter: { ObjectSizeLessThan: 4 }, Expiration: { Days: 1 } })).toEqual([
      ['expire', 0, 0, 1, 3],
    ]);
    expect(
      await preview({
        Filter: { Prefix: 'logs/' },
        NoncurrentVersionExpiration: { NoncurrentDays: 3 },
        AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 },
      }),
    ).toEqual([
      ['abort', 0, 0, 1, 0],
      ['delete-old', 0, 0, 2, 3],
    ]);
  });

  test('an expiry is a tag and a rule, and no copy, edit or restore takes it along', async () => {
    stage.needs('versioning');
    const bucket = await stage.makeBucket();
    const expiring = {};
    for (const key of ['copied', 'edited', 'changed', 'retagged']) {
      expiring[key] = await bucket.put(key, 'text', { Tagging: 'team=a' });
      const { body } = await stage.api.put(`${bucket.path}/expiry`, {
        query: { key },
        json: { date: `${days(400).slice(0, 10)}T00:00:00Z` },
        headers: whatever,
      });
      expect(body.tags).toEqual({ team: 'a', [expiryTag]: '399' });
      if (!['ceph', 'seaweedfs'].includes(stage.backEnd.name))
        expect(body.expiry.date.slice(0, 10)).toBe(days(400).slice(0, 10));
    }
    expect(await rulesIn(bucket)).toMatchObject([
      { Status: 'Enabled', Expiration: { Days: 399 }, Filter: { Tag: { Key: expiryTag, Value: '399' } } },
    ]);
    await jobsOf(() => stage.api).run(bucket, {
      kind: 'copy',
      keys: ['copied'],
      to: to(bucket, { key: 'copy' }),
    });
    await stage.api.put(`${bucket.path}/content?key=edited`, { body: 'new', headers: whatever });
    await stage.api.patch(`${bucket.path}/object?key=changed`, {
      json: { metadata: { a: 'b' } },
      headers: whatever,
    });
    await stage.api.patch(`${bucket.path}/object?key=retagged`, {
      json: { tags: { team: 'b' } },
      headers: whatever,
    });
    await bucket.remove('copied');
    await stage.api.post(`${bucket.path}/restore`, {
      json: { key: 'copied', versionId: expiring.copied },
      headers: absent,
    });
    for (const key of ['copy', 'edited', 'changed', 'copied'])
      expect(await bucket.tags(key), key).toEqual({ team: 'a' });
    expect(await bucket.tags('retagged')).toEqual({ team: 'b', [expiryTag]: '399' });
  });

  test('each template allows and blocks real requests, and the tester says the same or "unknown"', async () => {
    stage.needs('bucket policy');
    const { endpoint } = stage.backEnd.access(stage.strata);
    const owner = sdkFor(stage.backEnd.access(stage.strata));
    const [get, put, remove] = ['s3:GetObject', 's3:PutObject', 's3:DeleteObject'];
    // Each request: whether it passes, who makes it, and what it asks.
    const cases = [
      [
        'CreateOnly',
        [],
        [true, 'owner', put, 'in/new', { condition: 'if-none-match' }],
        [false, 'owner', put, 'in/a'],
        [true, 'owner', put, 'out'],
      ],
      [
        'ConditionalWrites',
        [],
        [true, 'owner', put, 'in/a', { condition: 'if-match' }],
        [false, 'owner', put, 'in/a'],
      ],
      [
        'ConditionalDeletes',
        [],
        [false, 'owner', remove, 'in/a'],
        [true, 'owner', remove, 'in/a', { condition: 'if-match' }],
      ],
      ['Embargo', [days(1)], [false, 'owner', get, 'in/a'], [true, 'owner', get, 'out']],
      ['Embargo', [days(-1)], [true, 'owner', get, 'in/a']],
      ['TlsOnly', [], [false, 'owner', get, 'out']],
      ['AddressRanges', ['192.0.2.0/24'], [false, 'owner', get, 'out']],
      ['AddressRanges', ['127.0.0.0/8'], [true, 'owner', get, 'out']],
      [
        'Referer',
        ['https://a.example/*'],
        [true, 'anyone', get, 'in/a', { referer: 'https://a.example/x' }],
        [false, 'anyone', get, 'in/a', { referer: 'https://b.example/' }],
      ],
      ['PublicRead', [], [true, 'anyone', get, 'in/a'], [false, 'anyone', get, 'out']],
    ];
    expect(new Set(cases.map(([id]) => id))).toEqual(new Set(Object.keys(policyTemplates)));
    for (const [id, values, ...requests] of cases) {
      if (stage.backEnd.adminIgnoresPolicy && requests.some(([, who]) => who === 'owner')) continue;
      const bucket = await stage.makeBucket();
      await bucket.fill({ 'in/a': 'a', out: 'out' });
      const IfMatch = (await bucket.head('in/a')).ETag;
      const policy = withTemplate(undefined, id, { bucket: bucket.name, prefix: 'in/', values });
      const { warnings } = (await stage.api.post(`${bucket.path}/policy-check`, { json: { policy } })).body;
      expect(/public/.test(warnings.join()), id).toBe(['Referer', 'PublicRead'].includes(id));
      if (['TlsOnly', 'AddressRanges'].includes(id)) expect(warnings.join(), id).toMatch(/Strata’s own keys/);
      expect((await save(bucket, 'policy', policy)).status, id).toBe(200);
      for (const [passes, who, action, key, more = {}] of requests) {
        const principal = who === 'owner' ? 'arn:aws:iam:::user/main' : undefined;
        const question = { policy, principal, action, key, address: '127.0.0.1', secure: false, ...more };
        const { decision, statement } = (
          await stage.api.post(`${bucket.path}/policy-test`, { json: question })
        ).body;
        const label = `${id} ${action} ${key}`;
        if (onCeph && (policyTemplates[id].needsConditions || id === 'TlsOnly')) {
          expect(decision, label).toBe(key === 'out' && id !== 'TlsOnly' ? 'none' : 'unknown');
          continue;
        }
        const guard = { 'if-match': { IfMatch }, 'if-none-match': { IfNoneMatch: '*' } }[more.condition];
        const method = { [get]: 'getObject', [put]: 'putObject', [remove]: 'deleteObject' }[action];
        const status =
          who === 'owner'
            ? await statusOf(
                owner[method]({ ...bucket.at(key), ...guard, ...(action === put && { Body: 'a' }) }).then(
                  (reply) => reply.Body?.resume(),
                ),
              )
            : (
                await fetch(`${endpoint}/${bucket.name}/${key}`, {
                  headers: more.referer ? { referer: more.referer } : {},
                })
              ).status;
        expect(status, label).toBe(passes ? 200 : 403);
        expect(decision, label).toBe(
          { owner: passes ? 'none' : 'deny', anyone: passes ? 'allow' : 'none' }[who],
        );
        expect(statement?.Sid, label).toBe(decision === 'none' ? undefined : id);
      }
    }
  });
});
