import { HeadObjectCommand } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { commonPrefix, justBefore } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import type { Bucket } from '../connection/connection';
import { listObjectPage } from './listings/object-listing';
import type { ListedVersion } from './listings/version-page';
import { bareEtag } from './wire-text';

/**
 * In its version listing, SeaweedFS gives a null version another ETag than everywhere else if it is large, empty or was
 * uploaded in parts. A job would take such an object for changed. The plain listing corrects most with one request.
 */
export async function correctNullVersionEtags(bucket: Bucket, versions: ListedVersion[]): Promise<void> {
  const entries = versions.filter(({ kind, versionId }) => kind === 'version' && versionId === 'null');
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return;
  const query = {
    prefix: commonPrefix(first.key, last.key),
    after: justBefore(first.key),
    limit: Math.min(1000, versions.length + 32),
  };
  const listed = entries.length > 1 ? (await listObjectPage(bucket, query)).objects : [];
  const current = new Map(listed.map((object) => [object.key, object]));
  await pLimit(16).map(entries, async (entry) => {
    const object = entry.latest ? current.get(entry.key) : undefined;
    if (object && object.size === entry.size && object.lastModified === entry.lastModified) {
      entry.etag = object.etag;
      return;
    }
    const head = await bucket.client
      .send(new HeadObjectCommand({ Bucket: bucket.name, Key: entry.key, VersionId: 'null' }))
      .catch((error: unknown) => {
        if (!isProblem(error, 'not-found', 'invalid', 'storage-denied')) throw error;
      });
    if (head?.ETag && head.ContentLength === entry.size) entry.etag = bareEtag(head.ETag);
  });
}
