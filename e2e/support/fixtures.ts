import { test as base } from '@playwright/test';
import type { S3 } from '@aws-sdk/client-s3';
import { type ApiClient, apiClient, signedIn } from './api-client';
import { type BackEnd, backEnds, sdkFor } from './back-ends';
import { admin, startStrata, type Strata } from './strata';
import { type BucketOptions, TestBucket } from './test-bucket';

interface WorkerFixtures {
  backEnd: BackEnd;
  /** A production build that uses the project's back end. */
  strata: Strata;
  s3: S3;
  adminCookie: string;
}

interface TestFixtures {
  /** `test.use({ signIn: false })` starts signed out. */
  signIn: boolean;
  api: ApiClient;
  /** Versioned and open to the console's uploads, unless the options say otherwise. */
  makeBucket(options?: BucketOptions): Promise<TestBucket>;
  bucket: TestBucket;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  backEnd: [
    async ({}, provide, { project }) => {
      const backEnd = backEnds.find(({ name }) => name === project.name);
      base.skip(!backEnd.available, `${backEnd.name} is not installed`);
      await provide(backEnd);
    },
    { scope: 'worker' },
  ],
  strata: [
    async ({ backEnd }, provide) => {
      const strata = await startStrata({ env: backEnd.env });
      await provide(strata);
      await strata.stop();
    },
    { scope: 'worker' },
  ],
  s3: [({ backEnd, strata }, provide) => provide(sdkFor(backEnd.access(strata))), { scope: 'worker' }],
  adminCookie: [
    async ({ strata }, provide) => provide((await signedIn(strata.url, admin)).cookie),
    { scope: 'worker' },
  ],

  signIn: [true, { option: true }],
  baseURL: ({ strata }, provide) => provide(strata.url),
  context: async ({ context, strata, signIn, adminCookie }, provide) => {
    const [name, value] = adminCookie.split(/=(.*)/);
    if (signIn) await context.addCookies([{ name, value, url: strata.url }]);
    await provide(context);
  },
  api: ({ strata }, provide) => provide(apiClient(strata.url)),
  makeBucket: ({ s3, backEnd, strata }, provide) =>
    provide((options) => TestBucket.createOn(backEnd, s3, { corsFor: strata.url, ...options })),
  bucket: async ({ makeBucket }, provide) => provide(await makeBucket()),
});

export { expect } from '@playwright/test';
