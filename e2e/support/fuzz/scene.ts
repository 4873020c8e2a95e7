import { absent, type ApiClient, md5 } from '../api-client';
import { jobsOf } from '../jobs';
import { tokenIn } from '../people';
import { inHours, share } from '../shares';
import { freshName, type TestBucket } from '../test-bucket';

const rule = {
  ID: 'rule',
  Status: 'Enabled',
  Filter: { And: { Prefix: 'elsewhere/', ObjectSizeGreaterThan: 1 } },
  Expiration: { Date: '2100-01-01T00:00:00Z' },
  NoncurrentVersionExpiration: { NoncurrentDays: 30, NewerNoncurrentVersions: 2 },
};

const policyOf = (bucket: string) => ({
  Version: '2012-10-17',
  Statement: [
    {
      Sid: 'one',
      Effect: 'Allow',
      Principal: { AWS: ['arn:aws:iam::111122223333:root'] },
      Action: ['s3:GetObject'],
      Resource: [`arn:aws:s3:::${bucket}/*`],
      Condition: { StringLike: { 'aws:Referer': 'x*' } },
    },
  ],
});

/** The document leaves a setting's value open, so these stand in for its schema. */
export const settingsOf = (bucket: string) => ({
  lifecycle: { Rules: [rule] },
  policy: policyOf(bucket),
  tags: { TagSet: [{ Key: 'k', Value: 'v' }] },
  cors: { CORSRules: [{ ID: 'x', AllowedOrigins: ['*'], AllowedMethods: ['GET'], MaxAgeSeconds: 1 }] },
  'object-lock': {
    ObjectLockEnabled: 'Enabled',
    Rule: { DefaultRetention: { Mode: 'GOVERNANCE', Days: 1 } },
  },
});

/** Real things for an operation's requests to name, by the names of its fields. */
export async function sceneFor(
  { path, method, operationId },
  api: ApiClient,
  bucket: TestBucket,
  own: string,
) {
  const mayChangeIt = method !== 'get' && /\{bucket\}\/|^\/jobs/.test(path);
  const key = mayChangeIt ? `d/${freshName()}` : 'd/a';
  const versionId = mayChangeIt
    ? await bucket.put(key, 'x', { ContentMD5: md5('x') })
    : (await bucket.history(key)).versions[0];
  const place = { connection: bucket.connection, bucket: bucket.name };
  const grant = { role: 'viewer', ...place, prefix: 'd/' };
  const made = async (route: string, json: object, headers = {}) => {
    const { status, body } = await api.post(route, { json, headers });
    if (status >= 300) throw new Error(`The scene for ${operationId}: ${route} said ${body.detail}`);
    return body.id;
  };
  const user = () => made('/users', { email: `${freshName()}@example.test`, name: 'Bystander' });
  const keys = { accessKeyId: 'KEY', secretAccessKey: 'secret' };
  const userId = /^\/(users|groups|grants)/.test(path) ? await user() : 'unknown';
  const link = /^\/(s|shares)\//.test(path)
    ? await share(api, bucket, { prefix: 'd/', upload: path.includes('/uploads') ? {} : undefined })
    : undefined;
  const ids = {
    uploads: () => made(`${bucket.path}/uploads`, { key: `${key}.new`, size: 1 }, absent),
    archives: () => made(`${bucket.path}/archives`, { prefix: 'd/' }),
    jobs: async () => (await jobsOf(() => api).plan(bucket, { kind: 'delete', keys: [key] })).id,
    'edit-locks': () => made(`${bucket.path}/editors`, { key }),
    shares: () => link.id,
    s: () => path.includes('{id}') && made(`${link.path}/uploads`, { path: 'sent', size: 1 }),
    watches: () => made(`${bucket.path}/watches`, { prefix: `${key}/` }),
    users: () => userId,
    groups: () => made('/groups', { name: freshName() }),
    grants: () => made('/grants', { userId, ...grant }),
    tokens: () => made('/tokens', { name: 'bystander', grants: [grant] }),
  };
  if (operationId === 'webhookTest') await api.put('/webhook', { json: { url: own } });
  const invited = path === '/password-link' && (await api.post(`/users/${await user()}/password-link`)).body;
  const file = { key: `${key}.new`, size: 1, md5: md5('x'), condition: { expect: 'absent' } };
  const options = { metadata: { a: 'b' }, tags: { a: 'b' }, headers: { cacheControl: 'no-cache' } };
  const ofConnection = /^connection(Add|Change|Remove|Test)/.test(operationId);
  return {
    ...grant,
    ...keys,
    id: (path.includes('{id}') && (await ids[path.split('/')[1]]?.())) || freshName(),
    ...(ofConnection && {
      connection: await made('/connections', { id: freshName(), endpoint: own, ...keys }),
    }),
    ...{ key, keys: [key], folders: ['d/'], versionId, userId, rule, policy: policyOf(bucket.name) },
    ...(operationId === 'uploadBatch' && { json: { files: [file], options } }),
    ...(operationId === 'objectEditAcl' && { ID: (await bucket.s3.getObjectAcl(bucket.at(key))).Owner.ID }),
    token: invited ? tokenIn(invited.url) : (link?.path.slice('/s/'.length) ?? 'unknown'),
    password: 'a password for the fuzzer',
    address: '127.0.0.1',
    path: operationId === 'visitList' ? '' : key.slice('d/'.length),
    name: path.includes('/settings/') ? 'tags' : freshName(),
    email: `${freshName()}@example.test`,
    md5: md5('x'),
    action: 's3:GetObject',
    currency: 'EUR',
    types: ['.pdf'],
    soon: inHours(1),
    from: inHours(-1),
    at: new Date().toISOString(),
    /** The optional fields without which the operation does nothing. */
    usually: [
      ...(ofConnection ? Object.keys(keys) : []),
      ...(method === 'post' && /^\/(jobs|shares)$|archives$/.test(path) ? ['prefix'] : []),
      ...(operationId === 'grantAdd' ? ['userId', 'bucket'] : []),
    ],
  };
}
