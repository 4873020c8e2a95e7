import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { local, sdkFor } from '../support/back-ends';
import { freePorts } from '../support/free-ports';
import { scan } from '../support/scans';
import { scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';

test('the local connection keeps its index when the store moves to another port', async () => {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true }));
  const first = await startStrata({ data });
  onTestFinished(first.stop);
  const bucket = await TestBucket.create(sdkFor(local.access(first)), 'local');
  await bucket.put('report.txt', 'text');
  await scan(apiClient(first.url), bucket);
  const [port] = await freePorts(1);
  await first.stop();

  const second = await startStrata({ data, env: { STRATA_STORE_PORT: String(port) } });
  onTestFinished(second.stop);
  expect(second.storeEndpoint).not.toBe(first.storeEndpoint);
  const { body } = await apiClient(second.url).get(`${bucket.path}/usage`);
  expect(body).toMatchObject({ current: { count: 1, bytes: 4 } });
});
