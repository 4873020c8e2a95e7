import { HeadObjectCommand } from '@aws-sdk/client-s3';
import type { Bucket } from '../connection/connection';
import { readSetting, type Setting } from '../connection/optional-read';
import { addressOf, type ObjectState } from './object-state';
import { bareEtag } from './wire-text';

/** The checksums that storage keeps with this version, in base64, by algorithm. */
export function storedChecksums(
  bucket: Bucket,
  version: Pick<ObjectState, 'key' | 'versionId' | 'etag'>,
): Promise<Setting<Record<string, string>>> {
  return readSetting(async () => {
    const head = await bucket.client.send(
      new HeadObjectCommand({ ...addressOf(bucket, version), ChecksumMode: 'ENABLED' }),
    );
    const values = Object.entries(head).flatMap(([field, value]) => {
      const algorithm = /^Checksum([A-Z0-9]+)$/.exec(field)?.[1];
      return algorithm && typeof value === 'string' ? [[algorithm, value] as const] : [];
    });
    return values.length > 0 && bareEtag(head.ETag) === version.etag ? Object.fromEntries(values) : undefined;
  });
}
