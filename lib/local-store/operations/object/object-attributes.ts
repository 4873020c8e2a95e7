import type { Version } from '@/lib/local-store/disk/versions';
import { checksumXml } from '@/lib/local-store/rules/checksums';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { pageSize, wholeNumber } from '@/lib/local-store/wire/request';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import type { Call } from '../call';
import { findObject, lastModified } from '../find-object';

export function getObjectAttributes(call: Call): Reply {
  const { version, shownId } = findObject(call);
  const { checksum, uploadId } = version.details;
  const attributes: XmlFields = {
    ETag: version.etag,
    Checksum: checksum && checksumXml(checksum),
    ObjectParts: uploadId ? describeParts(call, version) : undefined,
    StorageClass: version.storageClass,
    ObjectSize: version.size,
  };
  const names = Object.keys(attributes);
  const asked = (call.headers.get('x-amz-object-attributes') ?? '').split(',').map((name) => name.trim());
  if (!asked.every((name) => names.includes(name)))
    throw new S3Error('InvalidArgument', `x-amz-object-attributes must list some of ${names.join(', ')}.`);
  return {
    headers: { 'last-modified': lastModified(version), 'x-amz-version-id': shownId },
    xml: writeXml(
      'GetObjectAttributesResponse',
      Object.fromEntries(Object.entries(attributes).filter(([name]) => asked.includes(name))),
    ),
  };
}

function describeParts({ store, headers }: Call, version: Version): XmlFields {
  const after = wholeNumber(headers, 'x-amz-part-number-marker') ?? 0;
  const limit = pageSize(headers, 'x-amz-max-parts');
  const segments = store.versions.segments(version);
  const rest = segments.filter(({ partNumber }) => (partNumber ?? 0) > after);
  const page = rest.slice(0, limit);
  const algorithm = version.details.checksum?.algorithm;
  return {
    PartsCount: segments.length,
    PartNumberMarker: after,
    NextPartNumberMarker: page.at(-1)?.partNumber ?? undefined,
    MaxParts: limit,
    IsTruncated: rest.length > limit,
    Part: page.map(({ partNumber, size, checksum }) => ({
      PartNumber: partNumber ?? undefined,
      Size: size,
      ...(algorithm && { [`Checksum${algorithm}`]: checksum ?? undefined }),
    })),
  };
}
