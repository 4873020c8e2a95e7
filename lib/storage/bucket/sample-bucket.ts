import { randomBytes } from 'node:crypto';
import mime from 'mime';
import type { Condition } from '@/lib/model/condition';
import { dayMs } from '@/lib/model/time';
import type { Bucket, Connection } from '../connection/connection';
import { setLock } from '../object/protection';
import { deleteObject } from '../write/delete-object';
import { writeObject } from '../write/write-object';
import { createBucket } from './buckets';
import { sampleFiles } from './sample-files';

/** A new bucket whose histories are made by real writes, so that everything in it behaves as it would anywhere. */
export async function createSampleBucket(connection: Connection): Promise<Bucket> {
  const bucket = await createBucket(connection, {
    name: `sample-${randomBytes(3).toString('hex')}`,
    objectLock: true,
  });
  await Promise.all(
    sampleFiles.map(async ({ key, history, protection }) => {
      const attributes = { headers: { contentType: mime.getType(key) ?? 'text/plain' } };
      let condition: Condition = { expect: 'absent' };
      let versionId: string | undefined;
      for (const text of history) {
        if (text === null) {
          await deleteObject(bucket, key, condition);
          condition = { expect: 'absent' };
          continue;
        }
        const body = [Buffer.from(text)];
        const written = await writeObject(bucket, { key, condition, body, attributes: () => attributes });
        condition = { expect: 'revision', revision: written.revision };
        versionId = written.versionId ?? undefined;
      }
      if (protection === 'hold') await setLock(bucket, { key, versionId }, { legalHold: true });
      if (protection === 'retention') {
        // Governance, and only a day: a sample must never be something that cannot be cleared away.
        const until = new Date(Date.now() + dayMs).toISOString();
        await setLock(bucket, { key, versionId }, { retention: { mode: 'GOVERNANCE', until } });
      }
    }),
  );
  return bucket;
}
