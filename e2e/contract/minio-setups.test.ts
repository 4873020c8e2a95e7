import { createHash, randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { leastPartSize } from '@/lib/model/objects/parts';
import { absent, md5, revision, whatever } from '../support/api-client';
import { minio } from '../support/back-ends';
import { sendBatch } from '../support/batch';
import { connect, proxyFor } from '../support/connections';
import { onServer, refusal } from '../support/contract';
import { jobsOf, moment, to } from '../support/jobs';
import { loseReply } from '../support/storage-proxy';

const defaults = {
  AES256: { SSEAlgorithm: 'AES256' },
  'aws:kms': { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: 'test-key' },
};

/** Each gives the bucket's default encryption, and the connection's settings for a proxy's address. */
const setups = {
  'SSE-S3': { encryption: 'AES256' },
  'SSE-KMS': { encryption: 'aws:kms' },
  AssumeRole: { settings: () => ({ role: { arn: 'arn:aws:iam::000000000000:role/strata' } }) },
  'virtual-host addressing': {
    settings: ({ port }) => ({ endpoint: `http://localhost:${port}`, addressing: 'virtual' }),
  },
};

const hexMd5 = (bytes) => createHash('md5').update(bytes).digest('hex');

onServer(minio, (stage) => {
  const jobs = jobsOf(() => stage.api);

  async function encrypted(bucket, encryption) {
    const Rules = [{ ApplyServerSideEncryptionByDefault: defaults[encryption] }];
    if (encryption)
      await stage.s3.putBucketEncryption({
        Bucket: bucket.name,
        ServerSideEncryptionConfiguration: { Rules },
      });
    return bucket;
  }

  async function begin(bucket, key, size, options = {}) {
    const begun = await stage.api.post(`${bucket.path}/uploads`, {
      json: { key, size, ...options },
      headers: whatever,
    });
    const path = `/uploads/${begun.body.id}`;
    const plan = async (number, bytes) =>
      (await stage.api.post(`${path}/parts`, { json: { parts: [{ number, md5: md5(bytes) }], relay: true } }))
        .body.parts[0];
    const send = async (number, bytes) => {
      const { url, headers } = await plan(number, bytes);
      expect((await fetch(url, { method: 'PUT', headers, body: bytes })).ok).toBe(true);
    };
    return { plan, send, complete: () => stage.api.post(`${path}/complete`) };
  }

  describe.each(Object.keys(setups))('with %s', (name) => {
    const { encryption, settings } = setups[name];

    async function scene(options?) {
      const seen = [];
      const proxy = await proxyFor(stage, (passage) => (seen.push(passage), passage.pass()));
      const connection = await connect(stage, {
        provider: 'minio',
        endpoint: proxy.endpoint,
        ...settings?.(proxy),
      });
      const makeBucket = async () => encrypted(await connection.makeBucket(options), encryption);
      const downloads = () =>
        seen.filter(({ request }) => request.method === 'GET' && request.url.includes('x-id=GetObject'));
      return { proxy, seen, downloads, makeBucket, bucket: await makeBucket() };
    }
    const isCommit = ({ request, url }) =>
      ['PUT', 'POST'].includes(request.method) &&
      /\/a$/.test(url.pathname) &&
      !['partNumber', 'uploads'].some((parameter) => url.searchParams.has(parameter));

    test('a file is uploaded in parts, edited and restored, and is then known as identical', async () => {
      const { bucket, seen } = await scene();
      const parts = [randomBytes(leastPartSize), Buffer.from('end')];
      const upload = await begin(bucket, 'a', leastPartSize + 3);
      for (const [index, part] of parts.entries()) await upload.send(index + 1, part);
      const uploaded = (await upload.complete()).body;
      expect((await bucket.bytes('a')).equals(Buffer.concat(parts))).toBe(true);
      const at = await moment();

      const edited = await stage.api.put(`${bucket.path}/content?key=a`, {
        body: 'edited',
        headers: revision(uploaded.revision),
      });
      expect([edited.status, await bucket.text('a')]).toEqual([200, 'edited']);
      await jobs.run(bucket, { kind: 'restore', at });
      expect((await bucket.bytes('a')).equals(Buffer.concat(parts))).toBe(true);
      expect((await bucket.head('a')).ServerSideEncryption).toBe(encryption);
      expect(await jobs.items(await jobs.plan(bucket, { kind: 'restore', at }))).toEqual([]);

      const [existing] = (
        await stage.api.post(`${bucket.path}/existing`, { json: { prefix: '', keys: ['a'] } })
      ).body.entries;
      const ofParts = `${hexMd5(Buffer.from(parts.map(hexMd5).join(''), 'hex'))}-2`;
      expect([existing.etag, existing.plainEtag]).toContain(ofParts);

      const { headers } = seen.findLast(isCommit).request;
      expect([Boolean(headers['x-amz-security-token']), headers.host.startsWith(bucket.name)]).toEqual([
        name === 'AssumeRole',
        name === 'virtual-host addressing',
      ]);
    });

    test.each([true, false])(
      'a copy, a move and its undo download nothing (versioned: %s)',
      async (versioning) => {
        const { bucket, makeBucket, downloads } = await scene({ versioning });
        const other = await makeBucket();
        await bucket.fill({ 'd/a': 'one', 'd/b': 'two' });
        await jobs.run(bucket, { kind: 'copy', prefix: 'd/', to: to(other, { prefix: 'copied/' }) });
        const moved = await jobs.run(bucket, {
          kind: 'move',
          prefix: 'd/',
          to: to(other, { prefix: 'moved/' }),
        });
        expect([await bucket.keys(), await other.contents('moved/')]).toEqual([
          [],
          { 'moved/a': 'one', 'moved/b': 'two' },
        ]);
        await jobs.undo(moved);
        expect([await bucket.contents(), await other.keys()]).toEqual([
          { 'd/a': 'one', 'd/b': 'two' },
          ['copied/a', 'copied/b'],
        ]);
        expect(downloads()).toEqual([]);
      },
    );

    test('a save, a batch, an upload and a restore whose replies are lost each succeed once', async () => {
      const { bucket, proxy } = await scene();
      const writes = [
        () => sendBatch(stage.api, bucket, [{ key: 'a', text: 'batch' }]),
        () => stage.api.put(`${bucket.path}/content?key=a`, { body: 'saved', headers: whatever }),
        async () => {
          const upload = await begin(bucket, 'a', 5);
          await upload.send(1, Buffer.from('parts'));
          return upload.complete();
        },
        async () => {
          const json = { key: 'a', versionId: (await bucket.history('a')).versions.at(-1) };
          return stage.api.post(`${bucket.path}/restore`, { json, headers: whatever });
        },
      ];
      for (const [index, write] of writes.entries()) {
        proxy.trap(isCommit, loseReply);
        const { status, body } = await write();
        const { versions } = await bucket.history('a');
        expect([proxy.unsprung(), status, versions.length], JSON.stringify(body)).toEqual([
          0,
          200,
          index + 1,
        ]);
        expect((body.results?.[0] ?? body).versionId).toBe(versions[0]);
      }
      expect(await bucket.text('a')).toBe('batch');
    });
  });

  test('under KMS, a part that is planned again with other bytes has to be sent again', async () => {
    const bucket = await encrypted(await stage.makeBucket(), 'aws:kms');
    const upload = await begin(bucket, 'a', 3);
    await upload.send(1, Buffer.from('old'));
    await upload.plan(1, Buffer.from('new'));
    expect(await upload.complete()).toMatchObject(refusal(409, 'conflict', /Part 1 is missing or wrong/));
    await upload.send(1, Buffer.from('new'));
    expect([(await upload.complete()).status, await bucket.text('a')]).toEqual([200, 'new']);
  });

  test('under KMS, an upload that was aborted is not mistaken for an older object of its size', async () => {
    const bucket = await encrypted(await stage.makeBucket(), 'aws:kms');
    const outcomes = [];
    for (const [text, end] of [
      ['one', 'completeMultipartUpload'],
      ['two', 'abortMultipartUpload'],
    ]) {
      const upload = await begin(bucket, 'a', 3);
      await upload.send(1, Buffer.from(text));
      const address = { ...bucket.at('a'), UploadId: (await bucket.openUploads())[0].UploadId };
      const [{ ETag }] = (await stage.s3.listParts(address)).Parts;
      await stage.s3[end]({ ...address, MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] } });
      outcomes.push((await upload.complete()).status);
    }
    expect(outcomes).toEqual([200, 410]);
  });

  test('under KMS, another tool’s upload is known by its stored checksum', async () => {
    const bucket = await encrypted(await stage.makeBucket(), 'aws:kms');
    await bucket.put('a', 'text', { ChecksumAlgorithm: 'SHA256' });
    const { entries } = (
      await stage.api.post(`${bucket.path}/existing`, { json: { prefix: '', keys: ['a'] } })
    ).body;
    expect(entries).toMatchObject([{ sha256: createHash('sha256').update('text').digest('base64') }]);
  });

  test('an upload can ask for its own encryption', async () => {
    const bucket = await stage.makeBucket();
    const upload = await begin(bucket, 'a', 4, { encryption: { kind: 'kms', keyId: 'test-key' } });
    await upload.send(1, Buffer.from('text'));
    expect((await upload.complete()).body.warning).toBeUndefined();
    expect([(await bucket.head('a')).ServerSideEncryption, await bucket.openUploads()]).toEqual([
      'aws:kms',
      [],
    ]);
  });

  test('a copy takes the encryption of another bucket, unless it is told to keep its own', async () => {
    const [bucket, vault] = [await stage.makeBucket(), await encrypted(await stage.makeBucket(), 'aws:kms')];
    await bucket.put('a', 'x', { ServerSideEncryption: 'AES256' });
    const copy = (target, key, more = {}) =>
      jobs.run(bucket, { kind: 'copy', keys: ['a'], to: to(target, { key }), ...more });
    await copy(vault, 'kept', { keepEncryption: true });
    await copy(bucket, 'beside');
    await copy(vault, 'moved', { kind: 'move' });
    const heads = await Promise.all([vault.head('kept'), bucket.head('beside'), vault.head('moved')]);
    expect(heads.map((head) => head.ServerSideEncryption)).toEqual(['AES256', 'AES256', 'aws:kms']);
    expect(
      (await stage.api.put(`${vault.path}/content?key=new`, { body: 'x', headers: absent })).status,
    ).toBe(200);
  });
});
