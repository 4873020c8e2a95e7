import type { Entry } from '@/lib/local-store/disk/versions';
import { type KeyIndex, type Page, walkKeys } from '@/lib/local-store/disk/walk-keys';
import { owner } from '@/lib/local-store/rules/acl';
import { quoteEtag } from '@/lib/local-store/rules/conditions';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { type Fields, isTrue, pageSize } from '@/lib/local-store/wire/request';
import { uriEncodePath } from '@/lib/local-store/wire/uri';
import { writeXml, type XmlFields } from '@/lib/local-store/wire/write-xml';
import type { Call } from '../call';
import { fromToken, toToken } from './continuation-token';

type Encode = (key: string) => string;

interface Listing<Row> extends Page<Row> {
  limit: number;
  encode: Encode;
  /** The elements that every kind of listing has before its rows, and after them. */
  head: XmlFields;
  tail: XmlFields;
}

export function listObjects({ store, bucketName, query }: Call): Reply {
  const marker = query.get('marker') ?? '';
  const index = store.versions.live(store.buckets.require(bucketName));
  const listing = list(index, query, 'max-keys', marker);
  const { next, encode } = listing;
  const paging = {
    Marker: encode(marker),
    NextMarker: next && query.get('delimiter') ? encode(next.key) : undefined,
  };
  return objectsReply(bucketName, listing, paging, true);
}

export function listObjectsV2({ store, bucketName, query }: Call): Reply {
  if (query.get('list-type') !== '2') throw new S3Error('InvalidArgument', 'list-type must be 2.');
  const token = query.get('continuation-token');
  const startAfter = query.get('start-after');
  const index = store.versions.live(store.buckets.require(bucketName));
  const after = token ? fromToken(token) : (startAfter ?? '');
  const listing = list(index, query, 'max-keys', after);
  const { rows, prefixes, next, encode } = listing;
  const paging = {
    KeyCount: rows.length + prefixes.length,
    StartAfter: startAfter && encode(startAfter),
    ContinuationToken: token,
    NextContinuationToken: next && toToken(next.key),
  };
  return objectsReply(bucketName, listing, paging, isTrue(query, 'fetch-owner'));
}

export function listObjectVersions({ store, bucketName, query }: Call): Reply {
  const keyMarker = query.get('key-marker') ?? '';
  const idMarker = query.get('version-id-marker') ?? '';
  if (idMarker && !keyMarker) throw new S3Error('InvalidArgument', 'version-id-marker needs a key-marker.');
  const index = store.versions.history(store.buckets.require(bucketName));
  const { rows, next, limit, encode, head, tail } = list(index, query, 'max-keys', keyMarker, idMarker);
  const paging = {
    KeyMarker: encode(keyMarker),
    VersionIdMarker: idMarker,
    NextKeyMarker: next && encode(next.key),
    NextVersionIdMarker: next?.id,
  };
  const entries = rows.map((row): XmlFields => {
    const { Key, LastModified, ETag, Size, StorageClass, Owner } = describe(row, encode, true);
    const { id: VersionId, latest: IsLatest } = row;
    return row.marker
      ? { DeleteMarker: { Key, VersionId, IsLatest, LastModified, Owner } }
      : { Version: { Key, VersionId, IsLatest, LastModified, Owner, ETag, Size, StorageClass } };
  });
  return {
    xml: writeXml('ListVersionsResult', { Name: bucketName, MaxKeys: limit }, paging, head, ...entries, tail),
  };
}

export function listMultipartUploads({ store, bucketName, query }: Call): Reply {
  const keyMarker = query.get('key-marker') ?? '';
  const idMarker = query.get('upload-id-marker') ?? '';
  const index = store.uploads.index(store.buckets.require(bucketName));
  const { rows, next, limit, encode, head, tail } = list(index, query, 'max-uploads', keyMarker, idMarker);
  const paging = {
    Bucket: bucketName,
    MaxUploads: limit,
    KeyMarker: encode(keyMarker),
    UploadIdMarker: idMarker,
    NextKeyMarker: next && encode(next.key),
    NextUploadIdMarker: next?.id,
  };
  const uploads = rows.map((upload) => ({
    Key: encode(upload.key),
    UploadId: upload.id,
    Initiator: owner,
    Owner: owner,
    StorageClass: upload.storageClass,
    Initiated: new Date(upload.initiated),
    ChecksumAlgorithm: upload.scheme?.algorithm,
    ChecksumType: upload.scheme?.type,
  }));
  return { xml: writeXml('ListMultipartUploadsResult', paging, head, { Upload: uploads }, tail) };
}

function list<Row extends { key: string; id: string }>(
  index: KeyIndex<Row>,
  query: Fields,
  limitName: string,
  afterKey: string,
  afterId?: string,
): Listing<Row> {
  const encoding = query.get('encoding-type');
  if (encoding !== undefined && encoding !== 'url')
    throw new S3Error('InvalidArgument', 'encoding-type must be url.');
  const encode: Encode = encoding ? uriEncodePath : (key) => key;
  const prefix = query.get('prefix') ?? '';
  const delimiter = query.get('delimiter') ?? '';
  const limit = pageSize(query, limitName);
  const page = walkKeys(index, { prefix, delimiter, afterKey, afterId, limit });
  const head = {
    Prefix: encode(prefix),
    Delimiter: encode(delimiter) || undefined,
    EncodingType: encoding,
    IsTruncated: page.next !== undefined,
  };
  const tail = { CommonPrefixes: page.prefixes.map((folder) => ({ Prefix: encode(folder) })) };
  return { ...page, limit, encode, head, tail };
}

function objectsReply(Name: string, listing: Listing<Entry>, paging: XmlFields, withOwner: boolean): Reply {
  const { rows, limit, encode, head, tail } = listing;
  const Contents = rows.map((row) => describe(row, encode, withOwner));
  return { xml: writeXml('ListBucketResult', { Name, MaxKeys: limit }, paging, head, { Contents }, tail) };
}

/** Do not spread the result into another object: for 1,000 rows that costs more than the query. */
function describe(entry: Entry, encode: Encode, withOwner: boolean): XmlFields {
  return {
    Key: encode(entry.key),
    LastModified: new Date(entry.modified),
    ETag: quoteEtag(entry.etag),
    Size: entry.size,
    StorageClass: entry.storageClass,
    Owner: withOwner ? owner : undefined,
  };
}
