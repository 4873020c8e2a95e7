import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const everyone = 'http://acs.amazonaws.com/groups/global/AllUsers';

async function stranger(path: string, init?: RequestInit) {
  const reply = await fetch(`http://127.0.0.1:${store.port}/${path}`, init);
  await reply.arrayBuffer();
  return reply.status;
}

function setPolicy(Bucket: string, ...statements) {
  const Statement = statements.map(({ on = '/*', ...rest }) => ({
    Effect: 'Allow',
    Principal: '*',
    Action: 's3:GetObject',
    Resource: `arn:aws:s3:::${Bucket}${on}`,
    ...rest,
  }));
  return store.s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement }) });
}

const block = (Bucket: string, PublicAccessBlockConfiguration) =>
  store.s3.putPublicAccessBlock({ Bucket, PublicAccessBlockConfiguration });

test('an ACL belongs to one version, opens only that, and yields to the bucket’s settings', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket('versioned');
  const object = { Bucket, Key: 'k' };
  const { VersionId } = await s3.putObject({ ...object, Body: 'old', ACL: 'public-read' });
  await s3.copyObject({ ...object, CopySource: `${Bucket}/k?versionId=${VersionId}` });
  const old = `${Bucket}/k?versionId=${VersionId}`;
  const paths = [
    old,
    `${Bucket}/k`,
    `${Bucket}/absent`,
    Bucket,
    `${old}&acl`,
    `${old}&response-content-type=a`,
    '',
  ];
  expect(await Promise.all(paths.map((path) => stranger(path)))).toEqual([200, 403, 403, 403, 403, 400, 403]);

  const acl = await s3.getObjectAcl({ ...object, VersionId });
  expect(acl.Grants).toMatchObject([
    { Grantee: { Type: 'CanonicalUser', ID: acl.Owner.ID }, Permission: 'FULL_CONTROL' },
    { Grantee: { Type: 'Group', URI: everyone }, Permission: 'READ' },
  ]);
  await s3.putObjectAcl({ ...object, AccessControlPolicy: acl });
  await s3.putBucketAcl({ Bucket, GrantRead: `uri="${everyone}"` });
  expect(await Promise.all(paths.slice(1, 4).map((path) => stranger(path)))).toEqual([200, 404, 200]);
  expect(await stranger(`${Bucket}/k`, { method: 'PUT', body: 'x' })).toBe(403);
  expect(await outcome(s3.putObjectAcl({ ...object, GrantRead: 'id=nobody' }))).toBe('400 InvalidArgument');

  await block(Bucket, { IgnorePublicAcls: true, BlockPublicAcls: true });
  expect(await stranger(old)).toBe(403);
  expect(await outcome(s3.putObject({ ...object, Body: 'x', ACL: 'public-read' }))).toBe('403 AccessDenied');
  await s3.deletePublicAccessBlock({ Bucket });
  expect(await stranger(old)).toBe(200);
  await s3.putBucketAcl({ Bucket, ACL: 'private' });
  const OwnershipControls = { Rules: [{ ObjectOwnership: 'BucketOwnerEnforced' }] };
  await s3.putBucketOwnershipControls({ Bucket, OwnershipControls });
  expect(await stranger(old)).toBe(403);
  expect(await outcome(s3.putObjectAcl({ ...object, ACL: 'private' }))).toBe(
    '400 AccessControlListNotSupported',
  );
});

test('a policy lets strangers in by referer, address, time and prefix, until it is restricted', async () => {
  const Bucket = await store.bucket();
  for (const Key of ['referer', 'here', 'there', 'past'])
    await store.s3.putObject({ Bucket, Key, Body: 'x' });
  await setPolicy(
    Bucket,
    { on: '/referer', Condition: { StringLike: { 'aws:Referer': 'https://example.test/*' } } },
    { on: '/here*', Condition: { IpAddress: { 'aws:SourceIp': '127.0.0.0/8' } } },
    { on: '/there', Condition: { IpAddress: { 'aws:SourceIp': '192.0.2.0/24' } } },
    { on: '/past', Condition: { DateLessThan: { 'aws:CurrentTime': '2020-01-01T00:00:00Z' } } },
    { on: '', Action: 's3:ListBucket', Condition: { StringEquals: { 's3:prefix': 'he' } } },
  );
  const paths = [
    '/referer',
    '/here',
    '/there',
    '/past',
    '?prefix=he',
    '?prefix=',
    '/here-not',
    '/here-not?prefix=he',
  ];
  const headers = { referer: 'https://example.test/page', 'x-forwarded-for': '192.0.2.1' };
  expect(await Promise.all(paths.map((path) => stranger(Bucket + path, { headers })))).toEqual([
    200, 200, 403, 403, 200, 403, 403, 403,
  ]);
  expect(await stranger(`${Bucket}/referer`)).toBe(403);
  expect((await store.s3.getBucketPolicyStatus({ Bucket })).PolicyStatus.IsPublic).toBe(true);
  await block(Bucket, { RestrictPublicBuckets: true, BlockPublicPolicy: true });
  expect(await stranger(`${Bucket}/here`)).toBe(403);
  expect(await outcome(setPolicy(Bucket, {}))).toBe('403 AccessDenied');
});

