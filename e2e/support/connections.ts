import { onTestFinished } from 'vitest';
import type { Stage } from './contract';
import { type Interceptor, startProxy } from './storage-proxy';
import { freshName, TestBucket } from './test-bucket';

/** Adds a connection to the stage's storage, unless `settings` say otherwise. */
export async function connect(stage: Stage, settings = {}, api = stage.api) {
  const id = freshName();
  const json = { id, region: 'us-east-1', ...stage.backEnd.access(stage.strata), ...settings };
  const { status, body } = await api.post('/connections', { json });
  if (status !== 201) throw new Error(`Adding a connection answered ${status}: ${body?.detail}`);
  return {
    id,
    path: `/connections/${id}`,
    makeBucket: (options?) => TestBucket.createOn({ ...stage.backEnd, connection: id }, stage.s3, options),
  };
}

/** A proxy to the stage's storage, for the length of one test. */
export async function proxyFor(stage: Stage, standing?: Interceptor) {
  const proxy = await startProxy(() => stage.backEnd.access(stage.strata).endpoint, standing);
  onTestFinished(async () => void (await proxy.close()));
  return proxy;
}
