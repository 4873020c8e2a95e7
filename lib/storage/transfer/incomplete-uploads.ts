import { ListMultipartUploadsCommand } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Database } from '@/lib/db/database';
import { allPages, decodeCursor, encodeCursor } from '@/lib/model/cursor';
import { compareKeys } from '@/lib/model/keys';
import { isProblem } from '@/lib/model/problem';
import { keySchema, type Page, type PageRequest } from '@/lib/model/schemas/common';
import type { IncompleteUpload } from '@/lib/model/schemas/upload';
import type { Bucket } from '../connection/connection';
import { abortMultipart, storedParts } from '../write/multipart';
import { cancelUpload, type Upload, uploadsOfKeys } from './uploads';

export type ListedUpload = IncompleteUpload & { ownerId?: string };

const positionSchema = z.object({ key: keySchema.optional(), uploadId: z.string() });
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

type Position = z.infer<typeof positionSchema>;

interface UploadPage {
  listed: Pick<ListedUpload, 'key' | 'uploadId' | 'startedAt'>[];
  next?: Partial<Position>;
}

/** It uses no delimiter, with which Ceph hides nested uploads, and no URL encoding, which Ceph does not echo. */
async function pageFromStorage(
  bucket: Bucket,
  prefix: string,
  after?: Position,
  limit?: number,
): Promise<UploadPage> {
  const page = await bucket.client.send(
    new ListMultipartUploadsCommand({
      Bucket: bucket.name,
      Prefix: prefix || undefined,
      KeyMarker: after?.key,
      UploadIdMarker: after?.uploadId,
      MaxUploads: limit,
    }),
  );
  // SeaweedFS gives no start time. Such an upload counts as new, so that no rule about age removes it.
  const listed = (page.Uploads ?? []).map(({ Key = '', UploadId = '', Initiated = new Date() }) => ({
    key: Key,
    uploadId: UploadId,
    startedAt: Initiated.toISOString(),
  }));
  const given = { key: page.NextKeyMarker || undefined, uploadId: page.NextUploadIdMarker };
  // SeaweedFS continues by the upload id alone.
  const { key, uploadId } = given.uploadId && !given.key ? given : (listed.at(-1) ?? given);
  return { listed, next: page.IsTruncated ? { key, uploadId } : undefined };
}

/** Without a prefix, MinIO sends the uploads of all buckets at once. Those of others are found out by their parts. */
async function pageOfAll(
  bucket: Bucket,
  prefix: string,
  after: Position | undefined,
  limit: number,
): Promise<UploadPage> {
  const compare = (a: Position, b: Position): number =>
    compareKeys(a.key ?? '', b.key ?? '') || compareKeys(a.uploadId, b.uploadId);
  const rest = (await pageFromStorage(bucket, '')).listed
    .filter((upload) => upload.key.startsWith(prefix) && (!after || compare(upload, after) > 0))
    .sort(compare);
  const last = rest[limit - 1];
  return {
    listed: rest.slice(0, limit),
    next: last && rest.length > limit ? { key: last.key, uploadId: last.uploadId } : undefined,
  };
}

/** Lists incomplete uploads from any client. */
export async function listIncomplete(
  db: Database,
  bucket: Bucket,
  { prefix, cursor, limit }: PageRequest & { prefix: string },
): Promise<Page<ListedUpload>> {
  const list = bucket.connection.provider.listsUploadsByExactKey ? pageOfAll : pageFromStorage;
  const { listed, next } = await list(
    bucket,
    prefix,
    decodeCursor(cursor, positionSchema),
    Math.min(limit, mostPerPage),
  );
  const ours = await uploadsOfKeys(
    db,
    bucket,
    listed.map(({ key }) => key),
  );
  const entries = await pLimit(16).map(listed, async (upload): Promise<ListedUpload[]> => {
    const size = await sizeOf(bucket, upload.key, upload.uploadId);
    return size ? [{ ...upload, ...size, ownerId: recordOf(ours, upload.uploadId)?.ownerId }] : [];
  });
  return { entries: entries.flat(), cursor: next ? encodeCursor(next) : null };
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
