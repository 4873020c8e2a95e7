import { expect, test } from 'vitest';
import { absent, md5, revision } from '../support/api-client';
import { connect } from '../support/connections';
import { onEachStorage, refusal } from '../support/contract';
import { newToken } from '../support/people';

const all =
  'put-create put-replace complete-create complete-replace copy-create copy-replace delete-replace unsigned-headers';

onEachStorage((stage) => {
  const onCeph = stage.backEnd.name === 'ceph';
  const [unversioned, versioned] = stage.backEnd.enforces ?? [
    `${all} checksum`,
    `${all} checksum listing-order`,
  ];
  const having = (findings, outcome) =>
    Object.keys(findings)
      .filter((check) => findings[check].outcome === outcome)
      .join(' ');

  test.each([{ versioning: false }, { versioning: true }, { objectLock: true }])(
    'a probe of a bucket with %j finds the truth and leaves nothing',
    async (options) => {
      const bucket = await stage.makeBucket(options);
      await bucket.put('mine', 'untouched');
      const contents = async () => {
        if (!stage.has('versioning')) return [await bucket.keys(), await bucket.openUploads()];
        const { Versions, DeleteMarkers } = await stage.s3.listObjectVersions({ Bucket: bucket.name });
        return [Versions, DeleteMarkers, await bucket.openUploads()];
      };
      const before = await contents();
      const { body } = await stage.api.post(`${bucket.path}/probe`);
      expect(body).toHaveProperty('probe');
      const { findings } = body.probe;
      // Ceph and SeaweedFS give a copy the hold of its source.
      const shedsLock = options.objectLock && !['ceph', 'seaweedfs'].includes(stage.backEnd.name);
      expect(having(findings, 'enforced').replace(' copy-sheds-lock', '')).toBe(
        options.versioning === false ? unversioned : versioned,
      );
      expect(findings['copy-sheds-lock'].outcome === 'enforced', findings['copy-sheds-lock'].detail).toBe(
        Boolean(shedsLock),
      );
      expect(having(findings, 'broken')).toBe(onCeph ? 'put-replace' : '');
      if (onCeph)
        expect(findings['unsigned-headers'].detail).toMatch(/honoured: it turned an upload into a copy/);
      expect(await contents()).toEqual(before);

      const save = (headers) => stage.api.put(`${bucket.path}/content?key=a`, { body: 'a', headers });
      expect((await save(revision((await save(absent)).body.revision))).status).toBe(200);
    },
  );

  test('a probe raises an unknown server for one bucket, in the versioning state in which it ran', async () => {
    const { id, makeBucket } = await connect(stage);
    const [bucket, other] = [
      await makeBucket({ versioning: false }),
      await makeBucket({ versioning: false }),
    ];
    const reliedOn = async ({ path }) => (await stage.api.get(`${path}/probe`)).body.reliesOn.join(' ');
    const editor = await newToken(stage.strata.url, [{ role: 'editor', connection: id }]);
    const json = { method: 'PUT', key: 'a', size: 1, md5: md5('a'), expiresIn: 60 };
    const presign = async () =>
      (await editor.api.post(`${bucket.path}/presign`, { json, headers: absent })).status;
    expect(await presign()).toBe(501);
    await stage.api.post(`${bucket.path}/probe`);
    const relied = unversioned.replace(/ ?checksum/, '');
    const mayPresign = ['put-create', 'unsigned-headers'].every((check) => relied.includes(check));
    expect([await reliedOn(bucket), await reliedOn(other), await presign()]).toEqual([
      relied,
      '',
      mayPresign ? 200 : 501,
    ]);

    await stage.s3.putBucketVersioning({
      Bucket: bucket.name,
      VersioningConfiguration: { Status: 'Enabled' },
    });
    expect((await stage.api.get(`${bucket.path}/probe`)).body).toMatchObject({
      reliesOn: [],
      guard: 'checked',
      caveat: expect.stringMatching(/Run the test again/),
    });
  });

  test('a bucket with default retention is refused, and nothing is written', async () => {
    const bucket = await stage.makeBucket({ objectLock: true });
    const Rule = { DefaultRetention: { Mode: 'GOVERNANCE', Days: 1 } };
    await stage.s3.putObjectLockConfiguration({
      Bucket: bucket.name,
      ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled', Rule },
    });
    expect(await stage.api.post(`${bucket.path}/probe`)).toMatchObject(
      refusal(409, 'conflict', /default retention/),
    );
    expect((await stage.s3.listObjectVersions({ Bucket: bucket.name })).Versions).toBeUndefined();
  });
});