test('a stranger who may write cannot copy, publish, bypass a lock or delete beyond the policy', async () => {
  const Bucket = await store.bucket('locked');
  await store.s3.putObject({ Bucket, Key: 'secret', Body: 'x' });
  const lock = { ObjectLockMode: 'GOVERNANCE', ObjectLockRetainUntilDate: new Date('2100-01-01') };
  const { VersionId } = await store.s3.putObject({ Bucket, Key: 'in/locked', Body: 'x', ...lock });
  await setPolicy(Bucket, { on: '/in/*', Action: ['s3:PutObject', 's3:DeleteObject*'] });
  const put = (headers) => stranger(`${Bucket}/in/k`, { method: 'PUT', headers });
  expect(await put({})).toBe(200);
  expect(await put({ 'x-amz-copy-source': `${Bucket}/secret` })).toBe(403);
  expect(await put({ 'x-amz-acl': 'public-read' })).toBe(403);
  const bypass = { method: 'DELETE', headers: { 'x-amz-bypass-governance-retention': 'true' } };
  expect(await stranger(`${Bucket}/in/locked?versionId=${VersionId}`, bypass)).toBe(403);
  const body = '<Delete><Object><Key>secret</Key></Object><Object><Key>in/k</Key></Object></Delete>';
  const headers = { 'content-md5': createHash('md5').update(body).digest('base64') };
  expect(await stranger(`${Bucket}?delete`, { method: 'POST', body, headers })).toBe(200);
  expect(await store.keys(Bucket)).toEqual(['in/locked', 'secret']);
});

test('a Deny binds the owner, can require conditional writes, and can always be lifted', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  const object = { Bucket, Key: 'k' };
  const unconditional = {
    Null: { 's3:if-match': true, 's3:if-none-match': true },
    Bool: { 's3:ObjectCreationOperation': true },
  };
  await setPolicy(Bucket, { Sid: 'Guard', Effect: 'Deny', Action: 's3:PutObject', Condition: unconditional });
  await expect(s3.putObject({ ...object, Body: 'x' })).rejects.toThrow('Statement 1 (Guard)');
  const { ETag } = await s3.putObject({ ...object, Body: 'one', IfNoneMatch: '*' });
  const { UploadId } = await s3.createMultipartUpload(object);
  const part = await s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body: 'two' });
  const completion = {
    ...object,
    UploadId,
    MultipartUpload: { Parts: [{ PartNumber: 1, ETag: part.ETag }] },
  };
  expect(await outcome(s3.completeMultipartUpload(completion))).toBe('403 AccessDenied');
  await s3.completeMultipartUpload({ ...completion, IfMatch: ETag });

  await setPolicy(Bucket, { Effect: 'Deny', Action: '*', on: '*' });
  expect(await outcome(s3.getObject(object))).toBe('403 AccessDenied');
  expect(await outcome(s3.deleteObjectTagging(object))).toBe('403 AccessDenied');
  expect(await outcome(s3.putObjectTagging({ ...object, Tagging: { TagSet: [] } }))).toBe('403 AccessDenied');
  await s3.deleteBucketPolicy({ Bucket });
  expect(await store.text(Bucket, 'k')).toBe('two');
});

test('a policy that could not be enforced is refused', async () => {
  const Bucket = await store.bucket();
  for (const statement of [
    { Resource: 'arn:aws:s3:::other/*' },
    { Action: 'ec2:RunInstances' },
    { Condition: { StringRhymes: { 'aws:Referer': 'a' } } },
    { Condition: { StringEquals: { 'aws:Refrer': 'a' } } },
    { Condition: { IpAddress: { 'aws:SourceIp': '10.0.0.0/33' } } },
  ])
    expect(await outcome(setPolicy(Bucket, statement))).toBe('400 MalformedPolicy');
  expect(await outcome(store.s3.getBucketPolicy({ Bucket }))).toBe('404 NoSuchBucketPolicy');
});

test('bucket tags come back, and creating the bucket again keeps them', async () => {
  const Bucket = await store.bucket();
  const TagSet = Array.from({ length: 50 }, (_, index) => ({ Key: `k${index + 10}`, Value: 'v' }));
  await store.s3.putBucketTagging({ Bucket, Tagging: { TagSet } });
  await store.s3.createBucket({ Bucket });
  expect((await store.s3.getBucketTagging({ Bucket })).TagSet).toEqual(TagSet);
  await store.s3.deleteBucketTagging({ Bucket });
  expect(await outcome(store.s3.getBucketTagging({ Bucket }))).toBe('404 NoSuchTagSet');
});
