import * as sdk from '@aws-sdk/client-s3';
import { expect, test } from 'vitest';
import { operations } from './operations/operation-table';
import { unimplementedSubresources } from './operations/subresources';
import { sendSigned } from './test-support/send-signed';
import { sharedStore } from './test-support/test-store';

const store = sharedStore();
const send = (method: string, path: string, query: Record<string, string>, body = '') =>
  sendSigned(store.port, { method, path, query, body });

test('unknown parameters are ignored, such as those that mc adds', async () => {
  const Bucket = await store.bucket();
  expect((await send('PUT', `/${Bucket}/k`, { trace: '1' }, 'text')).outcome).toBe('ok');
  expect((await send('GET', `/${Bucket}/k`, { 1700000000: '', prefix: 'p' })).text).toBe('text');
  expect((await send('GET', `/${Bucket}`, { 'list-type': '2', metadata: 'true' })).text).toContain(
    '<Key>k</Key>',
  );
  expect((await send('GET', `/${Bucket}`, { lifecycle: '', withUpdatedAt: 'true' })).outcome).toBe(
    '404 NoSuchLifecycleConfiguration',
  );
  expect((await send('DELETE', `/${Bucket}/k`, { tagging: '', quiet: '' })).outcome).toBe('ok');
  expect(await store.keys(Bucket)).toEqual(['k']);
});

test('a download ignores the tagging directive that mc sends', async () => {
  const Bucket = await store.bucket();
  await store.s3.putObject({ Bucket, Key: 'k', Body: 'text' });
  const headers = { 'x-amz-tagging-directive': 'ACCESS' };
  expect((await sendSigned(store.port, { method: 'GET', path: `/${Bucket}/k`, headers })).text).toBe('text');
});

test('every subresource that the SDK knows is implemented or listed as unimplemented', () => {
  const paths = Object.values(sdk).flatMap((schema) => (Array.isArray(schema) && schema[3]?.http?.[1]) || []);
  const named = new Set(paths.flatMap((path) => [...new URLSearchParams(path.split('?')[1]).keys()]));
  const known = [
    'x-id',
    ...unimplementedSubresources,
    ...operations.flatMap(({ selectors = [] }) => selectors),
  ];
  expect(named).toContain('website');
  expect([...named].filter((name) => !known.includes(name))).toEqual([]);
});

test('a subresource is never mistaken for a plain read, write or delete', async () => {
  const [empty, Bucket] = [await store.bucket(), await store.bucket()];
  await store.s3.putObject({ Bucket, Key: 'k', Body: 'kept' });
  const object = `/${Bucket}/k`;
  const attempts = [
    ...unimplementedSubresources.flatMap((name) =>
      ['GET', 'PUT', 'DELETE'].flatMap((method) =>
        [`/${empty}`, object].map((path) => send(method, path, { [name]: '1' })),
      ),
    ),
    send('DELETE', `/${empty}`, { versioning: '' }),
    send('DELETE', object, { retention: '' }),
    send('DELETE', object, { 'added-to-s3-later': '' }),
    send('DELETE', object, { 'added-to-s3-later': '', versionId: 'null' }),
    send('PUT', object, { partNumber: '1' }),
    send('PUT', object, { uploadId: 'u' }),
    send('PUT', object, { versionId: 'null' }),
  ];
  const outcomes = new Set((await Promise.all(attempts)).map(({ outcome }) => outcome));
  expect([...outcomes]).toEqual(['501 NotImplemented']);
  expect([await store.text(Bucket, 'k'), await store.keys(empty)]).toEqual(['kept', []]);
});
