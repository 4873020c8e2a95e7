import { rmSync } from 'node:fs';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { apiClient } from './api-client';
import { type Stage, through } from './contract';
import { jobsOf } from './jobs';
import { type Interceptor, startProxy } from './storage-proxy';
import { type Env, scratchFolder, startStrata } from './strata';
import { type BucketOptions, TestBucket } from './test-bucket';

/** A console for one suite that reaches the stage's storage through a proxy, and keeps its data when it is restarted. */
export function proxiedConsole(stage: Stage) {
  const data = scratchFolder();
  let standing: Interceptor | undefined;
  const proxied = {
    data,
    proxy: undefined,
    strata: undefined,
    api: () => apiClient(proxied.strata.url),
    jobs: jobsOf(() => proxied.api()),
    start: async (env: Env = {}) => {
      proxied.strata = await startStrata({
        data,
        env: { ...through(stage, proxied.proxy.endpoint), ...env },
      });
    },
    /** Acts on every request to storage until the test ends, or until it is called again. */
    intercept: (interceptor?: Interceptor) => {
      standing = interceptor;
      onTestFinished(() => void (standing = undefined));
    },
    makeBucket: (options?: BucketOptions) =>
      TestBucket.createOn({ ...stage.backEnd, connection: 'default' }, stage.s3, {
        versioning: true,
        ...options,
      }),
  };
  beforeAll(async () => {
    proxied.proxy = await startProxy(
      () => stage.backEnd.access(stage.strata).endpoint,
      (passage) => (standing ? standing(passage) : passage.pass()),
    );
    await proxied.start();
  });
  afterAll(async () => {
    await Promise.all([proxied.strata?.stop(), proxied.proxy?.close()]);
    rmSync(data, { recursive: true, force: true });
  });
  return proxied;
}
