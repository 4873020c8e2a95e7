import { createHash } from 'node:crypto';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from '../support/api-client';
import { sdkFor } from '../support/back-ends';
import { runStrata, scratchFolder, startStrata, storeKeys } from '../support/strata';

const Bucket = 'kept';
const bodyOf = (text: string) => `${text};`.repeat(5_000);
const md5 = (text: string) => createHash('md5').update(text).digest('hex');
const filesIn = (data: string) =>
  readdirSync(join(data, 'store/blobs'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.length > 2,
  );

function folder() {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true, force: true }));
  return data;
}

/** Eight writers, each overwriting its own key with a rising number, until `stop`. */
function keepWriting(endpoint: string, acknowledged: number[]) {
  const s3 = sdkFor({ endpoint, ...storeKeys });
  let going = true;
  const writers = acknowledged.map(async (last, index) => {
    for (let next = last + 1; going; next++) {
      const write = s3.putObject({ Bucket, Key: `k${index}`, Body: bodyOf(String(next)) });
      if (await write.catch(() => undefined)) acknowledged[index] = next;
    }
  });
  return () => {
    going = false;
    return Promise.all(writers);
  };
}

async function expectWhole(endpoint: string, atLeast: number[]) {
  const s3 = sdkFor({ endpoint, ...storeKeys });
  for (const [index, least] of atLeast.entries()) {
    const { Body, ETag } = await s3.getObject({ Bucket, Key: `k${index}` });
    const text = await Body.transformToString();
    expect(parseInt(text)).toBeGreaterThanOrEqual(least);
    expect([md5(text), ETag]).toEqual([md5(bodyOf(String(parseInt(text)))), `"${md5(text)}"`]);
  }
}

const reached = (acknowledged: number[], number: number) =>
  expect
    .poll(() => Math.min(...acknowledged), { timeout: 30_000, interval: 7 })
    .toBeGreaterThanOrEqual(number);

test('kill -9 under concurrent writes loses none that was acknowledged, and leaves no stray file', async () => {
  const data = folder();
  const env = {
    STRATA_STORE_ACCESS_KEY: storeKeys.accessKeyId,
    STRATA_STORE_SECRET_KEY: storeKeys.secretAccessKey,
  };
  const acknowledged = Array(8).fill(0);
  for (let round = 0; round <= 3; round++) {
    const store = runStrata(['store', '--port', '0', '--data', data], env);
    onTestFinished(() => store.signal('SIGKILL'));
    const [, endpoint] = await store.printed(/ready at (\S+)\n/);
    if (round === 0) await sdkFor({ endpoint, ...storeKeys }).createBucket({ Bucket });
    else await expectWhole(endpoint, acknowledged);
    if (round === 3) break;
    const stop = keepWriting(endpoint, acknowledged);
    await reached(acknowledged, Math.max(...acknowledged) + 2 + round);
    await Promise.all([store.signal('SIGKILL'), stop()]);
  }
  await expect.poll(() => filesIn(data), { timeout: 30_000 }).toHaveLength(8);
});

test('Strata starts from a backup that was taken under writes, and verify names what is damaged', async () => {
  const copy = join(folder(), 'copy');
  const live = await startStrata();
  onTestFinished(() => live.stop());
  await apiClient(live.url).post('/groups', { json: { name: 'From before' } });
  await sdkFor({ endpoint: live.storeEndpoint, ...storeKeys }).createBucket({ Bucket });
  const acknowledged = Array(8).fill(0);
  const stop = keepWriting(live.storeEndpoint, acknowledged);
  await reached(acknowledged, 1);
  const before = [...acknowledged];
  const backup = () => runStrata(['backup', copy, '--data', live.data]).exited;
  expect(await backup().finally(stop)).toEqual({
    code: 0,
    output: expect.stringContaining('Nothing is damaged'),
  });
  expect(await backup()).toEqual({ code: 1, output: expect.stringContaining('exists already') });
  expect([copy, join(copy, 'secrets.json')].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0]);

  const restored = await startStrata({ data: copy });
  onTestFinished(() => restored.stop());
  await expectWhole(restored.storeEndpoint, before);
  expect(JSON.stringify((await apiClient(restored.url).get('/groups')).body)).toContain('From before');

  writeFileSync(join(copy, 'store/blobs', filesIn(copy)[0]), 'rot');
  expect(await runStrata(['store', 'verify', '--data', copy]).exited).toEqual({
    code: 1,
    output: expect.stringMatching(/Damaged: "kept\/k\d", version null: .* has 3 bytes/),
  });
});
