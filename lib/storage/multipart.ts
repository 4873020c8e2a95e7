import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListPartsCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import type { Condition } from '@/lib/model/condition';
import { isProblem, Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import { attributeInput, type Attributes, readBack } from './attributes';
import type { Bucket } from './connection';
import { guardedWrite } from './guarded-write';
import { addressOf } from './object-state';
import { bareEtag } from './wire-text';

export interface Multipart {
  key: string;
  uploadId: string;
  /** Under KMS or a customer's key, a part's ETag is not its MD5. */
  opaqueEtags: boolean;
}

export interface StoredPart {
  number: number;
  size: number;
  etag: string;
}

export function multipartAddress(
  bucket: Bucket,
  { key, uploadId }: Multipart,
): { Bucket: string; Key: string; UploadId: string } {
  return { ...addressOf(bucket, { key }), UploadId: uploadId };
}

export async function beginMultipart(
  bucket: Bucket,
  key: string,
  attributes: Attributes,
): Promise<Multipart> {
  const reply = await bucket.client.send(
    new CreateMultipartUploadCommand({ ...attributeInput(attributes), ...addressOf(bucket, { key }) }),
  );
  if (!reply.UploadId) throw new Problem('storage-failed', 'Storage gave the upload no id.');
  const opaqueEtags = Boolean(
    reply.ServerSideEncryption?.startsWith('aws:kms') || reply.SSECustomerAlgorithm,
  );
  return { key, uploadId: reply.UploadId, opaqueEtags };
}

export async function sendPart(
  bucket: Bucket,
  multipart: Multipart,
  part: { number: number; size: number; md5: string; body: Buffer | Readable },
  abortSignal?: AbortSignal,
): Promise<StoredPart> {
  const { number, size, md5, body } = part;
  // A stream cannot be sent twice, so its retry is the sender's business.
  const client = Buffer.isBuffer(body) ? bucket.client : bucket.committer;
  const input = { PartNumber: number, ContentLength: size, ContentMD5: md5, Body: body };
  const reply = await client.send(
    new UploadPartCommand({ ...multipartAddress(bucket, multipart), ...input }),
    {
      abortSignal,
    },
  );
  return { number, size, etag: bareEtag(reply.ETag) };
}

export async function* storedParts(bucket: Bucket, multipart: Multipart): AsyncGenerator<StoredPart> {
  let marker: string | undefined;
  do {
    const page = await bucket.client
      .send(new ListPartsCommand({ ...multipartAddress(bucket, multipart), PartNumberMarker: marker }))
      .catch((error: unknown) => {
        // Ceph says NoSuchKey here.
        if (!isProblem(error, 'not-found')) throw error;
        throw new Problem('gone', 'Storage no longer has this upload. Start it again.', error.storage);
      });
    for (const part of page.Parts ?? []) {
      yield { number: part.PartNumber ?? 0, size: part.Size ?? 0, etag: bareEtag(part.ETag) };
    }
    marker = page.IsTruncated ? page.NextPartNumberMarker : undefined;
  } while (marker);
}

export function completeMultipart(
  bucket: Bucket,
  multipart: Multipart,
  { parts, condition, tags }: { parts: StoredPart[]; condition: Condition; tags?: Attributes['tags'] },
): Promise<WriteResult> {
  const { key } = multipart;
  const digests = Buffer.concat(parts.map(({ etag }) => Buffer.from(etag, 'hex')));
  const etag = `${createHash('md5').update(digests).digest('hex')}-${parts.length}`;
  const Parts = parts.map((part) => ({ PartNumber: part.number, ETag: `"${part.etag}"` }));
  return guardedWrite(
    bucket,
    {
      key,
      condition,
      operation: 'complete',
      commit: (_, guard, options) =>
        bucket.committer.send(
          new CompleteMultipartUploadCommand({
            ...multipartAddress(bucket, multipart),
            MultipartUpload: { Parts },
            ...guard,
          }),
          options,
        ),
      makes: (version) => version.etag === etag,
    },
    (written) => readBack(bucket, key, written, tags),
  );
}

export async function abortMultipart(bucket: Bucket, multipart: Multipart): Promise<void> {
  await bucket.client
    .send(new AbortMultipartUploadCommand(multipartAddress(bucket, multipart)))
    .catch((error: unknown) => {
      if (!isProblem(error, 'gone', 'not-found')) throw error;
    });
}
