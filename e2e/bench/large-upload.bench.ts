import { join } from 'node:path';
import { median, reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { openEmptyBucket, putOrigins, secondsToUpload } from './support/page-upload';
import { storedDigest, writeRandomFile } from './support/random-file';
import { rclone } from './support/rclone';
import { scaled } from './support/scale';

const work = '1 GiB from Chromium, checksummed';

test(work, async ({ page, makeBucket, storage, scratch }) => {
  const file = join(scratch, 'large.bin');
  const digest = await writeRandomFile(file, scaled(2 ** 30));
  const parts = ['--s3-upload-cutoff=16M', '--s3-chunk-size=16M', '--s3-upload-concurrency=4'];
  const origins = putOrigins(page);
  const times = { ours: [], theirs: [] };
  // One upload's time moves by a tenth with the disk, so the two take turns.
  for (let round = 0; round < 3; round++) {
    const [ours, theirs] = [await makeBucket(), await makeBucket()];
    times.theirs.push(await secondsOf(() => rclone(storage, ['copy', file, `:s3:${theirs.name}`, ...parts])));
    // Each upload is read back before the next, which also lets storage finish writing it.
    expect(await storedDigest(theirs, 'large.bin')).toBe(digest);

    await openEmptyBucket(page, ours);
    times.ours.push(await secondsToUpload(page, [file]));
    expect(await storedDigest(ours, 'large.bin')).toBe(digest);
  }
  expect([...origins]).toEqual([storage.endpoint]);
  reportRatio(work, median(times.ours), { name: 'rclone', seconds: median(times.theirs) }, 1.1);
});
