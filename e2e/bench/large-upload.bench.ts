import { join } from 'node:path';
import { reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { openEmptyBucket, putOrigins, secondsToUpload } from './support/page-upload';
import { storedDigest, writeRandomFile } from './support/random-file';
import { rclone } from './support/rclone';
import { scaled } from './support/scale';

const work = '1 GiB from Chromium, checksummed';

test(work, async ({ page, makeBucket, storage, scratch }) => {
  const file = join(scratch, 'large.bin');
  const digest = await writeRandomFile(file, scaled(2 ** 30));
  const [ours, theirs] = [await makeBucket(), await makeBucket()];

  const parts = ['--s3-upload-cutoff=16M', '--s3-chunk-size=16M', '--s3-upload-concurrency=4'];
  const beside = await secondsOf(() => rclone(storage, ['copy', file, `:s3:${theirs.name}`, ...parts]));
  // Each upload is read back before the next, which also lets storage finish writing it.
  expect(await storedDigest(theirs, 'large.bin')).toBe(digest);

  await openEmptyBucket(page, ours);
  const origins = putOrigins(page);
  const seconds = await secondsToUpload(page, [file]);
  expect(await storedDigest(ours, 'large.bin')).toBe(digest);
  expect([...origins]).toEqual([storage.endpoint]);
  reportRatio(work, seconds, { name: 'rclone', seconds: beside }, 1.1);
});
