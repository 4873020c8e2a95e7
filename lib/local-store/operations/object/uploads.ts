import type { StoredBlob } from '@/lib/local-store/disk/blobs';
import type { Part, Upload } from '@/lib/local-store/disk/uploads';
import { owner } from '@/lib/local-store/rules/acl';
import { copyRange } from '@/lib/local-store/rules/byte-range';
import { type Checksum, checksumHeader, Digests } from '@/lib/local-store/rules/checksums';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { requestedScheme } from '@/lib/local-store/rules/multipart-checksums';
import { requestedDetails, requestedStorageClass } from '@/lib/local-store/rules/object-details';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { type Fields, pageSize, wholeNumber } from '@/lib/local-store/wire/request';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import { maxParts, maxSingleRequestBytes } from '@/lib/model/objects/parts';
import type { Call } from '../call';
import { copySource } from './copy-source';
import { abortHeaders } from './lifecycle-headers';
import { checkWrite, requireDigestIfRetained } from './write-object';

export async function createMultipartUpload(call: Call): Promise<Reply> {
  const { store, bucketName, key, headers } = call;
  const details = requestedDetails(headers);
  const scheme = requestedScheme(headers);
  const upload = { key, details, scheme, storageClass: requestedStorageClass(headers) };
  const id = await store.commit(() => store.uploads.create(checkWrite(call, details), upload));
  return {
    headers: {
      'x-amz-checksum-algorithm': scheme?.algorithm,
      'x-amz-checksum-type': scheme?.type,
      ...abortHeaders(call, Date.now()),
    },
    xml: writeXml('InitiateMultipartUploadResult', { Bucket: bucketName, Key: key, UploadId: id }),
  };
}

export async function uploadPart(call: Call): Promise<Reply> {
  const partNumber = partNumberOf(call.query);
  const upload = findUpload(call);
  requireDigestIfRetained(call, call.store.buckets.require(call.bucketName), upload.details);
  const { blob, checksum } = await call.payload.save(call.pins, upload.scheme?.algorithm);
  await commitPart(call, partNumber, blob, checksum);
  return {
    headers: {
      etag: quoteEtag(blob.md5),
      ...(checksum && { [checksumHeader(checksum.algorithm)]: checksum.value }),
    },
  };
}

export async function uploadPartCopy(call: Call): Promise<Reply> {
  const partNumber = partNumberOf(call.query);
  const upload = findUpload(call);
  const source = copySource(call);
  const { start, end } = copyRange(call.headers.get('x-amz-copy-source-range'), source.version.size);
  if (end - start > maxSingleRequestBytes)
    throw new S3Error('InvalidRequest', 'A part can have at most 5 GiB.');
  const digests = await Digests.start(upload.scheme?.algorithm);
  const bytes = call.store.blobs.read(source.blobs, start, end);
  const shared = blobAt(source.blobs, start, end);
  if (shared && upload.scheme) for await (const chunk of bytes) digests.update(chunk);
  const id = shared?.id ?? (await call.pins.write(digests.watch(bytes)));
  const { size, md5, checksum } = digests.finish();
  const part = await commitPart(call, partNumber, shared ?? { id, size, md5 }, checksum);
  return {
    headers: { 'x-amz-copy-source-version-id': source.shownId },
    xml: writeXml('CopyPartResult', describePart(upload, part)),
  };
}

export function listParts(call: Call): Reply {
  const upload = findUpload(call);
  const after = wholeNumber(call.query, 'part-number-marker') ?? 0;
  const limit = pageSize(call.query, 'max-parts');
  const found = call.store.uploads.parts(upload, after, limit + 1);
  const parts = found.slice(0, limit);
  return {
    headers: abortHeaders(call, upload.initiated),
    xml: writeXml('ListPartsResult', {
      Bucket: call.bucketName,
      Key: call.key,
      UploadId: upload.id,
      Initiator: owner,
      Owner: owner,
      StorageClass: upload.storageClass,
      ChecksumAlgorithm: upload.scheme?.algorithm,
      ChecksumType: upload.scheme?.type,
      PartNumberMarker: after,
      NextPartNumberMarker: parts.at(-1)?.partNumber,
      MaxParts: limit,
      IsTruncated: limit > 0 && found.length > limit,
      Part: parts.map((part) => ({
        PartNumber: part.partNumber,
        Size: part.size,
        ...describePart(upload, part),
      })),
    }),
  };
}

export async function abortMultipartUpload(call: Call): Promise<Reply> {
  await call.store.commit(() => call.store.uploads.remove(findUpload(call)));
  return { status: 204 };
}

export function findUpload({ store, bucketName, key, query }: Call): Upload {
  return store.uploads.require(store.buckets.require(bucketName), key, query.get('uploadId'));
}

export function partNumberOf(query: Fields): number {
  const number = wholeNumber(query, 'partNumber') ?? 0;
  if (number < 1 || number > maxParts) throw new S3Error('InvalidArgument', 'partNumber must be 1 to 10000.');
  return number;
}

/** The file that holds just this range, which a part can then share. */
function blobAt(blobs: StoredBlob[], start: number, end: number): StoredBlob | undefined {
  let offset = 0;
  for (const blob of blobs) {
    if (offset === start && blob.size === end - start) return blob;
    offset += blob.size;
  }
  return undefined;
}

function commitPart(call: Call, partNumber: number, blob: StoredBlob, checksum?: Checksum): Promise<Part> {
  return call.store.commit(() => {
    const part = { ...blob, partNumber, modified: Date.now(), checksum: checksum?.value ?? null };
    call.store.uploads.putPart(findUpload(call), part);
    return part;
  });
}

function describePart({ scheme }: Upload, part: Part): XmlFields {
  return {
    ETag: quoteEtag(part.md5),
    LastModified: new Date(part.modified),
    ...(scheme && { [`Checksum${scheme.algorithm}`]: part.checksum ?? undefined }),
  };
}
