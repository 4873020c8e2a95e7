import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { absent, md5, revision, whatever } from '../support/api-client';
import { sendBatch } from '../support/batch';
import { onEachStorage, refusal } from '../support/contract';

onEachStorage((stage) => {
  /** Each gives the reply that refused, or the file's result. */
  const ways = {
    'in parts': async (bucket, options, headers = {}) => {
      const begun = await stage.api.post(`${bucket.path}/uploads`, {
        json: { key: 'a', size: 4, ...options },
        headers: { ...absent, ...headers },
      });
      if (begun.status !== 201) return begun;
      const [part] = (
        await stage.api.post(`/uploads/${begun.body.id}/parts`, {
          json: { parts: [{ number: 1, md5: md5('text') }] },
          headers,
        })
      ).body.parts;
      await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'text' });
      return (await stage.api.post(`/uploads/${begun.body.id}/complete`)).body;
    },
    'in a batch': async (bucket, options, headers = {}) => {
      const reply = await sendBatch(stage.api, bucket, [{ key: 'a', text: 'text' }], { options, headers });
      return reply.body.results?.[0] ?? reply;
    },
  };

  describe.each(Object.keys(ways))('sent %s', (way) => {
    const upload = ways[way];

    test('headers, metadata, tags, class, retention and hold are all kept', async () => {
      const bucket = await stage.makeBucket({ objectLock: true });
      const options = {
        headers: {
          contentType: 'text/x-note',
          cacheControl: 'max-age=60',
          contentLanguage: 'de',
          expires: 'Tue, 01 Jan 2030 00:00:00 GMT',
        },
        metadata: { size: 'groß', padded: ' x ', literal: '=?UTF-8?B?eA==?=' },
        tags: stage.has('object tags') ? { team: 'a b' } : {},
        storageClass: stage.has('storage classes') ? 'STANDARD_IA' : 'STANDARD',
        retention: {
          mode: 'GOVERNANCE',
          until: new Date(Math.ceil(Date.now() / 1000 + 3600) * 1000).toISOString(),
        },
        legalHold: true,
      };
      const { versionId, warning } = await upload(bucket, options);
      expect(warning).toBeUndefined();
      expect((await stage.api.get(`${bucket.path}/object?key=a`)).body).toMatchObject({
        ...options,
        versionId,
      });
      expect(await bucket.head('a')).toMatchObject({
        CacheControl: 'max-age=60',
        ObjectLockMode: 'GOVERNANCE',
        ObjectLockLegalHoldStatus: 'ON',
      });
    });

    test.each([
      [{ legalHold: true }, refusal(501, 'unsupported', /no object lock/)],
      ...(stage.has('encryption') ? [] : [[{ encryption: { kind: 's3' } }, refusal(501, 'unsupported')]]),
      [{ encryption: { kind: 'customer' } }, refusal(400, 'invalid', /header/)],
      [{ tags: { a: 'x&y' } }, refusal(400, 'invalid', /"&"/)],
      [{ metadata: { big: 'x'.repeat(2046) } }, refusal(400, 'invalid', /2,048/)],
      [{ headers: { cacheControl: 'a\r\nb: c' } }, refusal(400, 'invalid', /ASCII/)],
    ])('what cannot be kept is refused before anything is stored (%#)', async (options, refused) => {
      const bucket = await stage.makeBucket();
      expect(await upload(bucket, options)).toMatchObject(refused);
      expect([await bucket.keys(), await bucket.openUploads()]).toEqual([[], []]);
    });

    test('a customer key encrypts, is never stored, and is needed only for reading', async () => {
      const bucket = await stage.makeBucket();
      const [key, other] = [randomBytes(32).toString('base64'), randomBytes(32).toString('base64')];
      const result = await upload(
        bucket,
        { encryption: { kind: 'customer' } },
        { 'strata-customer-key': key },
      );
      if (!stage.has('customer keys'))
        expect([result.status >= 400, await bucket.keys()]).toEqual([true, []]);
      stage.needs('customer keys');

      await expect(bucket.text('a')).rejects.toMatchObject({ $metadata: { httpStatusCode: 400 } });
      const stored = await Promise.all(
        ['uploads', 'audit'].map((table) => stage.db.selectFrom(table).selectAll().execute()),
      );
      expect(JSON.stringify(stored) + stage.strata.output()).not.toContain(key);
      const details = (await stage.api.get(`${bucket.path}/object?key=a`)).body;
      expect(details).toMatchObject({ needsCustomerKey: true, size: 4, versionId: result.versionId });
      expect(await stage.api.get(`${bucket.path}/content?key=a`)).toMatchObject(
        refusal(400, 'invalid', /customer key/),
      );
      const unlockWith = (given) =>
        stage.api.post(`${bucket.path}/unlock`, {
          json: { key: 'a' },
          headers: { 'strata-customer-key': given },
        });
      expect(await unlockWith(other)).toMatchObject(refusal(400, 'invalid', /not the key/));
      expect(
        (
          await stage.api.get(`${bucket.path}/content`, {
            query: { key: 'a', ...(await unlockWith(key)).body },
          })
        ).bytes.toString(),
      ).toBe('text');
      expect(
        await stage.api.put(`${bucket.path}/content?key=a`, { body: 'in the clear', headers: whatever }),
      ).toMatchObject(refusal(409, 'conflict', /customer key/));
      expect(await upload(bucket, {})).toMatchObject(
        way === 'in parts' ? { status: 412 } : { problem: { code: 'stale' } },
      );
      expect(
        (await stage.api.delete(`${bucket.path}/object?key=a`, { headers: revision(details.revision) }))
          .status,
      ).toBe(204);
    });
  });

  async function begin(bucket, key, sent = true) {
    const { id } = (
      await stage.api.post(`${bucket.path}/uploads`, { json: { key, size: 4 }, headers: absent })
    ).body;
    const [part] = (
      await stage.api.post(`/uploads/${id}/parts`, { json: { parts: [{ number: 1, md5: md5('mine') }] } })
    ).body.parts;
    if (sent) await fetch(part.url, { method: 'PUT', headers: part.headers, body: 'mine' });
    return id;
  }

  test('a name that was taken meanwhile can be replaced without sending the parts again', async () => {
    const bucket = await stage.makeBucket();
    const id = await begin(bucket, 'a');
    await bucket.put('a', 'theirs');
    const { status } = await stage.api.post(`/uploads/${id}/complete`);
    if (stage.backEnd.writesEndUploads)
      return expect([status, await bucket.text('a')]).toEqual([410, 'theirs']);
    expect(status).toBe(412);
    const headers = revision((await stage.api.get(`${bucket.path}/object?key=a`)).body.revision);
    const completed = await stage.api.post(`/uploads/${id}/complete`, { headers });
    expect(completed.status).toBe(200);
    if (stage.backEnd.placesUploadsByStart) {
      expect(completed.body.warning).toMatch(/not the current version/);
      return expect([await bucket.text('a'), await bucket.text('a', completed.body.versionId)]).toEqual([
        'theirs',
        'mine',
      ]);
    }
    expect(await bucket.text('a')).toBe('mine');
  });

  test('a completion that storage made and the console never recorded is found, and an aborted one is not', async () => {
    const bucket = await stage.makeBucket();
    const [landed, aborted] = [await begin(bucket, 'landed'), await begin(bucket, 'aborted')];
    const at = async (Key) => ({
      Bucket: bucket.name,
      Key,
      UploadId: (await bucket.openUploads()).find((upload) => upload.Key === Key).UploadId,
    });
    const Parts = [{ PartNumber: 1, ETag: Buffer.from(md5('mine'), 'base64').toString('hex') }];
    const { VersionId } = await stage.s3.completeMultipartUpload({
      ...(await at('landed')),
      MultipartUpload: { Parts },
    });
    await stage.s3.abortMultipartUpload(await at('aborted'));
    expect((await stage.api.post(`/uploads/${landed}/complete`)).body.versionId).toBe(
      stage.has('versioning') ? VersionId : null,
    );
    expect(await stage.api.post(`/uploads/${aborted}/complete`)).toMatchObject(refusal(410, 'gone'));
  });

  test('incomplete uploads are listed whoever began them, and aborted one by one', async () => {
    const bucket = await stage.makeBucket();
    const ours = await begin(bucket, 'deep/er/a+b %20');
    await begin(bucket, 'unsent ', false);
    for (const Key of ['theirs', 'theirs'])
      await stage.s3.createMultipartUpload({ Bucket: bucket.name, Key });
    const path = `${bucket.path}/incomplete-uploads`;
    // SeaweedFS lists them by id.
    const listed = (await stage.api.all(path, { limit: 1 })).sort((a, b) => a.key.localeCompare(b.key));
    expect(listed.map(({ key, parts, bytes, startedBy }) => [key, parts, bytes, startedBy])).toEqual([
      ['deep/er/a+b %20', 1, 4, 'STRATA_ADMIN_TOKEN'],
      ['theirs', 0, 0, undefined],
      ['theirs', 0, 0, undefined],
      ['unsent ', 0, 0, 'STRATA_ADMIN_TOKEN'],
    ]);
    for (const { key, uploadId } of listed.slice(0, 2))
      await stage.api.delete(path, { query: { key, uploadId } });
    expect((await bucket.openUploads()).map(({ UploadId }) => UploadId).sort()).toEqual(
      listed
        .slice(2)
        .map(({ uploadId }) => uploadId)
        .sort(),
    );
    expect((await stage.api.get(`/uploads/${ours}`)).status).toBe(404);
  });

  test('the missing CORS rule is added to those that are there, once', async () => {
    const bucket = await stage.makeBucket({ corsFor: 'https://shop.example.test' });
    const rules = async () => (await stage.s3.getBucketCors({ Bucket: bucket.name })).CORSRules;
    const [before, path] = [await rules(), `${bucket.path}/upload-path`];
    const { direct, missingRule } = (await stage.api.get(path)).body;
    if (stage.backEnd.ignoresCorsRules) return expect([direct, missingRule]).toEqual([false, undefined]);
    expect([direct, missingRule.AllowedOrigins]).toEqual([false, expect.arrayContaining([stage.strata.url])]);
    await Promise.all([stage.api.put(path), stage.api.put(path)]);
    expect(await rules()).toEqual([
      ...before,
      expect.objectContaining({ AllowedOrigins: missingRule.AllowedOrigins }),
    ]);
    expect((await stage.api.get(path)).body).toEqual({ direct: true });
  });
});
