import type { S3 } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { apiClient } from './api-client';
import { JobModel } from './job-model';
import { randomSequences } from './random-job-steps';
import { startProxy } from './storage-proxy';
import { type Env, startStrata } from './strata';
import { TestBucket } from './test-bucket';

interface Options {
  s3: S3;
  endpoint: string;
  /** The settings of a console that uses the storage at this endpoint. */
  settingsFor(endpoint: string): Env;
  seed: number;
  sequences: number;
  steps: number;
}

/** Plays seeded random sequences of jobs, each on a bucket of its own. Returns what was exercised, and every violation. */
export async function playJobModel({ s3, endpoint, settingsFor, seed, sequences, steps }: Options) {
  const models = new Map<string, JobModel>();
  const proxy = await startProxy(
    () => endpoint,
    (passage) => (models.get(passage.url.pathname.split('/')[1])?.handle ?? (() => passage.pass()))(passage),
  );
  const strata = await startStrata({ env: settingsFor(proxy.endpoint) });
  const violations: string[] = [];
  try {
    await pLimit(4).map(randomSequences(seed, sequences, steps), async (sequence, index) => {
      const bucket = await TestBucket.create(s3, 'default', { versioning: sequence.versioning });
      const model = new JobModel(apiClient(strata.url), bucket);
      models.set(bucket.name, model);
      await model
        .play(sequence.steps)
        .catch((error) => violations.push(`Seed ${seed}, sequence ${index}: ${error.message}`));
    });
  } finally {
    await Promise.all([strata.stop(), proxy.close()]);
  }
  const tally = { jobsRun: 0, rowsDone: 0, halfDone: 0, undosRun: 0, announcedLosses: 0 };
  for (const model of models.values()) for (const name in tally) tally[name] += model.tally[name];
  return { tally, violations };
}
