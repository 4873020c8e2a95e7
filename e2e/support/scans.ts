import assert from 'node:assert/strict';
import type { ApiClient } from './api-client';
import { jobsOf } from './jobs';
import type { TestBucket } from './test-bucket';

export async function scan(api: ApiClient, bucket: TestBucket) {
  const { status, body } = await api.post(`${bucket.path}/scan`);
  assert.equal(status, 201, body.detail);
  return jobsOf(() => api).reaches(body, 'done');
}
