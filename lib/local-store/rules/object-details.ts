import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields } from '@/lib/local-store/wire/request';
import { parseQuery } from '@/lib/local-store/wire/uri';
import { type Grant, requestedAcl } from './acl';
import { archiveClasses, type RestorePeriod } from './archive';
import type { Checksum } from './checksums';
import { type Protection, requestedProtection } from './object-lock';
import { checkTags, type Tag } from './tags';

/** What a version holds beside its bytes. It is stored as JSON, so a new optional field needs no migration. */
export interface ObjectDetails extends Protection {
  /** Content headers and `x-amz-meta-*`, by lower-case name. */
  headers: Record<string, string>;
  tags: Tag[];
  checksum?: Checksum;
  /** Absent means private. */
  acl?: Grant[];
  thaw?: RestorePeriod;
  /** The multipart upload that made this version. */
  uploadId?: string;
}

export const contentHeaders = [
  'content-type',
  'content-encoding',
  'content-disposition',
  'content-language',
  'cache-control',
  'expires',
];

export const metadataPrefix = 'x-amz-meta-';

const instantClasses = [
  'STANDARD',
  'REDUCED_REDUNDANCY',
  'STANDARD_IA',
  'ONEZONE_IA',
  'INTELLIGENT_TIERING',
  'GLACIER_IR',
];

export function requestedDetails(headers: Fields): ObjectDetails {
  return {
    acl: requestedAcl(headers),
    headers: storedHeaders(headers),
    tags: checkTags(parseQuery(headers.get('x-amz-tagging') ?? '')),
    ...requestedProtection(headers, Date.now()),
  };
}

export function requestedStorageClass(headers: Fields): string {
  const name = headers.get('x-amz-storage-class') ?? 'STANDARD';
  if (instantClasses.includes(name) || archiveClasses.includes(name)) return name;
  throw new S3Error('InvalidStorageClass', `${name} is not a storage class.`);
}

function storedHeaders(headers: Fields): Record<string, string> {
  const stored: Record<string, string> = { 'content-type': 'binary/octet-stream' };
  let metadataBytes = 0;
  for (const [name, value] of headers) {
    if (name.startsWith(metadataPrefix)) {
      stored[name] = value;
      metadataBytes += name.length - metadataPrefix.length + value.length;
    } else if (contentHeaders.includes(name)) {
      const kept = name === 'content-encoding' ? withoutChunking(value) : value;
      if (kept) stored[name] = kept;
    }
  }
  if (metadataBytes > 2048) {
    throw new S3Error('MetadataTooLarge', `The metadata has ${metadataBytes} bytes; the limit is 2,048.`);
  }
  return stored;
}

/** `aws-chunked` describes the request, not the object. */
function withoutChunking(encodings: string): string {
  return encodings
    .split(',')
    .filter((encoding) => encoding.trim() !== 'aws-chunked')
    .join(',')
    .trim();
}
