import { createHash, createHmac, randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { credentials, sharedStore } from './test-support/test-store';

const store = sharedStore();
const hmac = (key: Buffer, data: string) => createHmac('sha256', key).update(data).digest();
const inBox = ['starts-with', '$key', 'in/'];

/** The fields that sign a policy with these conditions. */
function signed(bucket: string, conditions: unknown[], document = {}) {
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const scope = `${stamp.slice(0, 8)}/us-east-1/s3/aws4_request`;
  const fields = {
    'X-Amz-Algorithm': 'AWS4-HMAC-SHA256',
    'X-Amz-Credential': `${credentials.accessKeyId}/${scope}`,
    'X-Amz-Date': stamp,
  };
  const own = Object.entries({ bucket, ...fields }).map(([name, value]) => ({ [name]: value }));
  const expiration = new Date(Date.now() + 600_000).toISOString();
  const Policy = btoa(JSON.stringify({ expiration, conditions: [...own, ...conditions], ...document }));
  const key = scope.split('/').reduce(hmac, Buffer.from(`AWS4${credentials.secretAccessKey}`));
  return { ...fields, Policy, 'X-Amz-Signature': hmac(key, Policy).toString('hex') };
}

function formOf(fields: Record<string, string>, file: string | Buffer = 'text') {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  form.append('file', new Blob([file]), 'größe $&.txt');
  return form;
}

async function post(bucket: string, body: BodyInit, headers = {}) {
  const reply = await fetch(`http://127.0.0.1:${store.port}/${bucket}`, {
    method: 'POST',
    body,
    headers,
    redirect: 'manual',
  });
  const text = await reply.text();
  return {
    outcome: `${reply.status} ${/<Code>(\w+)/.exec(text)?.[1] ?? 'ok'}`,
    text,
    headers: reply.headers,
  };
}

async function encoded(form: FormData) {
  const response = new Response(form);
  return {
    bytes: Buffer.from(await response.arrayBuffer()),
    headers: { 'content-type': response.headers.get('content-type') },
  };
}

test('a signed form stores its file with its headers, metadata, tags and checksum', async () => {
  const Bucket = await store.bucket('versioned');
  const file = randomBytes(3 * 1024 ** 2);
  const described = {
    'Content-Type': 'image/png',
    'x-amz-meta-by': 'ada',
    'x-amz-checksum-sha256': createHash('sha256').update(file).digest('base64'),
    tagging: '<Tagging><TagSet><Tag><Key>a b</Key><Value>c+d</Value></Tag></TagSet></Tagging>',
  };
  const exact = Object.entries(described).map(([name, value]) => ['eq', `$${name}`, value]);
  const policy = signed(Bucket, [inBox, ...exact, ['content-length-range', file.length, file.length]]);
  const form = formOf({ key: 'in/${filename}', 'x-ignore-note': 'free', ...described, ...policy }, file);
  form.append('submit', 'Upload');
  const { outcome, headers } = await post(Bucket, form);
  expect(outcome).toBe('204 ok');

  const object = { Bucket, Key: 'in/größe $&.txt' };
  expect((await store.bytes(Bucket, object.Key)).equals(file)).toBe(true);
  expect(await store.s3.headObject({ ...object, ChecksumMode: 'ENABLED' })).toMatchObject({
    ETag: headers.get('etag'),
    VersionId: headers.get('x-amz-version-id'),
    ContentType: 'image/png',
    Metadata: { by: 'ada' },
    ChecksumSHA256: described['x-amz-checksum-sha256'],
  });
  expect((await store.s3.getObjectTagging(object)).TagSet).toEqual([{ Key: 'a b', Value: 'c+d' }]);
});

test('a form chooses its status or a redirect', async () => {
  const Bucket = await store.bucket();
  const ask = (field) =>
    post(Bucket, formOf({ key: 'in/a b', ...field, ...signed(Bucket, [inBox, field]) }, ''));
  expect((await ask({ success_action_status: '200' })).outcome).toBe('200 ok');
  expect((await ask({ success_action_status: '404' })).outcome).toBe('204 ok');
  expect(await ask({ success_action_status: '201' })).toMatchObject({
    outcome: '201 ok',
    text: expect.stringContaining('<Key>in/a b</Key>'),
  });
  const { outcome, headers } = await ask({ success_action_redirect: 'http://127.0.0.1/done?a=1' });
  expect([outcome, headers.get('location')]).toEqual([
    '303 ok',
    `http://127.0.0.1/done?a=1&bucket=${Bucket}&key=in%2Fa%20b&etag=${encodeURIComponent(headers.get('etag'))}`,
  ]);
});

const anyValue = (name: string) => ['starts-with', `$${name}`, ''];

test.each([
  ['a key outside the prefix', { key: 'out/k' }, [], {}, '403 AccessDenied'],
  ['no key', { key: '' }, [], {}, '400 InvalidArgument'],
  ['another value than the policy’s', { acl: 'public-read' }, [{ acl: 'private' }], {}, '403 AccessDenied'],
  ['a missing field', {}, [{ 'x-amz-meta-by': 'ada' }], {}, '403 AccessDenied'],
  ['a field without a condition', { 'x-amz-meta-by': 'ada' }, [], {}, '403 AccessDenied'],
  [
    'a second content type',
    { 'content-type': 'image/png, text/html' },
    [['starts-with', '$Content-Type', 'image/']],
    {},
    '403 AccessDenied',
  ],
  ['a file that is too large', {}, [['content-length-range', 0, 3]], {}, '400 EntityTooLarge'],
  ['a file that is too small', {}, [['content-length-range', 5, 9]], {}, '400 EntityTooSmall'],
  [
    'a wrong checksum',
    { 'x-amz-checksum-crc32': 'AAAAAA==' },
    [anyValue('x-amz-checksum-crc32')],
    {},
    '400 BadDigest',
  ],
  [
    'encryption',
    { 'x-amz-server-side-encryption': 'AES256' },
    [anyValue('x-amz-server-side-encryption')],
    {},
    '501 NotImplemented',
  ],
  ['an expired policy', {}, [], { expiration: '2020-01-01T00:00:00Z' }, '403 AccessDenied'],
  ['no expiration', {}, [], { expiration: undefined }, '400 InvalidPolicyDocument'],
  ['an unknown condition', {}, [['ends-with', '$key', 'k']], {}, '400 InvalidPolicyDocument'],
  ['a changed policy', { Policy: btoa('{}') }, [], {}, '403 SignatureDoesNotMatch'],
  ['no signature', { 'X-Amz-Signature': '' }, [], {}, '400 InvalidArgument'],
  [
    'too much in its fields',
    { 'x-ignore-a': 'a'.repeat(30_000) },
    [],
    {},
    '400 MaxPostPreDataLengthExceededError',
  ],
])('a form with %s is refused', async (_, fields, conditions, document, expected) => {
  const Bucket = await store.bucket();
  const form = formOf({ key: 'in/k', ...signed(Bucket, [inBox, ...conditions], document), ...fields });
  expect((await post(Bucket, form)).outcome).toBe(expected);
  expect(await store.keys(Bucket)).toEqual([]);
});

test('a form works only for its own bucket, and obeys the bucket’s policy', async () => {
  const [Bucket, other] = [await store.bucket(), await store.bucket()];
  const fields = { key: 'in/k', ...signed(Bucket, [inBox]) };
  for (const form of [formOf(fields), formOf({ ...fields, bucket: Bucket }), formOf({ key: 'in/k' })])
    expect((await post(other, form)).outcome).toBe('403 AccessDenied');
  const on = (Effect, prefix) => ({
    Effect,
    Principal: '*',
    Action: 's3:PutObject',
    Resource: `arn:aws:s3:::${Bucket}/${prefix}*`,
  });
  const Statement = [on('Deny', 'in/'), on('Allow', 'open/')];
  await store.s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement }) });
  expect((await post(Bucket, formOf(fields))).outcome).toBe('403 AccessDenied');
  expect((await post(Bucket, formOf({ key: 'open/k' }))).outcome).toBe('204 ok');
  expect([await store.keys(Bucket), await store.keys(other)]).toEqual([['open/k'], []]);
});

