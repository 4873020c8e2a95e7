import type { Part, Upload } from '@/lib/local-store/disk/uploads';
import {
  type Algorithm,
  algorithms,
  type Checksum,
  checksumXml,
  declaredChecksum,
  Digests,
} from '@/lib/local-store/rules/checksums';
import { quoteEtag, unquoteEtag } from '@/lib/local-store/rules/conditions';
import { joinChecksums, multipartEtag } from '@/lib/local-store/rules/multipart-checksums';
import { S3Error } from '@/lib/local-store/s3-error';
import { malformedXml, type XmlElement } from '@/lib/local-store/wire/read-xml';
import type { Reply } from '@/lib/local-store/wire/reply';
import { type Fields, wholeNumber } from '@/lib/local-store/wire/request';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { maxParts } from '@/lib/model/objects/parts';
import type { Call } from '../call';
import type { Found } from '../find-object';
import { expirationHeader } from './lifecycle-headers';
import { findUpload } from './uploads';
import { asWritten, writeObject } from './write-object';

interface Listed {
  number: number;
  md5: string;
  checksums: { algorithm: Algorithm; value: string }[];
}

const minPartSize = 5 * 1024 ** 2;
const checksumElements = algorithms.map((algorithm) => `Checksum${algorithm}`);

/** The parts' files become the object's segments as they are. A refused completion leaves the upload open. */
export async function completeMultipartUpload(call: Call): Promise<Reply> {
  const { bucketName, key, headers, payload } = call;
  const document = await payload.xml('CompleteMultipartUpload', { limit: 4 * 1024 ** 2, checksummed: false });
  const listed = readParts(document);
  const etag = multipartEtag(listed.map((part) => part.md5));
  const written = alreadyCompleted(call, etag) ?? (await complete(call, listed, etag));
  const { version, shownId } = written;
  return {
    headers: { 'x-amz-version-id': shownId, ...expirationHeader(call, written) },
    xml: writeXml('CompleteMultipartUploadResult', {
      Location: `http://${headers.get('host')}${call.sent.path}`,
      Bucket: bucketName,
      Key: key,
      ETag: quoteEtag(version.etag),
      ...checksumXml(version.details.checksum),
    }),
  };
}

async function complete(call: Call, listed: Listed[], etag: string): Promise<Found> {
  const { store, headers } = call;
  const upload = findUpload(call);
  const parts = chooseParts(call, upload, listed);
  const checksum = upload.scheme
    ? await joinChecksums(upload.scheme, parts)
    : await defaultChecksum(call, parts);
  checkTotals(headers, parts, checksum);

  function change(): Found {
    // Chosen again, because a part may have been replaced or the upload aborted since.
    const chosen = chooseParts(call, findUpload(call), listed);
    // Without a scheme, each part may have a checksum by any algorithm, which need not be the object's.
    const segments = upload.scheme ? chosen : chosen.map((part) => ({ ...part, checksum: null }));
    const details = { ...upload.details, checksum, uploadId: upload.id };
    const written = writeObject(call, { etag, storageClass: upload.storageClass, details, segments });
    store.uploads.remove(upload);
    return written;
  }
  return store.commit(() => alreadyCompleted(call, etag) ?? change());
}

/** S3 gives CRC64NVME to an upload that names no algorithm. Reading the parts again is only worth it to check one. */
async function defaultChecksum({ store, headers, pins }: Call, parts: Part[]): Promise<Checksum | undefined> {
  if (declaredChecksum(headers)?.algorithm !== 'CRC64NVME') return undefined;
  pins.keep(parts);
  const digests = await Digests.start('CRC64NVME');
  for await (const chunk of store.blobs.read(parts)) digests.update(chunk);
  return digests.finish().checksum;
}

/** A client that lost the reply may ask again, and gets the same answer while the object is current. */
function alreadyCompleted({ store, bucketName, key, query }: Call, etag: string): Found | undefined {
  const bucket = store.buckets.require(bucketName);
  const current = store.versions.find(bucket, key);
  const same = current?.etag === etag && current.details.uploadId === query.get('uploadId');
  return same ? asWritten(bucket, current) : undefined;
}

function readParts(document: XmlElement): Listed[] {
  const listed = document.allowing('Part').children.map((part): Listed => {
    const number = part.allowing('PartNumber', 'ETag', ...checksumElements).integer('PartNumber');
    if (number === undefined) throw malformedXml('Part lacks PartNumber.');
    const checksums = algorithms.flatMap((algorithm) => {
      const value = part.text(`Checksum${algorithm}`);
      return value === undefined ? [] : [{ algorithm, value }];
    });
    return { number, md5: unquoteEtag(part.required('ETag')), checksums };
  });
  if (listed.length < 1 || listed.length > maxParts) throw malformedXml('It must name 1 to 10,000 parts.');
  if (listed.some((part, index) => part.number <= (listed[index - 1]?.number ?? -Infinity))) {
    throw new S3Error('InvalidPartOrder', 'Parts must be listed in ascending order.');
  }
  return listed;
}

function chooseParts({ store }: Call, upload: Upload, listed: Listed[]): Part[] {
  const stored = new Map(store.uploads.parts(upload, 0, maxParts).map((part) => [part.partNumber, part]));
  const parts = listed.map(({ number, md5, checksums }, index) => {
    const part = stored.get(number);
    const differs = checksums.some(
      ({ algorithm, value }) =>
        value !== part?.checksum || algorithm !== (upload.scheme?.algorithm ?? algorithm),
    );
    if (part?.md5 !== md5 || differs) {
      throw new S3Error('InvalidPart', `Part ${number} was not uploaded, or has another ETag or checksum.`);
    }
    if (upload.scheme && number !== index + 1) {
      throw new S3Error('InvalidPartOrder', 'Parts with checksums must be numbered from 1 without gaps.');
    }
    if (upload.scheme?.type === 'COMPOSITE' && checksums.length === 0) {
      throw new S3Error(
        'InvalidRequest',
        `Part ${number} must be listed with its ${upload.scheme.algorithm} checksum.`,
      );
    }
    return part;
  });
  const small = parts.slice(0, -1).find((part) => part.size < minPartSize);
  if (small)
    throw new S3Error('EntityTooSmall', `Part ${small.partNumber} is under 5 MiB, and is not the last.`);
  return parts;
}

function checkTotals(headers: Fields, parts: Part[], checksum: Checksum | undefined): void {
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  if ((wholeNumber(headers, 'x-amz-mp-object-size') ?? size) !== size) {
    throw new S3Error('InvalidRequest', `The parts have ${size} bytes, which is not x-amz-mp-object-size.`);
  }
  const declared = declaredChecksum(headers);
  const type = headers.get('x-amz-checksum-type');
  if (declared && declared.algorithm !== checksum?.algorithm) {
    throw new S3Error('InvalidRequest', `The upload was not created with ${declared.algorithm} checksums.`);
  }
  if (type && type !== (checksum?.type ?? 'FULL_OBJECT')) {
    throw new S3Error('BadDigest', `The upload was not created with the checksum type ${type}.`);
  }
  if (
    declared &&
    declared.value !== checksum?.value &&
    `${declared.value}-${parts.length}` !== checksum?.value
  ) {
    throw new S3Error('BadDigest', `The parts do not match the object's ${declared.algorithm} checksum.`);
  }
}
