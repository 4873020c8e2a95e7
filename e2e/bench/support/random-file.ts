import { createHash, randomBytes } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { TestBucket } from '../../support/test-bucket';

/** Writes bytes that do not compress, and gives their digest. */
export async function writeRandomFile(path: string, size: number) {
  const [file, hash] = [await open(path, 'w'), createHash('sha1')];
  for (let left = size; left > 0; left -= 1 << 22) {
    const bytes = randomBytes(Math.min(left, 1 << 22));
    hash.update(bytes);
    await file.appendFile(bytes);
  }
  // Or whichever contender goes first would share the disk with this write.
  await file.sync();
  await file.close();
  return hash.digest('hex');
}

export async function digestOf(stream: AsyncIterable<Uint8Array>) {
  const hash = createHash('sha1');
  for await (const bytes of stream) hash.update(bytes);
  return hash.digest('hex');
}

export async function storedDigest(bucket: TestBucket, key: string) {
  return digestOf((await bucket.s3.getObject(bucket.at(key))).Body);
}
