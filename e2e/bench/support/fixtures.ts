import { rm } from 'node:fs/promises';
import { test as base } from '@playwright/test';
import { signedIn } from '../../support/api-client';
import { ceph, sdkFor } from '../../support/back-ends';
import { admin, scratchFolder, startStrata, type Strata } from '../../support/strata';
import { type BucketOptions, TestBucket } from '../../support/test-bucket';
import { delayed } from './delayed';

interface Fixtures {
  /** `test.use({ roundTripMs: 30 })` puts storage that far away. */
  roundTripMs: number;
  /** Ceph, as the console and whatever it is compared with reach it. */
  storage: { endpoint: string; accessKeyId: string; secretAccessKey: string };
  /** A fresh one for each benchmark, so that its memory tells of that work alone. */
  strata: Strata;
  /** Its `s3` goes to Ceph without the delay. Its large versions are deleted afterwards. */
  makeBucket(options?: BucketOptions): Promise<TestBucket>;
  scratch: string;
}

/** Only large versions. Removing thousands of small ones would take Ceph longer than the benchmark does. */
async function freeDisk(bucket: TestBucket) {
  const { s3, name: Bucket } = bucket;
  for (const { Key, UploadId } of await bucket.openUploads())
    await s3.abortMultipartUpload({ Bucket, Key, UploadId });
  const { Versions = [] } = await s3.listObjectVersions({ Bucket });
  for (const { Key, VersionId, Size } of Versions) if (Size > 2 ** 20) await bucket.remove(Key, VersionId);
}

export const test = base.extend<Fixtures>({
  roundTripMs: [0, { option: true }],
  storage: async ({ roundTripMs }, provide) => {
    const access = ceph.access(undefined);
    const { hostname } = new URL(access.endpoint);
    if (hostname !== '127.0.0.1')
      throw new Error(`Benchmarks talk only to loopback, not to ${access.endpoint}`);
    if (roundTripMs === 0) return provide(access);
    const proxy = await delayed(access.endpoint, roundTripMs);
    await provide({ ...access, endpoint: proxy.endpoint });
    proxy.stop();
  },
  strata: async ({ storage }, provide) => {
    const strata = await startStrata({
      env: { ...ceph.env, STRATA_S3_ENDPOINT: storage.endpoint, STRATA_STORE: 'off' },
    });
    await provide(strata);
    await strata.stop();
  },
  baseURL: ({ strata }, provide) => provide(strata.url),
  context: async ({ context, strata, browser }, provide, { annotations }) => {
    annotations.push({ type: 'browser', description: `Chromium ${browser.version()}` });
    const [name, value] = (await signedIn(strata.url, admin)).cookie.split(/=(.*)/);
    await context.addCookies([{ name, value, url: strata.url }]);
    await provide(context);
  },
  makeBucket: async ({ strata }, provide) => {
    const s3 = sdkFor(ceph.access(strata));
    const made: TestBucket[] = [];
    await provide(async (options) => {
      made.push(await TestBucket.create(s3, ceph.connection, { corsFor: strata.url, ...options }));
      return made.at(-1);
    });
    for (const bucket of made) await freeDisk(bucket);
  },
  scratch: async ({}, provide) => {
    const folder = scratchFolder();
    await provide(folder);
    await rm(folder, { recursive: true, force: true });
  },
});

export { expect } from '@playwright/test';
