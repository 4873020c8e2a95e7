import { randomBytes } from 'node:crypto';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { whatever } from '../support/api-client';
import { onEachStorage, refusal } from '../support/contract';
import { jobsOf, to } from '../support/jobs';
import { putWithHeaders, storedHeaders } from '../support/raw-headers';
import { share } from '../support/shares';
import { unzip } from '../support/zip';

const twoMembers = Buffer.concat([gzipSync('first\n'), gzipSync('second\n')]);
const zstd = Buffer.from('28b52ffd0458090000785e3a5a1f', 'hex');
const encoded = [
  ['lb.log', 'gzip', twoMembers, 'lb.log', 'first\nsecond\n'],
  ['x.tar.gz', 'gzip', twoMembers, 'x.tar.gz', twoMembers],
  ['chunked.txt', 'aws-chunked,gzip', twoMembers, 'chunked.txt', 'first\nsecond\n'],
  ['padded.log', 'gzip', Buffer.concat([gzipSync('lines'), Buffer.alloc(200_000)]), 'padded.log', 'lines'],
  ['plain.css', 'br', Buffer.from('body { margin: 0 }'), 'plain.css', 'body { margin: 0 }'],
  ['site.css', 'br', brotliCompressSync('a {}'), 'site.css', 'a {}'],
  ['data.csv', 'zstd', zstd, 'data.csv.zst', zstd],
  ['untrue.txt', 'gzip', 'plain text', 'untrue.txt', 'plain text'],
];

onEachStorage((stage) => {
  const jobs = jobsOf(() => stage.api);
  const patch = (bucket, key, json) =>
    stage.api.patch(`${bucket.path}/object`, { query: { key }, json, headers: whatever });

  test('a download, a share, a presigned URL and a ZIP save an encoded object whole, under a name that fits', async () => {
    const bucket = await stage.makeBucket();
    for (const [key, ContentEncoding, stored] of encoded)
      await bucket.put(`in/${key}`, stored, { ContentEncoding });
    const link = await share(stage.api, bucket, { prefix: 'in/' });
    const zip = await unzip(Buffer.from(await (await link.download()).arrayBuffer()));
    expect(zip).toEqual(Object.fromEntries(encoded.map(([, , , name, saved]) => [name, Buffer.from(saved)])));

    const read = async (reply) => ({ headers: reply.headers, bytes: Buffer.from(await reply.arrayBuffer()) });
    for (const [path, , , name, saved] of encoded) {
      const key = `in/${path}`;
      const signed = await stage.api.post(`${bucket.path}/presign`, {
        json: { method: 'GET', key, expiresIn: 60 },
      });
      for (const { headers, bytes } of [
        await stage.api.get(`${bucket.path}/content`, { query: { key, download: true } }),
        await read(await link.download({ path })),
        await read(await fetch(signed.body.url)),
      ]) {
        expect([bytes, headers.get('content-encoding')], key).toEqual([Buffer.from(saved), null]);
        expect(headers.get('content-disposition').replaceAll('"', '')).toBe(`attachment; filename=${name}`);
      }
    }
  });

  test('a damaged gzip object never downloads as if it were whole, and its stored bytes still do', async () => {
    const bucket = await stage.makeBucket();
    for (const stored of [twoMembers.subarray(0, -3), Buffer.concat([twoMembers, Buffer.from('\0more')])]) {
      await bucket.put('a.log', stored, { ContentEncoding: 'gzip' });
      const download = (raw) =>
        stage.api.get(`${bucket.path}/content`, { query: { key: 'a.log', download: true, raw } });
      await expect(download(false)).rejects.toThrow();
      const { bytes, headers } = await download(true);
      expect([bytes, headers.get('content-disposition')]).toEqual([
        stored,
        expect.stringContaining('a.log.gz'),
      ]);
    }
  });

  test('headers that are no date, or not ASCII, stay as they are through edits and copies', async () => {
    const bucket = await stage.makeBucket();
    // The space before "PM" is the narrow one that macOS puts into the names of screenshots.
    const headers = {
      expires: '3600',
      'content-disposition': 'attachment; filename="résumé 报告 1\u202fPM.txt"',
    };
    const { refusesOdd } = stage.backEnd;
    if (refusesOdd) {
      await bucket.put('a.txt', 'text');
      const odd = { expires: headers.expires, contentDisposition: headers['content-disposition'] };
      expect(await patch(bucket, 'a.txt', { headers: { [refusesOdd]: odd[refusesOdd] } })).toMatchObject(
        refusal(400, 'invalid'),
      );
      return expect(await bucket.text('a.txt')).toBe('text');
    }
    await putWithHeaders(bucket, 'a.txt', 'text', headers);
    const stored = await storedHeaders(bucket, 'a.txt', Object.keys(headers));
    const shown = (await stage.api.get(`${bucket.path}/object?key=a.txt`)).body.headers;
    expect([shown.expires, shown.contentDisposition]).toEqual(Object.values(stored));
    expect(shown.contentDisposition).toContain('résumé 报告');

    expect((await patch(bucket, 'a.txt', { headers: { cacheControl: 'no-cache' } })).status).toBe(200);
    const saved = await stage.api.put(`${bucket.path}/content?key=a.txt`, { body: 'new', headers: whatever });
    expect(saved.status).toBe(200);
    await jobs.run(bucket, { kind: 'copy', keys: ['a.txt'], to: to(bucket, { key: 'b.txt' }) });
    for (const key of ['a.txt', 'b.txt'])
      expect(await storedHeaders(bucket, key, Object.keys(headers)), key).toEqual(stored);

    const typed = { expires: '2030-01-31', contentDisposition: 'inline; filename="größe.txt"' };
    expect((await patch(bucket, 'b.txt', { headers: typed })).body.headers).toMatchObject({
      ...typed,
      expires: 'Thu, 31 Jan 2030 00:00:00 GMT',
    });
    for (const bad of [{ expires: 'soon' }, { contentDisposition: 'a\r\nx-amz-acl: public-read' }])
      expect(await patch(bucket, 'b.txt', { headers: bad })).toMatchObject(refusal(400, 'invalid'));
  });

  test.each(['CRC32', 'SHA256'])(
    'an edit keeps the checksum algorithm %s where storage has checksums',
    async (ChecksumAlgorithm) => {
      const bucket = await stage.makeBucket();
      const { keepsChecksums } = stage.backEnd;
      await bucket.put('a.txt', 'text', keepsChecksums ? { ChecksumAlgorithm } : {});
      const save = (body) => stage.api.put(`${bucket.path}/content?key=a.txt`, { body, headers: whatever });
      for (const change of [
        () => patch(bucket, 'a.txt', { headers: { cacheControl: 'no-cache' } }),
        () => save('new'),
        () => save(randomBytes(17 << 20)),
      ]) {
        expect((await change()).status).toBe(200);
        const { values } = (await stage.api.get(`${bucket.path}/checksums?key=a.txt`)).body;
        expect(Object.keys(values), `${change}`).toEqual(keepsChecksums ? [ChecksumAlgorithm] : []);
      }
    },
  );
});
