import { ListMultipartUploadsCommand } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import { allPages, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { isProblem } from '@/lib/model/problem';
import { keySchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { IncompleteUpload } from '@/lib/model/schemas/upload';
import type { Bucket } from '../connection/connection';
import { abortMultipart, storedParts } from '../write/multipart';
import { cancelUpload, type Upload, uploadsOfKeys } from './uploads';

export type ListedUpload = IncompleteUpload & { ownerId?: string };

const positionSchema = z.object({ key: keySchema, uploadId: z.string() });
/** Each entry costs a listing of its parts. */
const mostPerPage = 100;

async function sizeOf(
  bucket: Bucket,
  key: string,
  uploadId: string,
): Promise<Pick<ListedUpload, 'parts' | 'bytes'> | undefined> {
  const total = { parts: 0, bytes: 0 };
  try {
    for await (const { size } of storedParts(bucket, { key, uploadId })) {
      total.parts++;
      total.bytes += size;
    }
    return total;
  } catch (error) {
    if (isProblem(error, 'gone')) return undefined;
    if (isProblem(error, 'storage-denied', 'unsupported', 'invalid')) return { parts: null, bytes: null };
    throw error;
  }
}

const recordOf = (ours: Upload[], uploadId: string): Upload | undefined =>
  ours.find(({ multipart }) => multipart?.uploadId === uploadId);

/**
 * Lists incomplete uploads from any client. It uses no delimiter, with which Ceph hides nested uploads, and no URL
 * encoding, which Ceph does not echo.
 */
export async function listIncomplete(
  db: Database,
  bucket: Bucket,
  { prefix, cursor, limit }: PageRequest & { prefix: string },
): Promise<Page<ListedUpload>> {
  const after = decodeCursor(cursor, positionSchema);
  const page = await bucket.client.send(
    new ListMultipartUploadsCommand({
      Bucket: bucket.name,
      Prefix: bucket.connection.provider.listsUploadsByExactKey ? undefined : prefix || undefined,
      KeyMarker: after?.key,
      UploadIdMarker: after?.uploadId,
      MaxUploads: Math.min(limit, mostPerPage),
    }),
  );
  const listed = (page.Uploads ?? []).map(({ Key = '', UploadId = '', Initiated = new Date(0) }) => ({
    key: Key,
    uploadId: UploadId,
    startedAt: Initiated.toISOString(),
  }));
  const wanted = listed.filter(({ key }) => key.startsWith(prefix));
  const ours = await uploadsOfKeys(
    db,
    bucket,
    wanted.map(({ key }) => key),
  );
  const entries = await pLimit(16).map(wanted, async (upload): Promise<ListedUpload[]> => {
    const size = await sizeOf(bucket, upload.key, upload.uploadId);
    return size ? [{ ...upload, ...size, ownerId: recordOf(ours, upload.uploadId)?.ownerId }] : [];
  });
  const next =
    page.IsTruncated && (listed.at(-1) ?? { key: page.NextKeyMarker, uploadId: page.NextUploadIdMarker });
  return {
    entries: entries.flat(),
    cursor: next ? encodeCursor({ key: next.key, uploadId: next.uploadId }) : null,
  };
}

export function allIncomplete(bucket: Bucket, prefix: string): AsyncGenerator<Page<ListedUpload>> {
  return allPages((cursor) =>
    listIncomplete(bucket.connection.db, bucket, { prefix, cursor, limit: mostPerPage }),
  );
}

export async function abortIncomplete(
  db: Database,
  bucket: Bucket,
  { key, uploadId }: { key: string; uploadId: string },
): Promise<void> {
  const ours = recordOf(await uploadsOfKeys(db, bucket, [key]), uploadId);
  await (ours ? cancelUpload(db, bucket, ours.id) : abortMultipart(bucket, { key, uploadId }));
}
