import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListMultipartUploadsCommand,
  ListPartsCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { timeId } from '@/lib/db/time-id';
import type { Condition } from '@/lib/model/condition';
import type { ChecksumAlgorithm } from '@/lib/model/objects/checksum-algorithms';
import { isProblem, Problem } from '@/lib/model/problem';
import type { WriteResult } from '@/lib/model/schemas/object';
import { dayMs } from '@/lib/model/time';
import type { Bucket } from '../connection/connection';
import { etagOfMd5, md5Of } from '../connection/md5';
import { refuseBytesInMarker } from '../connection/unkept-keys';
import { attributeInput, type Attributes } from '../object/attributes';
import { customerKeyInput } from '../read/customer-key';
import { recordContent } from '../read/known-contents';
import { addressOf } from '../read/object-state';
import { hasOpaqueEtag } from '../read/same-content';
import { bareEtag } from '../read/wire-text';
import { guardedWrite } from './guarded-write';
import { readBack } from './read-back';
import type { Write } from './write';

export interface Multipart {
  key: string;
  uploadId: string;
  /** Under KMS or a customer's key, a part's ETag is not its MD5. */
  opaqueEtags?: boolean;
  needsCustomerKey?: boolean;
  checksumAlgorithm?: ChecksumAlgorithm;
}

export interface StoredPart {
  number: number;
  size: number;
  etag: string;
  /** In base64, where the part was sent with one. */
  md5?: string;
  /** The field of the upload's checksum algorithm, which the completion has to repeat. */
  checksum?: PartChecksum;
}

type PartChecksum = Partial<Record<`Checksum${ChecksumAlgorithm}`, string>>;

export function partChecksum(
  { checksumAlgorithm }: Multipart,
  reply: PartChecksum = {},
): PartChecksum | undefined {
  return checksumAlgorithm && { [`Checksum${checksumAlgorithm}`]: reply[`Checksum${checksumAlgorithm}`] };
}

export function multipartAddress(
  bucket: Bucket,
  { key, uploadId }: Multipart,
): { Bucket: string; Key: string; UploadId: string } {
  return { ...addressOf(bucket, { key }), UploadId: uploadId };
}

/**
 * An attempt whose reply was lost has left an empty upload. Housekeeping looks for it after a day, by which time a
 * real upload of that key would have a part.
 */
async function recordPossiblyLostUpload(
  { name, connection }: Bucket,
  key: string,
  askedAt: Date,
): Promise<void> {
  await connection.db
    .insertInto('lost_uploads')
    .values({
      id: timeId(),
      connection: connection.id,
      bucket: name,
      object_key: key,
      asked_at: askedAt.toISOString(),
      due_at: Date.now() + dayMs,
    })
    .execute();
}

/**
 * MinIO confirms encryption only in its reply to a part. This sends one empty part to a second upload with the same
 * settings, and aborts that upload.
 */
async function encryptsParts(bucket: Bucket, { input }: CreateMultipartUploadCommand): Promise<boolean> {
  const { UploadId = '' } = await bucket.client.send(new CreateMultipartUploadCommand(input));
  const trial = { key: input.Key ?? '', uploadId: UploadId };
  try {
    const part = { PartNumber: 1, Body: Buffer.alloc(0), ContentMD5: md5Of(''), ...customerKeyInput(bucket) };
    const reply = await bucket.client.send(
      new UploadPartCommand({ ...multipartAddress(bucket, trial), ...part }),
    );
    return Boolean(bucket.customerKey ? reply.SSECustomerAlgorithm : reply.ServerSideEncryption);
  } catch (error) {
    if (isProblem(error, 'storage-failed')) throw error;
    return false;
  } finally {
    await abortMultipart(bucket, trial);
  }
}

export async function beginMultipart(
  bucket: Bucket,
  key: string,
  attributes: Attributes,
): Promise<Multipart> {
  refuseBytesInMarker(bucket.connection.provider, key);
  const askedAt = new Date();
  const command = new CreateMultipartUploadCommand({
    ...attributeInput(attributes),
    ...customerKeyInput(bucket),
    ...addressOf(bucket, { key }),
  });
  const reply = await bucket.client.send(command).catch(async (error: unknown) => {
    if (isProblem(error, 'storage-failed')) await recordPossiblyLostUpload(bucket, key, askedAt);
    // Ceph answers an unknown class with a bare InvalidArgument.
    const storageClass = attributes.placement?.StorageClass ?? 'STANDARD';
    if (isProblem(error, 'invalid') && storageClass !== 'STANDARD')
      throw new Problem(
        'invalid',
        `${error.message} Check that this server has the storage class ${storageClass}.`,
        error.storage,
      );
    throw error;
  });
  if (reply.$metadata.attempts !== 1 || !reply.UploadId) await recordPossiblyLostUpload(bucket, key, askedAt);
  if (!reply.UploadId) throw new Problem('storage-failed', 'Storage gave the upload no id.');
  const needsCustomerKey = bucket.customerKey !== undefined;
  const asked = attributes.placement?.ServerSideEncryption;
  const opaqueEtags =
    needsCustomerKey || Boolean((reply.ServerSideEncryption ?? asked)?.startsWith('aws:kms'));
  const multipart = {
    key,
    uploadId: reply.UploadId,
    opaqueEtags,
    needsCustomerKey,
    checksumAlgorithm: attributes.checksumAlgorithm,
  };
  const unconfirmed =
    (asked && !reply.ServerSideEncryption) || (needsCustomerKey && !reply.SSECustomerAlgorithm);
  if (unconfirmed && !(await encryptsParts(bucket, command))) {
    await abortMultipart(bucket, multipart);
    throw new Problem(
      'unsupported',
      'This server does not confirm that it would encrypt the object that way, so nothing was sent.',
    );
  }
  return multipart;
}

