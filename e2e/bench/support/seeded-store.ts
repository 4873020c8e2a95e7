import { seedVersions } from '../../support/seed-versions';
import { TestBucket } from '../../support/test-bucket';

/** Between each key's first version and its second. */
export const betweenVersions = new Date(1500).toISOString();

/** A bucket of the local store with two versions of each key. */
export async function seededBucket(s3, connection: string, data: string, versions: number) {
  const bucket = await TestBucket.create(s3, connection);
  const key = `printf('logs/%03d/%07d.json', i / 5000, i / 2)`;
  seedVersions(data, bucket, { versions, perKey: 2, key });
  return bucket;
}
