import { afterEach, expect, test, vi } from 'vitest';
import { connect, outcome, sharedStore } from './test-support/test-store';

const store = sharedStore();
const denied = '403 AccessDenied';
const day = 86_400_000;
const today = Math.floor(Date.now() / 1000) * 1000;
const inDays = (days: number) => new Date(today + days * day);

afterEach(() => void vi.useRealTimers());

async function retained(ObjectLockMode: 'GOVERNANCE' | 'COMPLIANCE') {
  const object = { Bucket: await store.bucket('locked'), Key: 'k' };
  const { VersionId } = await store.s3.putObject({
    ...object,
    Body: 'x',
    ObjectLockMode,
    ObjectLockRetainUntilDate: inDays(2),
  });
  const version = { ...object, VersionId };
  return {
    object,
    version,
    remove: (BypassGovernanceRetention = false) =>
      outcome(store.s3.deleteObject({ ...version, BypassGovernanceRetention })),
    retain: (Mode: typeof ObjectLockMode, days: number, BypassGovernanceRetention = false) =>
      outcome(
        store.s3.putObjectRetention({
          ...version,
          Retention: { Mode, RetainUntilDate: inDays(days) },
          BypassGovernanceRetention,
        }),
      ),
  };
}

test('governance retention yields only to the bypass', async () => {
  const { version, remove, retain } = await retained('GOVERNANCE');
  expect([await remove(), await retain('GOVERNANCE', 1), await retain('COMPLIANCE', 3)]).toEqual([
    denied,
    denied,
    denied,
  ]);
  expect(await outcome(store.s3.putObjectRetention({ ...version, Retention: {} }))).toBe(denied);
  expect([await retain('GOVERNANCE', 3), await retain('GOVERNANCE', 1, true)]).toEqual(['ok', 'ok']);
  expect((await store.s3.getObjectRetention(version)).Retention).toEqual({
    Mode: 'GOVERNANCE',
    RetainUntilDate: inDays(1),
  });
  expect(await remove(true)).toBe('ok');
  expect(await store.keys(version.Bucket)).toEqual([]);
});

test('compliance retention can only be extended, or waited out', async () => {
  const { object, version, remove, retain } = await retained('COMPLIANCE');
  expect([
    await remove(true),
    await retain('COMPLIANCE', 1, true),
    await retain('GOVERNANCE', 3, true),
  ]).toEqual([denied, denied, denied]);
  expect(await retain('COMPLIANCE', 3)).toBe('ok');
  expect((await store.s3.deleteObject(object)).DeleteMarker).toBe(true);
  const batch = await store.s3.deleteObjects({
    Bucket: object.Bucket,
    Delete: { Objects: [version] },
    BypassGovernanceRetention: true,
  });
  expect(batch.Errors).toMatchObject([
    { Code: 'AccessDenied', Message: expect.stringContaining('compliance') },
  ]);
  expect(await store.text(object.Bucket, 'k', version.VersionId)).toBe('x');
  vi.useFakeTimers({ toFake: ['Date'], now: inDays(4) });
  // A client of its own, because the SDK remembers the clock offset that it sees.
  const later = connect(store.port);
  expect(await outcome(later.deleteObject(version))).toBe('ok');
  later.destroy();
});

test('a legal hold resists the bypass until it is lifted', async () => {
  const { version, remove } = await retained('GOVERNANCE');
  expect(await outcome(store.s3.getObjectLegalHold(version))).toBe('404 NoSuchObjectLockConfiguration');
  await store.s3.putObjectLegalHold({ ...version, LegalHold: { Status: 'ON' } });
  expect((await store.s3.getObjectLegalHold(version)).LegalHold).toEqual({ Status: 'ON' });
  expect(await remove(true)).toBe(denied);
  await store.s3.putObjectLegalHold({ ...version, LegalHold: { Status: 'OFF' } });
  expect(await remove(true)).toBe('ok');
});

test('a new version takes its lock from the request or the default, never from a copy’s source', async () => {
  const { s3 } = store;
  const { object } = await retained('COMPLIANCE');
  const { Bucket } = object;
  const copy = { Bucket, Key: 'copy', CopySource: `${Bucket}/k` };
  await s3.putObjectLegalHold({ ...object, LegalHold: { Status: 'ON' } });
  await s3.copyObject(copy);
  const plain = await s3.headObject(copy);
  expect([plain.ObjectLockMode, plain.ObjectLockLegalHoldStatus]).toEqual([undefined, undefined]);

  const ObjectLockConfiguration = {
    ObjectLockEnabled: 'Enabled',
    Rule: { DefaultRetention: { Mode: 'GOVERNANCE', Days: 10 } },
  } as const;
  await s3.putObjectLockConfiguration({ Bucket, ObjectLockConfiguration });
  expect(await s3.getObjectLockConfiguration({ Bucket })).toMatchObject({ ObjectLockConfiguration });
  await s3.copyObject(copy);
  const defaulted = await s3.headObject(copy);
  expect(defaulted.ObjectLockMode).toBe('GOVERNANCE');
  expect(Math.round((defaulted.ObjectLockRetainUntilDate!.getTime() - today) / day)).toBe(10);

  const lock = {
    ObjectLockMode: 'COMPLIANCE',
    ObjectLockRetainUntilDate: inDays(1),
    ObjectLockLegalHoldStatus: 'ON',
  } as const;
  const { UploadId } = await s3.createMultipartUpload({ ...object, ...lock });
  const { ETag } = await s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body: 'y' });
  await s3.completeMultipartUpload({
    ...object,
    UploadId,
    MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
  });
  expect(await s3.headObject(object)).toMatchObject(lock);

  const bare = connect(store.port, { requestChecksumCalculation: 'WHEN_REQUIRED' });
  expect(await outcome(bare.putObject({ ...object, Body: 'no digest' }))).toBe('400 InvalidRequest');
  bare.destroy();
});

test('lock needs versioning, and then keeps it on', async () => {
  const { s3 } = store;
  const Bucket = await store.bucket();
  const enable = () =>
    outcome(
      s3.putObjectLockConfiguration({ Bucket, ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled' } }),
    );
  const versioning = (Status: 'Enabled' | 'Suspended') =>
    outcome(s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status } }));
  expect(await outcome(s3.getObjectLockConfiguration({ Bucket }))).toBe(
    '404 ObjectLockConfigurationNotFoundError',
  );
  expect(await outcome(s3.putObject({ Bucket, Key: 'k', Body: 'x', ObjectLockLegalHoldStatus: 'ON' }))).toBe(
    '400 InvalidRequest',
  );
  expect([await enable(), await versioning('Enabled'), await enable()]).toEqual([
    '409 InvalidBucketState',
    'ok',
    'ok',
  ]);
  expect(await versioning('Suspended')).toBe('409 InvalidBucketState');
  const past = s3.putObject({
    Bucket,
    Key: 'k',
    Body: 'x',
    ObjectLockMode: 'GOVERNANCE',
    ObjectLockRetainUntilDate: inDays(-1),
  });
  expect(await outcome(past)).toBe('400 InvalidArgument');
});
