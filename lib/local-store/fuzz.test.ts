import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requestedAcl } from './rules/acl';
import { readBucketPolicy } from './rules/bucket-access';
import { readRange } from './rules/byte-range';
import { S3Error } from './s3-error';
import { sendSigned } from './test-support/send-signed';
import { credentials, sharedStore } from './test-support/test-store';
import { authenticate } from './wire/authenticate';
import { decodeChunks } from './wire/decode-chunks';
import { readXml } from './wire/read-xml';
import { parseRequest } from './wire/request';
import { writeXml } from './wire/write-xml';

const store = sharedStore();
const runs = { seed: 7, numRuns: 400 };

/** Sound input with a few pieces cut out or put in, which gets deeper into a parser than noise does. */
function mutated(sound: string) {
  const piece = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom('\r\n', '%', '\xff', '-1', '9'.repeat(20), '<a/>', '&#0;'),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(sound.length)), fc.nat(6), piece);
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), sound),
    );
}

async function orRefusal<Result>(parse: () => Result) {
  try {
    return await parse();
  } catch (error) {
    if (!(error instanceof S3Error)) throw error;
    return undefined;
  }
}

async function unchunk(wire: Buffer, step: number) {
  async function* packets() {
    for (let at = 0; at < wire.length; at += step) yield wire.subarray(at, at + step);
  }
  const signing = { payloadHash: 'STREAMING-UNSIGNED-PAYLOAD-TRAILER' };
  const chunks = [];
  for await (const chunk of decodeChunks(packets(), signing, new Map())) chunks.push(chunk);
  return Buffer.concat(chunks).toString('latin1');
}

test('a chunked body reads the same, or is refused alike, however it is cut into packets', async () => {
  const sound = '3\r\na\r\n\r\n2\r\nbc\r\n0\r\nx-amz-checksum-crc32:NSRBwg==\r\n\r\n';
  expect(await unchunk(Buffer.from(sound), 1)).toBe('a\r\nbc');
  await fc.assert(
    fc.asyncProperty(mutated(sound), fc.integer({ min: 1, max: 9 }), async (text, step) => {
      const wire = Buffer.from(text, 'latin1');
      expect(await orRefusal(() => unchunk(wire, step))).toBe(await orRefusal(() => unchunk(wire, 1000)));
    }),
    runs,
  );
});

test('any text but NUL survives being written as XML and read back', () => {
  const unit = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 1 }),
    fc.constantFrom(...'<>&"\r\n\t\x01\x7f\x85\u2028', ']]>'),
  );
  fc.assert(
    fc.property(fc.string({ unit }), (Key) => {
      expect(readXml(Buffer.from(writeXml('A', { Key })), 'A').text('Key')).toBe(Key);
    }),
    runs,
  );
});

test('no address or Authorization header without the secret passes as signed', async () => {
  const [stamp, signature] = ['20300101T000000Z', 'a'.repeat(64)];
  const scope = `${credentials.accessKeyId}/20300101/r/s3/aws4_request`;
  const link = `/b/k%C3%A9?X-Amz-Algorithm=AWS4-HMAC-SHA256&X-Amz-Credential=${scope}&X-Amz-Date=${stamp}&X-Amz-Expires=60&X-Amz-SignedHeaders=host&X-Amz-Signature=${signature}`;
  const header = `AWS4-HMAC-SHA256 Credential=${scope}, SignedHeaders=host;x-amz-date, Signature=${signature}`;
  const common = { 'x-amz-date': [stamp], 'x-amz-content-sha256': ['UNSIGNED-PAYLOAD'] };
  const incoming = fc.oneof(
    mutated(link).map((url) => ({ url, headersDistinct: {} })),
    mutated(header).map((text) => ({ url: '/b/k', headersDistinct: { ...common, authorization: [text] } })),
  );
  await fc.assert(
    fc.asyncProperty(incoming, async (message) => {
      const signing = await orRefusal(() =>
        authenticate(parseRequest(message), credentials, Date.parse('2030-01-01')),
      );
      expect(signing?.signedAt).toBeUndefined();
    }),
    runs,
  );
});

test('ranges stay inside the object, and grants and policies are read or refused', async () => {
  const policy =
    '{"Statement":{"Effect":"Deny","Principal":"*","Action":"s3:*","Resource":"arn:aws:s3:::b/*","Condition":{"IpAddress":{"aws:SourceIp":["::1/128","10.0.0.0/8"]}}}}';
  await fc.assert(
    fc.asyncProperty(
      mutated('bytes=10-200'),
      mutated('id="strata", id=strata'),
      mutated(policy),
      async (range, grant, text) => {
        const { start, end } = (await orRefusal(() => readRange(range, 100))) ?? { start: 0, end: 100 };
        expect(0 <= start && start < end && end <= 100).toBe(true);
        const acl = await orRefusal(() => requestedAcl(new Map([['x-amz-grant-read', grant]])));
        expect(acl?.filter(({ grantee }) => grantee !== 'strata') ?? []).toEqual([]);
        expect((await orRefusal(() => readBucketPolicy(Buffer.from(text), 'b')))?.text ?? text).toBe(text);
      },
    ),
    runs,
  );
});

test.each([
  [
    'lifecycle',
    '<LifecycleConfiguration><Rule><ID>a</ID><Status>Enabled</Status><Filter><Prefix>some/prefix</Prefix></Filter><Expiration><Days>100</Days></Expiration></Rule></LifecycleConfiguration>',
  ],
  [
    'acl',
    '<AccessControlPolicy><AccessControlList><Grant><Grantee><ID>strata</ID></Grantee><Permission>READ</Permission></Grant></AccessControlList></AccessControlPolicy>',
  ],
])('a damaged %s document is taken or refused, and never a failure of the store', async (setting, sound) => {
  const request = { method: 'PUT', path: `/${await store.bucket()}`, query: { [setting]: '' } };
  expect((await sendSigned(store.port, { ...request, body: sound })).outcome).toBe('ok');
  await fc.assert(
    fc.asyncProperty(mutated(sound), async (body) => {
      expect((await sendSigned(store.port, { ...request, body })).outcome).toMatch(/^(ok|400|501)/);
    }),
    { ...runs, numRuns: 100 },
  );
});
