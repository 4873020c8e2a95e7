import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { isProblem } from '@/lib/model/problem';
import { type Selection, withoutOverlap } from '@/lib/model/selection';
import type { Bucket } from './connection';
import { findState } from './object-state';
import { listVersionPage, type VersionPosition } from './version-listing';
import { bareEtag, decodeListed } from './wire-text';

export interface CurrentObject {
  key: string;
  /** Null where the version cannot be named; the ETag then pins the content. */
  versionId: string | null;
  etag: string;
  size: number;
  lastModified: string;
  storageClass?: string;
}

async function* withoutVersions(bucket: Bucket, prefix: string): AsyncGenerator<CurrentObject> {
  let token: string | undefined;
  do {
    const page = await bucket.client.send(
      new ListObjectsV2Command({
        Bucket: bucket.name,
        Prefix: prefix,
        ContinuationToken: token,
        EncodingType: 'url',
      }),
    );
    for (const { Key = '', ETag, Size = 0, LastModified = new Date(0), StorageClass } of page.Contents ??
      []) {
      const key = decodeListed(Key, page.EncodingType);
      yield {
        key,
        versionId: null,
        etag: bareEtag(ETag),
        size: Size,
        lastModified: LastModified.toISOString(),
        storageClass: StorageClass,
      };
    }
    token = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (token);
}

/** Every live object under a prefix, in key order, with its version id where the server lists versions. */
async function* currentObjects(bucket: Bucket, prefix: string): AsyncGenerator<CurrentObject> {
  let after: VersionPosition | undefined;
  let previous: string | undefined;
  do {
    const page = await listVersionPage(bucket, { prefix, after, limit: 1000 }).catch((error: unknown) => {
      if (!after && isProblem(error, 'unsupported', 'storage-denied')) return undefined;
      throw error;
    });
    if (!page) return yield* withoutVersions(bucket, prefix);
    for (const { kind, key, versionId, etag = '', size = 0, lastModified, storageClass } of page.versions) {
      if (key !== previous && kind === 'version')
        yield { key, versionId, etag, size, lastModified, storageClass };
      previous = key;
    }
    after = page.next;
  } while (after);
}

export async function* selectedObjects(
  bucket: Bucket,
  selection: Selection,
): AsyncGenerator<CurrentObject | { key: string; missing: true }> {
  const { keys, folders } = withoutOverlap(selection);
  yield* await pLimit(16).map(keys, async (key) => {
    const state = await findState(bucket, { key });
    if (!state) return { key, missing: true as const };
    const { versionId, etag, size, lastModified, head } = state;
    return {
      key,
      versionId,
      etag,
      size,
      lastModified: lastModified.toISOString(),
      storageClass: head.StorageClass,
    };
  });
  for (const folder of folders) yield* currentObjects(bucket, folder);
}
