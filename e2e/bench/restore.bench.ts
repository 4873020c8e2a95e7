import pLimit from 'p-limit';
import { apiClient } from '../support/api-client';
import { jobsOf, moment } from '../support/jobs';
import type { TestBucket } from '../support/test-bucket';
import { reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { scaled } from './support/scale';

const work = 'Restoring 2,000 of 3,000 keys, planning included';

test(work, async ({ makeBucket, strata }) => {
  const keys = Array.from({ length: scaled(3000) }, (_, n) => `site/${String(n).padStart(4, '0')}.html`);
  const damaged = keys.filter((_, n) => n % 3 !== 0);
  const at16 = pLimit(16);
  const [ours, theirs] = [await makeBucket(), await makeBucket()];
  const goodVersions = new Map(
    await at16.map(keys, async (key) => [key, await theirs.put(key, `good ${key}`)]),
  );
  await at16.map(keys, (key) => ours.put(key, `good ${key}`));
  const at = await moment();
  for (const bucket of [ours, theirs])
    await at16.map(damaged, (key, n) => (n % 4 === 0 ? bucket.remove(key) : bucket.put(key, 'bad')));
  const expectGood = async (bucket: TestBucket) =>
    expect(await at16.map(keys, (key) => bucket.text(key))).toEqual(keys.map((key) => `good ${key}`));

  const copy = (key: string) =>
    theirs.s3.copyObject({
      ...theirs.at(key),
      CopySource: `${theirs.name}/${key}?versionId=${goodVersions.get(key)}`,
    });
  const beside = await secondsOf(() => at16.map(damaged, copy));
  await expectGood(theirs);

  const jobs = jobsOf(() => apiClient(strata.url));
  const seconds = await secondsOf(async () =>
    expect((await jobs.run(ours, { kind: 'restore', prefix: 'site/', at })).counts.done).toBe(damaged.length),
  );
  await expectGood(ours);
  reportRatio(work, seconds, { name: 'a bare loop of the copies', seconds: beside }, 1.5);
});
