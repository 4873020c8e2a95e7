import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '@/lib/db/database';
import { absent, apiClient } from '../support/api-client';
import { proxyFor } from '../support/connections';
import { onLocalStore, through } from '../support/contract';
import { faultNames, startFaultProxy } from '../support/fault-proxy';
import { loseReply } from '../support/storage-proxy';
import { scratchFolder, startStrata } from '../support/strata';
import { TestBucket } from '../support/test-bucket';
import { editsUnderFaults, jobsUnderFaults, uploadsUnderFaults } from '../support/under-faults';

// e2e/bench/faults.bench.ts runs more seeds, on Ceph too.
onLocalStore((stage) => {
  test('with one request in ten spoilt, uploads, edits and every kind of job end right or say what was not done', async () => {
    const proxy = await startFaultProxy(stage.s3, stage.strata.storeEndpoint, { seed: 1 });
    const strata = await startStrata({ env: through(stage, proxy.endpoint) });
    onTestFinished(() => Promise.all([strata.stop(), proxy.close()]));
    const trial = { api: apiClient(strata.url), s3: stage.s3, size: 6 };
    await Promise.all([uploadsUnderFaults, editsUnderFaults, jobsUnderFaults].map((work) => work(trial)));
    expect(faultNames.filter((name) => proxy.struck[name] === 0)).toEqual([]);
    expect(strata.output()).not.toMatch(/"level":(50|"error")/);
    const [, ...logged] = strata.output().trim().split('\n');
    expect(logged.filter((line) => !line.startsWith('{"level":'))).toEqual([]);
  });

  test('an upload whose id was lost on the way is aborted later, and no other is', async () => {
    const bucket = await TestBucket.create(stage.s3, 'default');
    const proxy = await proxyFor(stage);
    const data = scratchFolder();
    const start = () => startStrata({ data, env: through(stage, proxy.endpoint) });
    let strata = await start();
    const db = new Database({ kind: 'sqlite', file: join(data, 'strata.db') });
    onTestFinished(() =>
      Promise.all([strata.stop(), db.destroy()]).then(() => rm(data, { recursive: true })),
    );
    for (const key of ['due', 'not due']) {
      proxy.trap(({ url }) => url.searchParams.has('uploads'), loseReply);
      await apiClient(strata.url).post(`${bucket.path}/uploads`, { json: { key, size: 1 }, headers: absent });
    }
    await stage.s3.createMultipartUpload(bucket.at('due, and longer'));
    const { UploadId } = await stage.s3.createMultipartUpload(bucket.at('due'));
    await stage.s3.uploadPart({ ...bucket.at('due'), UploadId, PartNumber: 1, Body: 'x' });
    const [lost, ...others] = await bucket.openUploads();
    expect([lost.Key, others.length]).toEqual(['due', 5]);

    await strata.stop();
    await db.updateTable('lost_uploads').set({ due_at: 0 }).where('object_key', '=', 'due').execute();
    strata = await start();
    await expect
      .poll(() => db.selectFrom('lost_uploads').select('object_key').execute(), { timeout: 30_000 })
      .toEqual([{ object_key: 'not due' }]);
    expect(await bucket.openUploads()).toEqual(others);
    expect(await apiClient(strata.url).all('/audit', { actor: 'housekeeping' })).toMatchObject([
      { action: 'upload.abort', key: 'due' },
    ]);
  });
});
