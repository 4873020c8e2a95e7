import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const failed = '412 PreconditionFailed';

test('conditional reads', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  await store.s3.putObject({ ...object, Body: 'x' });
  const { ETag, LastModified } = await store.s3.headObject(object);
  const before = new Date(LastModified!.getTime() - 1000);
  const cases = [
    [{ IfMatch: ETag }, 'ok'],
    [{ IfMatch: '"other"' }, '412'],
    [{ IfNoneMatch: ETag }, '304'],
    [{ IfModifiedSince: LastModified }, '304'],
    [{ IfModifiedSince: before }, 'ok'],
    [{ IfUnmodifiedSince: LastModified }, 'ok'],
    [{ IfUnmodifiedSince: before }, '412'],
    [{ IfMatch: ETag, IfUnmodifiedSince: before }, 'ok'],
    [{ IfNoneMatch: ETag, IfModifiedSince: before }, '304'],
  ] as const;
  for (const [condition, expected] of cases) {
    const result = await outcome(store.s3.headObject({ ...object, ...condition }));
    expect([condition, result.split(' ')[0]]).toEqual([condition, expected]);
  }
});

test('a delete marker counts as absent for a write, and fails a conditional delete', async () => {
  const { s3 } = store;
  const object = { Bucket: await store.bucket('versioned'), Key: 'k' };
  const put = (condition: object) => outcome(s3.putObject({ ...object, Body: 'x', ...condition }));
  expect(await outcome(s3.deleteObject({ ...object, IfMatch: '*' }))).toBe('404 NoSuchKey');
  const { ETag } = await s3.putObject({ ...object, Body: 'x' });
  expect([await put({ IfNoneMatch: '*' }), await put({ IfMatch: '"other"' })]).toEqual([failed, failed]);
  expect(await outcome(s3.deleteObject({ ...object, IfMatch: '"other"' }))).toBe(failed);
  await s3.deleteObject({ ...object, IfMatch: ETag });
  expect(await outcome(s3.deleteObject({ ...object, IfMatch: '*' }))).toBe(failed);
  expect([await put({ IfMatch: ETag }), await put({ IfNoneMatch: '*' })]).toEqual(['404 NoSuchKey', 'ok']);
});

test('If-None-Match with an ETag stops a write only over that ETag', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const { ETag } = await store.s3.putObject({ ...object, Body: 'one', IfNoneMatch: '"any"' });
  const put = (IfNoneMatch: string) => outcome(store.s3.putObject({ ...object, Body: 'two', IfNoneMatch }));
  expect([await put(ETag), await put(`"other", W/${ETag}`)]).toEqual([failed, failed]);
  expect(await store.text(object.Bucket, 'k')).toBe('one');
  expect(await put('"other"')).toBe('ok');
});

test('a batch delete judges each key by its own ETag', async () => {
  const Bucket = await store.bucket();
  const { ETag } = await store.s3.putObject({ Bucket, Key: 'same', Body: '1' });
  await store.s3.putObject({ Bucket, Key: 'changed', Body: '2' });
  const Objects = [{ Key: 'same', ETag }, { Key: 'changed', ETag }, { Key: 'absent' }];
  const { Deleted, Errors } = await store.s3.deleteObjects({ Bucket, Delete: { Objects } });
  expect(Deleted).toEqual([{ Key: 'same' }, { Key: 'absent' }]);
  expect(Errors).toMatchObject([{ Key: 'changed', Code: 'PreconditionFailed' }]);
  expect(await store.keys(Bucket)).toEqual(['changed']);
});

test('a copy checks its source and its destination', async () => {
  const Bucket = await store.bucket();
  const source = await store.s3.putObject({ Bucket, Key: 'from', Body: 'new' });
  const target = await store.s3.putObject({ Bucket, Key: 'to', Body: 'old' });
  const copy = (conditions: object) =>
    outcome(store.s3.copyObject({ Bucket, Key: 'to', CopySource: `${Bucket}/from`, ...conditions }));
  expect(await copy({ CopySourceIfMatch: target.ETag })).toBe(failed);
  expect(await copy({ CopySourceIfNoneMatch: source.ETag })).toBe(failed);
  expect(await copy({ IfMatch: source.ETag })).toBe(failed);
  expect(await copy({ IfNoneMatch: '*' })).toBe(failed);
  expect(await store.text(Bucket, 'to')).toBe('old');
  expect(await copy({ CopySourceIfMatch: source.ETag, IfMatch: target.ETag })).toBe('ok');
  expect(await store.text(Bucket, 'to')).toBe('new');
});

test.each(['IfMatch', 'IfNoneMatch'])(
  'of 21 racing puts, copies and completions with %s, one wins',
  async (name) => {
    const { s3 } = store;
    const Bucket = await store.bucket('versioned');
    const object = { Bucket, Key: 'contested' };
    const first = name === 'IfMatch' ? await s3.putObject({ ...object, Body: 'first' }) : undefined;
    const guarded = { ...object, [name]: first?.ETag ?? '*' };

    async function prepare(index: number): Promise<() => Promise<unknown>> {
      const Body = `writer ${index}`;
      if (index % 3 === 0) return () => s3.putObject({ ...guarded, Body });
      if (index % 3 === 1) {
        await s3.putObject({ Bucket, Key: `source-${index}`, Body });
        return () => s3.copyObject({ ...guarded, CopySource: `${Bucket}/source-${index}` });
      }
      const { UploadId } = await s3.createMultipartUpload(object);
      const { ETag } = await s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body });
      return () =>
        s3.completeMultipartUpload({
          ...guarded,
          UploadId,
          MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
        });
    }

    const writers = await Promise.all(Array.from({ length: 21 }, (_, index) => prepare(index)));
    const results = await Promise.all(writers.map((write) => outcome(write())));
    expect(results.toSorted()).toEqual([...Array(20).fill(failed), 'ok']);
    expect(await store.text(Bucket, object.Key)).toBe(`writer ${results.indexOf('ok')}`);
    expect((await s3.listObjectVersions({ Bucket, Prefix: object.Key })).Versions).toHaveLength(
      first ? 2 : 1,
    );
  },
);

test('a condition that held when an upload began is judged again when it ends', async () => {
  const object = { Bucket: await store.bucket(), Key: 'k' };
  const before = await store.blobFiles();
  const Body = new PassThrough();
  const slow = outcome(store.s3.putObject({ ...object, Body, ContentLength: 20_000, IfNoneMatch: '*' }));
  Body.write(Buffer.alloc(10_000));
  await expect
    .poll(async () => (await store.blobFiles()).some((name) => !before.includes(name)), { timeout: 20_000 })
    .toBe(true);
  await store.s3.putObject({ ...object, Body: 'quick' });
  Body.end(Buffer.alloc(10_000));
  expect(await slow).toBe(failed);
  expect(await store.text(object.Bucket, 'k')).toBe('quick');
});
