import { HeadObjectCommand } from '@aws-sdk/client-s3';
import type { Checksums, ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { readSetting } from '../connection/optional-read';
import { addressOf, readState } from '../read/object-state';

/** Separate from the details, because reading checksums needs the permission to decrypt an object under KMS. */
export async function readChecksums(bucket: Bucket, ref: ObjectRef): Promise<Checksums> {
  const version = await readState(bucket, ref);
  if (version.needsCustomerKey) return { state: 'denied', values: {} };
  const address = addressOf(bucket, version);
  const [whole, firstPart] = await Promise.all([
    readSetting(() => bucket.client.send(new HeadObjectCommand({ ...address, ChecksumMode: 'ENABLED' }))),
    version.etag.includes('-')
      ? bucket.client.send(new HeadObjectCommand({ ...address, PartNumber: 1 })).catch(() => undefined)
      : undefined,
  ]);
  const values = Object.fromEntries(
    Object.entries(whole.value ?? {}).flatMap(([field, value]) => {
      const algorithm = /^Checksum([A-Z0-9]+)$/.exec(field)?.[1];
      return algorithm && typeof value === 'string' ? [[algorithm, value]] : [];
    }),
  );
  return {
    state: whole.state === 'set' && Object.keys(values).length === 0 ? 'unset' : whole.state,
    values,
    // Ceph answers for the whole object, whichever part is asked for.
    partSize: firstPart?.ContentLength === version.size ? undefined : firstPart?.ContentLength,
  };
}