test('a body that is cut off, or is not one form with one file, stores nothing', async () => {
  const Bucket = await store.bucket();
  const form = formOf({ key: 'in/k', ...signed(Bucket, [inBox]) }, randomBytes(200_000));
  const { bytes, headers } = await encoded(form);
  for (const end of [10, 200, -100_000, -10])
    expect((await post(Bucket, bytes.subarray(0, end), headers)).outcome).toBe('400 MalformedPOSTRequest');
  expect((await post(Bucket, bytes, { 'content-type': 'multipart/form-data' })).outcome).toBe(
    '400 MalformedPOSTRequest',
  );
  expect((await post(Bucket, 'key=k')).outcome).toBe('412 PreconditionFailed');
  form.append('file', new Blob(['second']), 'second');
  expect((await post(Bucket, form)).outcome).toBe('400 InvalidArgument');
  form.delete('file');
  expect((await post(Bucket, form)).outcome).toBe('400 InvalidArgument');
  expect(await store.keys(Bucket)).toEqual([]);
});

test('a sender that disconnects leaves no file behind', async () => {
  const Bucket = await store.bucket();
  const { bytes, headers } = await encoded(
    formOf({ key: 'in/k', ...signed(Bucket, [inBox]) }, randomBytes(4 * 1024 ** 2)),
  );
  const before = await store.blobFiles();
  const added = async () => (await store.blobFiles()).filter((name) => !before.includes(name));
  const sending = request({
    host: '127.0.0.1',
    port: store.port,
    method: 'POST',
    path: `/${Bucket}`,
    headers,
  });
  sending.on('error', () => undefined).write(bytes.subarray(0, -1000));
  await expect.poll(added, { timeout: 20_000 }).toHaveLength(1);
  sending.destroy();
  await expect.poll(added, { timeout: 20_000 }).toEqual([]);
  expect(await store.keys(Bucket)).toEqual([]);
});
