import { expect } from 'vitest';
import { whatever } from './api-client';
import type { Stage } from './contract';
import type { Feature } from './features';
import { freshName, publicRead, type TestBucket } from './test-bucket';

type Reply = { status: number; body };
type Attempt = (stage: Stage, bucket: TestBucket) => Promise<Reply>;

const saving =
  (name: string, json: unknown): Attempt =>
  ({ api }, bucket) =>
    api.put(`${bucket.path}/settings/${name}`, { json, headers: whatever });

const uploadingWith =
  (options: object, headers = {}): Attempt =>
  ({ api }, bucket) =>
    api.post(`${bucket.path}/uploads`, {
      json: { key: 'a', size: 3, ...options },
      headers: { ...whatever, ...headers },
    });

async function withPublicRead({ api }: Stage, path: string) {
  const { value = { Owner: { ID: 'owner' }, Grants: [] } } = (await api.get(path)).body;
  return api.put(path, {
    json: { Owner: { ID: value.Owner?.ID || 'owner' }, Grants: [publicRead] },
    headers: whatever,
  });
}

/** How a person would ask Strata for each feature. The bucket holds the object `a`. */
const attempts: Record<Feature, Attempt> = {
  versioning: saving('versioning', { Status: 'Enabled' }),
  'unversioned buckets': (stage, bucket) =>
    stage.has('versioning')
      ? saving('versioning', { Status: 'Suspended' })(stage, bucket)
      : stage.api.post(`/connections/${bucket.connection}/buckets`, {
          json: { name: freshName(), versioning: false },
        }),
  'object lock': ({ api, backEnd }) =>
    api.post(`/connections/${backEnd.connection}/buckets`, { json: { name: freshName(), objectLock: true } }),
  'object tags': ({ api }, bucket) =>
    api.patch(`${bucket.path}/object?key=a`, { json: { tags: { team: 'red' } }, headers: whatever }),
  'object ACLs': (stage, bucket) => withPublicRead(stage, `${bucket.path}/acl?key=a`),
  'storage classes': uploadingWith({ storageClass: 'STANDARD_IA' }),
  encryption: uploadingWith({ encryption: { kind: 's3' } }),
  'customer keys': uploadingWith(
    { encryption: { kind: 'customer' } },
    { 'strata-customer-key': Buffer.alloc(32, 1).toString('base64') },
  ),
  'CORS rules': saving('cors', {
    CORSRules: [{ AllowedOrigins: ['https://a.example'], AllowedMethods: ['GET'] }],
  }),
  'bucket policy': (stage, bucket) =>
    saving('policy', {
      Version: '2012-10-17',
      Statement: [
        {
          Effect: 'Allow',
          Principal: '*',
          Action: 's3:GetObject',
          Resource: `arn:aws:s3:::${bucket.name}/*`,
        },
      ],
    })(stage, bucket),
  lifecycle: saving('lifecycle', {
    Rules: [{ ID: 'old', Status: 'Enabled', Filter: { Prefix: 'logs/' }, Expiration: { Days: 30 } }],
  }),
  'bucket tags': saving('tags', { TagSet: [{ Key: 'team', Value: 'red' }] }),
  'bucket ACL': (stage, bucket) => withPublicRead(stage, `${bucket.path}/settings/acl`),
  'public access block': saving('public-access-block', { BlockPublicAcls: true }),
};

/** Asks Strata for a feature in a new bucket, and returns its reply. */
export async function attemptFeature(stage: Stage, feature: Feature) {
  const bucket = await stage.makeBucket();
  await bucket.put('a', 'old');
  return { bucket, reply: await attempts[feature](stage, bucket) };
}

export async function expectRefusal(stage: Stage, feature: Feature) {
  const { bucket, reply } = await attemptFeature(stage, feature);
  expect(reply.body, `The refusal of ${feature}`).toMatchObject({
    code: expect.stringMatching(/^(unsupported|invalid)$/),
    detail: expect.stringMatching(
      /has no|does not (support|have)|does not confirm|storage ?class|secure connection/i,
    ),
  });
  expect(await bucket.contents()).toEqual({ a: 'old' });
}
