import { createHash } from 'node:crypto';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { expect, test } from 'vitest';
import { sendSigned, sha256 } from './test-support/send-signed';
import { connect, credentials, outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();

async function fetched(url: string, init?: RequestInit) {
  const reply = await fetch(url, init);
  const text = await reply.text();
  return reply.ok ? 'ok' : `${reply.status} ${/<Code>(\w+)/.exec(text)?.[1]}`;
}

test.each([
  [{ region: 'auto' }, 'ok'],
  [{ credentials: { ...credentials, accessKeyId: 'other' } }, '403 InvalidAccessKeyId'],
  [{ credentials: { ...credentials, secretAccessKey: 'other' } }, '403 SignatureDoesNotMatch'],
  [{ systemClockOffset: 16 * 60_000 }, '403 RequestTimeTooSkewed'],
  [{ systemClockOffset: -16 * 60_000 }, '403 RequestTimeTooSkewed'],
  [{ systemClockOffset: -10 * 60_000 }, 'ok'],
])('a client with %j', async (config, expected) => {
  const s3 = connect(store.port, config);
  expect(await outcome(s3.listBuckets({}))).toBe(expected);
  s3.destroy();
});

test('a presigned URL does only what was signed, and only until it expires', async () => {
  const object = { Bucket: await store.bucket(), Key: 'a b+c' };
  const url = await getSignedUrl(store.s3, new PutObjectCommand({ ...object, Metadata: { by: 'link' } }));
  const put = { method: 'PUT', body: 'evil' };
  expect(await fetched(url, { method: 'PUT', body: 'good' })).toBe('ok');
  expect(await fetched(url.split('?')[0], put)).toBe('403 AccessDenied');
  expect(await fetched(url, { ...put, headers: { 'x-amz-tagging': 'a=b' } })).toBe('403 AccessDenied');
  expect(await fetched(url, { method: 'DELETE' })).toBe('403 SignatureDoesNotMatch');
  expect(await fetched(url.replace('/a%20b', '/other'), put)).toBe('403 SignatureDoesNotMatch');
  expect(await fetched(`${url}&x-amz-tagging=a`, put)).toBe('403 SignatureDoesNotMatch');
  expect(await fetched(url.replace('Expires=900', 'Expires=604801'), put)).toBe(
    '400 AuthorizationQueryParametersError',
  );
  expect(await store.text(object.Bucket, object.Key)).toBe('good');
  expect((await store.s3.headObject(object)).Metadata).toEqual({ by: 'link' });

  const signedAgo = (minutes: number) =>
    getSignedUrl(store.s3, new GetObjectCommand(object), {
      expiresIn: 3600,
      signingDate: new Date(Date.now() - minutes * 60_000),
    });
  expect(await fetched(await signedAgo(50))).toBe('ok');
  expect(await fetched(await signedAgo(61))).toBe('403 AccessDenied');
  const stillborn = await getSignedUrl(store.s3, new GetObjectCommand(object), { expiresIn: -7 });
  expect(await fetched(stillborn)).toBe('403 AccessDenied');
  expect(await fetched(await signedAgo(-30))).toBe('403 RequestTimeTooSkewed');
});

test('a body that is not the signed one is not stored', async () => {
  const Bucket = await store.bucket();
  const headers = { 'x-amz-content-sha256': sha256('good') };
  const reply = await sendSigned(store.port, { method: 'PUT', path: `/${Bucket}/k`, headers, body: 'evil' });
  expect(reply.outcome).toBe('400 XAmzContentSHA256Mismatch');
  expect(await store.keys(Bucket)).toEqual([]);
});

test('a path that is not UTF-8 is refused', async () => {
  expect(await fetched(`http://127.0.0.1:${store.port}/bucket/%ff`)).toBe('400 InvalidURI');
});

const trailer = 'x-amz-checksum-crc32:NSRBwg==';
const chunked = { 'x-amz-decoded-content-length': '3', 'x-amz-trailer': 'x-amz-checksum-crc32' };

test.each([
  ['sound', `2\r\nab\r\n1\r\nc\r\n0\r\n${trailer}\r\n\r\n`, 'ok'],
  ['altered', `3\r\nabd\r\n0\r\n${trailer}\r\n\r\n`, '400 BadDigest'],
  ['cut short', '3\r\nabc\r\n', '400 IncompleteBody'],
  ['under its length', `2\r\nab\r\n0\r\n${trailer}\r\n\r\n`, '400 IncompleteBody'],
  ['over its size', `2\r\nabc\r\n0\r\n${trailer}\r\n\r\n`, '400 InvalidRequest'],
  ['without its trailer', '3\r\nabc\r\n0\r\n\r\n', '400 MalformedTrailerError'],
  ['one endless line', '3'.repeat(500_000), '400 InvalidRequest'],
])('a chunked body that is %s', async (_, body, expected) => {
  const Bucket = await store.bucket();
  const headers = { ...chunked, 'x-amz-content-sha256': 'STREAMING-UNSIGNED-PAYLOAD-TRAILER' };
  expect((await sendSigned(store.port, { method: 'PUT', path: `/${Bucket}/k`, headers, body })).outcome).toBe(
    expected,
  );
  expect(await store.keys(Bucket)).toEqual(expected === 'ok' ? ['k'] : []);
});

test('signed chunks and their trailer are verified', async () => {
  const Bucket = await store.bucket();
  const send = async (signedData: string, signedTrailer: string) => {
    const reply = await sendSigned(store.port, {
      method: 'PUT',
      path: `/${Bucket}/k`,
      headers: { ...chunked, 'x-amz-content-sha256': 'STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER' },
      body: (sign) =>
        `3;chunk-signature=${sign('PAYLOAD', signedData)}\r\nabc\r\n0;chunk-signature=${sign('PAYLOAD', '')}\r\n` +
        `${trailer}\r\nx-amz-trailer-signature:${sign('TRAILER', `${signedTrailer}\n`)}\r\n\r\n`,
    });
    return reply.outcome;
  };
  expect(await send('xyz', trailer)).toBe('403 SignatureDoesNotMatch');
  expect(await send('abc', 'other')).toBe('403 SignatureDoesNotMatch');
  expect(await send('abc', trailer)).toBe('ok');
  expect(await store.text(Bucket, 'k')).toBe('abc');
});

const one = '<Object><Key>k</Key></Object>';

test.each([
  ['empty', '', '400 MalformedXML'],
  ['unclosed', `<Delete>${one}`, '400 MalformedXML'],
  ['of another kind', `<Tagging>${one}</Tagging>`, '400 MalformedXML'],
  ['with entities', `<!DOCTYPE Delete [<!ENTITY e "k">]><Delete>${one}</Delete>`, '400 MalformedXML'],
  ['deep', `<Delete>${one}${'<a>'.repeat(50_000)}${'</a>'.repeat(50_000)}</Delete>`, '400 MalformedXML'],
  ['of 1,001 keys', `<Delete>${one.repeat(1001)}</Delete>`, '400 MalformedXML'],
  ['huge', `<Delete>${one}${' '.repeat(8 * 1024 ** 2)}</Delete>`, '400 MaxMessageLengthExceeded'],
])('a delete document that is %s deletes nothing', async (_, body, expected) => {
  const Bucket = await store.bucket();
  await store.s3.putObject({ Bucket, Key: 'k', Body: 'x' });
  const headers = { 'content-md5': createHash('md5').update(body).digest('base64') };
  const reply = await sendSigned(store.port, {
    method: 'POST',
    path: `/${Bucket}`,
    query: { delete: '' },
    headers,
    body,
  });
  expect(reply.outcome).toBe(expected);
  expect(await store.keys(Bucket)).toEqual(['k']);
});
