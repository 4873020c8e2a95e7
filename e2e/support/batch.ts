import { type ApiClient, md5 } from './api-client';
import type { TestBucket } from './test-bucket';

/** Sends small files in one request. Each is new unless it says otherwise. */
export function sendBatch(
  api: ApiClient,
  bucket: TestBucket,
  files,
  { prefix = '', headers = {}, ...more } = {},
) {
  const manifest = files.map(({ text, ...file }) => ({
    size: Buffer.byteLength(text),
    md5: md5(text),
    condition: { expect: 'absent' },
    ...file,
  }));
  const body = `${JSON.stringify({ files: manifest, ...more })}\n${files.map(({ text }) => text).join('')}`;
  return api.post(`${bucket.path}/batch`, { query: { prefix }, body, headers });
}
