import type { Content } from '@/lib/local-store/disk/versions';
import { checksumXml, Digests, requestedAlgorithm, type Checksum } from '@/lib/local-store/rules/checksums';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { requestedDetails, requestedStorageClass } from '@/lib/local-store/rules/object-details';
import { S3Error } from '@/lib/local-store/s3-error';
import { maxWriteSize } from '@/lib/local-store/wire/payload';
import type { Reply } from '@/lib/local-store/wire/reply';
import type { Fields } from '@/lib/local-store/wire/request';
import { writeXml } from '@/lib/local-store/wire/write-xml';
import type { Call } from './call';
import { copySource, type CopySource } from './copy-source';
import { checkWrite, writeObject } from './write-object';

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
    if (source.version.size > maxWriteSize) {
      throw new S3Error('InvalidRequest', 'The source is larger than 5 GiB. Copy it in parts.');
    }
    const { md5, checksum } = await wholeDigests(call, source);

    const written = await store.commit(() => {
      // The source's conditions hold at the commit too. If it was replaced meanwhile, start over.
      const { version } = copySource(call);
      if (version.seq !== source.version.seq) return undefined;
      const details: Content['details'] = {
        ...requested,
        headers: (newHeaders ? requested : version.details).headers,
        tags: (newTags ? requested : version.details).tags,
        checksum,
      };
      return writeObject(call, { etag: md5, storageClass, details, segments: source.blobs });
    });
    if (!written) continue;
    return {
      headers: { 'x-amz-version-id': written.shownId, 'x-amz-copy-source-version-id': source.shownId },
      xml: writeXml('CopyObjectResult', {
        ETag: quoteEtag(md5),
        LastModified: new Date(written.version.modified),
        ...checksumXml(checksum),
      }),
    };
  }
}

/** A copy is one part, so a multipart source is read for its plain MD5, as is one that needs a new checksum. */
async function wholeDigests(
  call: Call,
  { version, blobs }: CopySource,
): Promise<{ md5: string; checksum?: Checksum }> {
  const { checksum, uploadId } = version.details;
  const algorithm = requestedAlgorithm(call.headers) ?? checksum?.algorithm;
  if (!uploadId && algorithm === checksum?.algorithm) return { md5: version.etag, checksum };
  const digests = await Digests.start(algorithm);
  for await (const chunk of call.store.blobs.read(blobs)) digests.update(chunk);
  return digests.finish();
}

function replaces(headers: Fields, name: string): boolean {
  const directive = headers.get(name) ?? 'COPY';
  if (directive !== 'COPY' && directive !== 'REPLACE') {
    throw new S3Error('InvalidArgument', `${name} must be COPY or REPLACE.`);
  }
  return directive === 'REPLACE';
}