/** The ETag that S3 gives an object made of parts with these ETags. */
export function multipartEtag(etags: string[]): string {
  const digests = Buffer.concat(etags.map((etag) => Buffer.from(etag, 'hex')));
  return `${createHash('md5').update(digests).digest('hex')}-${etags.length}`;
}

export async function sendPart(
  bucket: Bucket,
  multipart: Multipart,
  part: { number: number; size: number; md5: string; body: Buffer | Readable },
  abortSignal?: AbortSignal,
): Promise<StoredPart> {
  const { number, size, md5, body } = part;
  // A stream cannot be sent twice, so the sender has to retry it.
  const client = Buffer.isBuffer(body) ? bucket.client : bucket.committer;
  const input = {
    PartNumber: number,
    ContentLength: size,
    ContentMD5: md5,
    ChecksumAlgorithm: multipart.checksumAlgorithm,
    Body: body,
    ...customerKeyInput(bucket),
  };
  const reply = await client.send(
    new UploadPartCommand({ ...multipartAddress(bucket, multipart), ...input }),
    {
      abortSignal,
    },
  );
  return { number, size, etag: bareEtag(reply.ETag), md5, checksum: partChecksum(multipart, reply) };
}

const uploadIsGone = 'Storage no longer has this upload. Start it again.';

async function isListed(bucket: Bucket, { key, uploadId }: Multipart): Promise<boolean> {
  const page = await bucket.client.send(
    new ListMultipartUploadsCommand({ Bucket: bucket.name, Prefix: key }),
  );
  return Boolean(page.IsTruncated) || (page.Uploads ?? []).some(({ UploadId }) => UploadId === uploadId);
}

export async function* storedParts(bucket: Bucket, multipart: Multipart): AsyncGenerator<StoredPart> {
  let marker: string | undefined;
  do {
    const page = await bucket.client
      .send(new ListPartsCommand({ ...multipartAddress(bucket, multipart), PartNumberMarker: marker }))
      .catch((error: unknown) => {
        // Ceph says NoSuchKey here.
        if (!isProblem(error, 'not-found')) throw error;
        throw new Problem('gone', uploadIsGone, error.storage);
      });
    const mayHaveEnded =
      !marker && !page.Parts?.length && bucket.connection.provider.listsPartsOfEndedUploads;
    if (mayHaveEnded && !(await isListed(bucket, multipart))) throw new Problem('gone', uploadIsGone);
    for (const part of page.Parts ?? []) {
      yield { number: part.PartNumber ?? 0, size: part.Size ?? 0, etag: bareEtag(part.ETag) };
    }
    marker = page.IsTruncated ? page.NextPartNumberMarker : undefined;
  } while (marker);
}

export function isOpen(bucket: Bucket, multipart: Multipart): Promise<boolean> {
  return storedParts(bucket, multipart)
    .next()
    .then(
      () => true,
      (error: unknown) => !isProblem(error, 'gone'),
    );
}

/** After a conflict between conditional writes, S3 never completes the upload, so its parts are of no further use. */
async function abandonAfterConflict(bucket: Bucket, multipart: Multipart, error: unknown): Promise<never> {
  if (!isProblem(error) || error.storage?.code !== 'ConditionalRequestConflict') throw error;
  await abortMultipart(bucket, multipart).catch(() => undefined);
  throw new Problem(
    'gone',
    'Someone else changed this object just as the upload ended, so storage refused it. Nothing was overwritten. Start the upload again.',
    error.storage,
  );
}

function completionOf(bucket: Bucket, multipart: Multipart, parts: StoredPart[]): Omit<Write, 'condition'> {
  const Parts = parts.map((part) => ({ PartNumber: part.number, ETag: `"${part.etag}"`, ...part.checksum }));
  const md5s = parts.flatMap(({ md5 }) => (md5 ? [etagOfMd5(md5)] : []));
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  let etag = multipartEtag(parts.map((part) => part.etag));
  return {
    key: multipart.key,
    operation: 'complete',
    commit: async (_, guard, options) => {
      const input = { ...multipartAddress(bucket, multipart), MultipartUpload: { Parts }, ...guard };
      const reply = await bucket.committer
        .send(new CompleteMultipartUploadCommand(input), options)
        .catch((error: unknown) => abandonAfterConflict(bucket, multipart, error));
      etag = bareEtag(reply.ETag) || etag;
      if (md5s.length === parts.length && !multipart.needsCustomerKey)
        await recordContent(bucket, etag, multipartEtag(md5s));
      return reply;
    },
    makes: (version) => version.etag === etag,
    // The object changed during the request, it has the upload's size, and the upload has ended.
    recognises: async (found) =>
      hasOpaqueEtag(bucket, found) && found.size === size && !(await isOpen(bucket, multipart)),
  };
}

export function completeMultipart(
  bucket: Bucket,
  multipart: Multipart,
  { parts, condition, attributes }: { parts: StoredPart[]; condition: Condition; attributes: Attributes },
): Promise<WriteResult> {
  return guardedWrite(bucket, { ...completionOf(bucket, multipart, parts), condition }, (written) =>
    readBack(bucket, multipart.key, written, attributes),
  );
}

export async function abortMultipart(bucket: Bucket, multipart: Multipart): Promise<void> {
  await bucket.client
    .send(new AbortMultipartUploadCommand(multipartAddress(bucket, multipart)))
    .catch((error: unknown) => {
      if (!isProblem(error, 'gone', 'not-found')) throw error;
    });
}
