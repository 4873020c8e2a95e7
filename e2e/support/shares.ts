import assert from 'node:assert/strict';
import { type ApiClient, apiClient } from './api-client';
import type { TestBucket } from './test-bucket';

export const inHours = (hours: number) => new Date(Date.now() + hours * 3600_000).toISOString();

/** Makes a share, and gives it with a client that calls as its recipient. */
export async function share(api: ApiClient, bucket: TestBucket, terms) {
  const json = { connection: bucket.connection, bucket: bucket.name, expiresAt: inHours(1), ...terms };
  const { status, body } = await api.post('/shares', { json });
  assert.equal(status, 201, body.detail);
  const [base, token] = body.url.split('/s/');
  return {
    ...body,
    path: `/s/${token}`,
    visitor: apiClient(base, {}),
    download: (query = {}, init?: RequestInit) =>
      fetch(`${body.url}/download?${new URLSearchParams(query)}`, init),
    now: async () => (await api.get(`/shares/${body.id}`)).body,
  };
}
