import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { Agent, type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { GetObjectCommand, ListObjectsV2Command, PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import pLimit from 'p-limit';
import { local, sdkFor } from '../support/back-ends';
import { seedVersions } from '../support/seed-versions';
import { startStrata, type Strata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { median, report, secondsOf } from './support/figures';
import { expect, test as base } from './support/fixtures';
import { scaled } from './support/scale';

const MiB = 1024 ** 2;
const agent = new Agent({ keepAlive: true });

const test = base.extend<{ withStore: Strata }>({
  withStore: async ({}, provide) => {
    const strata = await startStrata();
    await provide(strata);
    await strata.stop();
  },
});

const storeBucket = (strata: Strata) => TestBucket.create(sdkFor(local.access(strata)), local.connection);

/** Plain HTTP on a presigned URL, since the SDK would take more of the machine than either server. */
async function send(method: string, url: string, body?: Buffer) {
  const reply = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { method, agent }, resolve).on('error', reject).end(body),
  );
  const chunks: Buffer[] = [];
  for await (const chunk of reply) chunks.push(chunk);
  if (reply.statusCode !== 200)
    throw new Error(`${method} got ${reply.statusCode}: ${Buffer.concat(chunks)}`);
  return { etag: reply.headers.etag, chunks };
}

async function timeTransfers({ s3, name: Bucket }: TestBucket, body: Buffer, count: number, atOnce: number) {
  const etag = `"${createHash('md5').update(body).digest('hex')}"`;
  const seconds = { PUT: 0, GET: 0 };
  for (const [method, Command] of Object.entries({ PUT: PutObjectCommand, GET: GetObjectCommand })) {
    const urls = [];
    for (let index = 0; index < count; index++)
      urls.push(await getSignedUrl(s3, new Command({ Bucket, Key: `key-${index}` })));
    seconds[method] = await secondsOf(() =>
      pLimit(atOnce).map(urls, async (url) => {
        const reply = await send(method, url, method === 'PUT' ? body : undefined);
        const length = reply.chunks.reduce((sum, chunk) => sum + chunk.length, 0);
        if (reply.etag !== etag || (method === 'GET' && length !== body.length))
          throw new Error(`${method} gave another object.`);
      }),
    );
  }
  return seconds;
}

for (const { what, size, count, atOnce } of [
  { what: '1 KiB at 16 connections', size: 1024, count: 3000, atOnce: 16 },
  { what: '256 MiB, one at a time', size: scaled(256) * MiB, count: 4, atOnce: 1 },
]) {
  test(`The local store: ${what}`, async ({ withStore, makeBucket }) => {
    const [body, objects] = [randomBytes(size), size < MiB ? scaled(count) : count];
    const ours = await timeTransfers(await storeBucket(withStore), body, objects, atOnce);
    const ceph = await timeTransfers(await makeBucket(), body, objects, atOnce);
    const rate = (seconds: number) =>
      size < MiB
        ? `${Math.round(objects / seconds)}/s`
        : `${Math.round((objects * size) / MiB / seconds)} MiB/s`;
    for (const method of ['PUT', 'GET']) {
      report({
        work: `Local store ${method}, ${what}`,
        measured: rate(ours[method]),
        beside: `Ceph ${rate(ceph[method])}`,
        ratio: `${(ceph[method] / ours[method]).toFixed(2)} × as fast`,
        target: 'at least 1 ×',
        met: ours[method] <= ceph[method],
      });
    }
  });
}

test('The local store: a listing page among 1,000,000 keys', async ({ withStore }) => {
  const buckets = [];
  for (const keys of [10_000, Math.max(scaled(1_000_000), 10_000)]) {
    const bucket = await storeBucket(withStore);
    // 2,000 folders in both, so that a page from the middle is full with or without a delimiter.
    const key = `printf('%04d/%07d', i / ${Math.ceil(keys / 2000)}, i)`;
    seedVersions(withStore.data, bucket, { versions: keys, perKey: 1, key });
    buckets.push(bucket);
  }
  for (const Delimiter of [undefined, '/']) {
    const times = buckets.map(() => []);
    for (let round = 0; round < 21; round++) {
      for (const [index, { s3, name: Bucket }] of buckets.entries()) {
        const StartAfter = String(round * 40).padStart(4, '0');
        const url = await getSignedUrl(s3, new ListObjectsV2Command({ Bucket, Delimiter, StartAfter }));
        let chunks: Buffer[];
        times[index].push(await secondsOf(async () => ({ chunks } = await send('GET', url))));
        expect(Buffer.concat(chunks).includes('<KeyCount>1000<')).toBe(true);
      }
    }
    const [small, large] = times.map((each) => median(each) * 1000);
    report({
      work: `Local store page at 1,000,000 keys, ${Delimiter ? 'with' : 'without'} a delimiter`,
      measured: `${large.toFixed(1)} ms`,
      beside: `at 10,000 ${small.toFixed(1)} ms`,
      ratio: `${(large / small).toFixed(2)} ×`,
      target: 'at most 2 ×',
      met: large <= 2 * small,
    });
  }
});

test('The local store: a completion and a copy', async ({ withStore }) => {
  const { s3, name: Bucket } = await storeBucket(withStore);
  const blobs = join(withStore.data, 'store/blobs');
  const stored = () =>
    readdirSync(blobs, { recursive: true, encoding: 'utf8' })
      .map((name) => statSync(join(blobs, name)))
      .reduce((sum, each) => sum + (each.isFile() ? each.size : 0), 0);
  const object = { Bucket, Key: 'whole' };
  const { UploadId } = await s3.createMultipartUpload(object);
  const [Body, Parts] = [randomBytes(64 * MiB), []];
  for (let PartNumber = 1; PartNumber <= scaled(16); PartNumber++)
    Parts.push({ PartNumber, ETag: (await s3.uploadPart({ ...object, UploadId, PartNumber, Body })).ETag });

  for (const [work, change] of Object.entries({
    completion: () => s3.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts } }),
    copy: () => s3.copyObject({ Bucket, Key: 'copy', CopySource: `${Bucket}/whole` }),
  })) {
    const before = stored();
    const seconds = await secondsOf(change);
    const written = stored() - before;
    report({
      work: `Local store ${work} of 1 GiB`,
      measured: `${written} bytes written, ${seconds.toFixed(2)} s`,
      target: 'no bytes written',
      met: written === 0,
    });
  }
});
