import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { TestBucket } from '../support/test-bucket';
import { reportRatio, secondsOf } from './support/figures';
import { expect, test } from './support/fixtures';
import { openEmptyBucket, secondsToUpload } from './support/page-upload';
import { rclone } from './support/rclone';
import { scaled } from './support/scale';

const work = '2,000 files of 4 KiB, storage 30 ms away';

test.use({ roundTripMs: 30 });

test(work, async ({ page, makeBucket, storage, scratch }) => {
  const files = Array.from({ length: scaled(2000) }, (_, index) => ({
    name: `${String(index).padStart(4, '0')}.bin`,
    bytes: randomBytes(4096),
  }));
  for (const { name, bytes } of files) writeFileSync(join(scratch, name), bytes);
  const expectAllIn = async (bucket: TestBucket) => {
    expect(await bucket.keys()).toEqual(files.map(({ name }) => name));
    const same = await pLimit(16).map(files, async ({ name, bytes }) =>
      bytes.equals(await bucket.bytes(name)),
    );
    expect(same).not.toContain(false);
  };
  const [ours, theirs] = [await makeBucket(), await makeBucket()];

  const beside = await secondsOf(() =>
    rclone(storage, ['copy', scratch, `:s3:${theirs.name}`, '--transfers=32']),
  );
  await expectAllIn(theirs);

  await openEmptyBucket(page, ours);
  const seconds = await secondsToUpload(
    page,
    files.map(({ name }) => join(scratch, name)),
  );
  await expectAllIn(ours);
  reportRatio(work, seconds, { name: 'rclone', seconds: beside }, 1.5);
});
