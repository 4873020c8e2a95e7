import { HeadObjectCommand } from '@aws-sdk/client-s3';
import type { Checksums, ObjectRef } from '@/lib/model/schemas/object';
import type { Bucket } from '../connection/connection';
import { failureCode } from '../connection/optional-read';
import { addressOf, readState } from '../read/object-state';
import { storedChecksums } from '../read/stored-checksums';

/** Separate from the details, because reading checksums needs the permission to decrypt an object under KMS. */
export async function readChecksums(bucket: Bucket, ref: ObjectRef): Promise<Checksums> {
  const version = await readState(bucket, ref);
  if (version.needsCustomerKey) return { state: 'denied', values: {} };
  const address = addressOf(bucket, version);
  const [whole, firstPart] = await Promise.all([
    storedChecksums(bucket, version),
    version.etag.includes('-')
      ? bucket.client.send(new HeadObjectCommand({ ...address, PartNumber: 1 })).catch(() => undefined)
      : undefined,
  ]);
  return {
    state: whole.state,
    code: failureCode(whole),
    values: whole.value ?? {},
    // Ceph answers for the whole object, whichever part is asked for.
    partSize: firstPart?.ContentLength === version.size ? undefined : firstPart?.ContentLength,
  };
}
