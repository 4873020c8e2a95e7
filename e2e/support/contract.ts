import type { S3 } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { type ApiClient, apiClient } from './api-client';
import { type BackEnd, backEnds, sdkFor } from './back-ends';
import { startStrata, type Strata } from './strata';
import { type BucketOptions, TestBucket } from './test-bucket';

export interface Stage {
  backEnd: BackEnd;
  strata: Strata;
  api: ApiClient;
  s3: S3;
  makeBucket(options?: BucketOptions): Promise<TestBucket>;
}

/** Runs one suite against each back end, through a built console of its own. The stage is filled before the tests run. */
export function onEachBackEnd(suite: (stage: Stage) => void) {
  for (const backEnd of backEnds) {
    describe.skipIf(!backEnd.available)(`on ${backEnd.name}`, () => {
      const stage = { backEnd } as Stage;
      beforeAll(async () => {
        stage.strata = await startStrata({ env: backEnd.env });
        stage.api = apiClient(stage.strata.url);
        stage.s3 = sdkFor(backEnd.access(stage.strata));
        stage.makeBucket = (options) => TestBucket.create(stage.s3, backEnd.connection, options);
      });
      afterAll(() => stage.strata?.stop());
      suite(stage);
    });
  }
}

/** What `toMatchObject` needs to recognise a refusal. */
export function refusal(status: number, code: string, detail: RegExp = /./) {
  return { status, body: { status, code, detail: expect.stringMatching(detail) } };
}
