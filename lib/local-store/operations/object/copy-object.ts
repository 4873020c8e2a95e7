import { type Checksum, checksumXml, Digests, requestedAlgorithm } from '@/lib/local-store/rules/checksums';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { requestedDetails, requestedStorageClass } from '@/lib/local-store/rules/object-details';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import type { Fields } from '@/lib/local-store/wire/request';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import { maxSingleRequestBytes } from '@/lib/model/objects/parts';
import type { Call } from '../call';
import type { Found } from '../find-object';
import { copySource, type CopySource } from './copy-source';
import { expirationHeader } from './lifecycle-headers';
import { checkWrite, writeObject } from './write-object';

interface WholeDigests {
  md5: string;
  checksum?: Checksum;
}

/** The copy shares its source's files. Its lock comes from the request and the bucket, never the source. */
export async function copyObject(call: Call): Promise<Reply> {
  const { store, headers } = call;
  const requested = requestedDetails(headers);
  const storageClass = requestedStorageClass(headers);
  const newHeaders = replaces(headers, 'x-amz-metadata-directive');
  const newTags = replaces(headers, 'x-amz-tagging-directive');
  const changesSomething =
    newHeaders || headers.has('x-amz-storage-class') || headers.has('x-amz-checksum-algorithm');

  for (;;) {
    const source = copySource(call);
    checkWrite(call, requested);
    if (source.isDestination && !changesSomething) {
      throw new S3Error(
        'InvalidRequest',
        'A copy of an object onto itself must change its metadata or class.',
      );
    }
    if (source.version.size > maxSingleRequestBytes) {
      throw new S3Error('InvalidRequest', 'The source is larger than 5 GiB. Copy it in parts.');
    }
    const measured = storedDigests(call, source) ?? (await readDigests(call, source));

    const reply = await store.commit(() => {
      // The source and its conditions count as they are at the commit.
      const current = copySource(call);
      const { version, blobs } = current;
      const digests = version.seq === source.version.seq ? measured : storedDigests(call, current);
      if (!digests || version.size > maxSingleRequestBytes) return undefined;
      const details = {
        ...requested,
        headers: (newHeaders ? requested : version.details).headers,
        tags: (newTags ? requested : version.details).tags,
        checksum: digests.checksum,
      };
      return copied(
        call,
        current,
        writeObject(call, { etag: digests.md5, storageClass, details, segments: blobs }),
      );
    });
    // No reply means that the source was replaced, so it has to be read again.
    if (reply) return reply;
  }
}

function copied(call: Call, source: CopySource, written: Found): Reply {
  const { version, shownId } = written;
  return {
    headers: {
      'x-amz-version-id': shownId,
      'x-amz-copy-source-version-id': source.shownId,
      ...expirationHeader(call, written),
    },
    xml: writeXml('CopyObjectResult', {
      ETag: quoteEtag(version.etag),
      LastModified: new Date(version.modified),
      ...checksumXml(version.details.checksum),
    }),
  };
}

/** A copy has one part, so it cannot reuse the digests of a multipart source or a checksum of another algorithm. */
function storedDigests({ headers }: Call, { version }: CopySource): WholeDigests | undefined {
  const { checksum, uploadId } = version.details;
  const sameKind = (requestedAlgorithm(headers) ?? checksum?.algorithm) === checksum?.algorithm;
  return !uploadId && sameKind ? { md5: version.etag, checksum } : undefined;
}

async function readDigests({ headers, store }: Call, { version, blobs }: CopySource): Promise<WholeDigests> {
  const digests = await Digests.start(requestedAlgorithm(headers) ?? version.details.checksum?.algorithm);
  for await (const chunk of store.blobs.read(blobs)) digests.update(chunk);
  return digests.finish();
}

function replaces(headers: Fields, name: string): boolean {
  const directive = headers.get(name) ?? 'COPY';
  if (directive !== 'COPY' && directive !== 'REPLACE') {
    throw new S3Error('InvalidArgument', `${name} must be COPY or REPLACE.`);
  }
  return directive === 'REPLACE';
}
