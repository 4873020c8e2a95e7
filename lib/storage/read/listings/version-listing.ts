import type { Readable } from 'node:stream';
import { ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import { SaxesParser } from 'saxes';
import { compareKeys } from '@/lib/model/keys';
import { Problem } from '@/lib/model/problem';
import type { Bucket } from '../../connection/connection';
import { restoreExactKeys } from '../exact-keys';
import { listWithoutGaps } from '../file-order';
import { correctNullVersionEtags } from '../null-version-etags';
import type { ListedVersion, VersionPage, VersionPosition, VersionQuery } from './version-page';
import { bareEtag, decodeListed } from '../wire-text';
import { listPastFalseEnd } from './false-ends';
import { listWithinPrefix } from './within-prefix';

export type { ListedVersion, VersionPage, VersionPosition, VersionQuery };

type Fields = Record<string, string | undefined>;

/** Its keys are still as storage encoded them, which it may say only at the end. */
interface RawListing extends Omit<VersionPage, 'next'> {
  root?: string;
  top: Fields;
}

const noHistory = (): Problem => new Problem('unsupported', 'This server keeps no version history.');

function entryOf(kind: ListedVersion['kind'], fields: Map<string, string>): ListedVersion {
  const time = fields.get('LastModified') ?? '';
  const entry: ListedVersion = {
    kind,
    key: fields.get('Key') ?? '',
    versionId: fields.get('VersionId') || 'null',
    latest: fields.get('IsLatest') === 'true',
    // Nearly every server writes this very form, and a round trip through Date would cost more than parsing the entry.
    lastModified: time.length === 24 && time.endsWith('Z') ? time : new Date(time || 0).toISOString(),
  };
  if (kind === 'version') {
    entry.size = Number(fields.get('Size'));
    entry.etag = bareEtag(fields.get('ETag'));
    entry.storageClass = fields.get('StorageClass');
  }
  return entry;
}

async function parseListing(body: Readable): Promise<RawListing> {
  const listing: RawListing = { top: {}, versions: [], folders: [] };
  // XML 1.0 has no way to write a control character, and Ceph leaves those in its markers unencoded.
  const parser = new SaxesParser({ position: false, defaultXMLVersion: '1.1', forceXMLVersion: true });
  let depth = 0;
  let text = '';
  const fields = new Map<string, string>();
  parser.on('opentag', ({ name }) => {
    listing.root ??= name;
    depth++;
    text = '';
  });
  parser.on('text', (chunk) => (text += chunk));
  parser.on('closetag', ({ name }) => {
    if (depth === 3) fields.set(name, text);
    if (depth-- !== 2) return;
    if (name === 'Version') listing.versions.push(entryOf('version', fields));
    else if (name === 'DeleteMarker') listing.versions.push(entryOf('marker', fields));
    else if (name === 'CommonPrefixes') listing.folders.push(fields.get('Prefix') ?? '');
    else listing.top[name] = text;
    fields.clear();
  });
  for await (const chunk of body.setEncoding('utf8')) parser.write(chunk as string);
  parser.close();
  return listing;
}

/**
 * SeaweedFS can list a delete marker above a newer null version, and only IsLatest tells which of them is current. It
 * also marks a null version from before versioning as the latest, below the entry that really is.
 */
function moveLatestUp(versions: ListedVersion[]): void {
  let top = 0;
  for (const [index, entry] of versions.entries()) {
    if (entry.key !== versions[top]?.key) top = index;
    else if (index > top && versions[top]?.latest) entry.latest = false;
    else if (entry.latest && !versions[top]?.latest) versions.splice(top, 0, ...versions.splice(index, 1));
  }
}

/** A key has one null entry at most. Ceph can go on listing a null version that a newer null entry has destroyed. */
function withoutDestroyed(versions: ListedVersion[]): ListedVersion[] {
  let keyWithNull: string | undefined;
  return versions.filter(({ key, versionId }) => {
    if (versionId !== 'null') return true;
    const first = key !== keyWithNull;
    keyWithNull = key;
    return first;
  });
}

function pageOf({ top, versions, folders }: RawListing, bucket: Bucket): VersionPage {
  const decode = (text = ''): string => decodeListed(text, top.EncodingType);
  for (const entry of versions) entry.key = decode(entry.key);
  const page: VersionPage = { versions, folders: folders.map(decode) };
  // The position comes from the page's last entry, because servers differ in how they encode their own markers.
  const [version, folder] = [page.versions.at(-1), page.folders.at(-1)];
  page.versions = withoutDestroyed(versions);
  moveLatestUp(page.versions);
  if (top.IsTruncated !== 'true') return page;

  if (folder !== undefined && (!version || compareKeys(folder, version.key) > 0)) page.next = { key: folder };
  else if (version) page.next = { key: version.key, versionId: version.versionId };
  else if (top.NextKeyMarker) {
    const key = bucket.traits.encodesMarkers ? decode(top.NextKeyMarker) : top.NextKeyMarker;
    page.next = { key, versionId: top.NextVersionIdMarker || undefined };
  } else
    throw new Problem('storage-failed', 'Storage sent part of a listing without saying where it continues.');
  return page;
}

async function requestListing(bucket: Bucket, query: VersionQuery): Promise<RawListing> {
  const command = new ListObjectVersionsCommand({
    Bucket: bucket.name,
    Prefix: query.prefix,
    Delimiter: query.delimiter,
    KeyMarker: query.after?.key,
    VersionIdMarker: query.after?.versionId,
    MaxKeys: query.limit,
    EncodingType: 'url',
  });
  let listing: RawListing = { top: {}, versions: [], folders: [] };
  command.middlewareStack.add(
    (next) => async (call) => {
      const result = await next(call);
      const response = result.response as { statusCode: number; body: Readable | Uint8Array };
      if (response.statusCode === 200) {
        listing = await parseListing(response.body as Readable);
        response.body = new Uint8Array();
      }
      return result;
    },
    // This middleware is innermost, so that it reads the body before the SDK does.
    { step: 'deserialize', priority: 'low' },
  );
  await bucket.client.send(command);
  const { root, top } = listing;
  if (root === 'Error') {
    throw new Problem('storage-failed', 'Storage failed while it listed versions.', { code: top.Code });
  }
  // A server without versioning may ignore `?versions` and send a plain listing.
  if (root !== 'ListVersionsResult') throw noHistory();
  return listing;
}

async function requestPage(bucket: Bucket, query: VersionQuery): Promise<VersionPage> {
  const { after } = query;
  const listing = await listPastFalseEnd(
    bucket,
    { prefix: query.prefix, marker: after?.key },
    (key) => requestListing(bucket, { ...query, after: key === undefined ? undefined : { ...after, key } }),
    ({ top, versions, folders }) => ({
      entries: versions.length + folders.length,
      isLast: top.IsTruncated !== 'true',
    }),
  );
  if (listing.top.EncodingType !== 'url')
    await restoreExactKeys(listing, query.prefix, (prefix, limit) =>
      requestListing(bucket, { prefix, limit }),
    );
  return pageOf(listing, bucket);
}

/** One page of versions and markers in storage's own order, which the SDK's parser would lose. */
export async function listVersionPage(bucket: Bucket, query: VersionQuery): Promise<VersionPage> {
  if (bucket.connection.provider.lacks.includes('versioning')) throw noHistory();
  if (!bucket.traits.listsNewestFirst) {
    throw new Problem(
      'unsupported',
      'The bucket test found that this server does not list versions newest first, so Strata cannot use its history.',
    );
  }
  const { after } = query;
  const list = (asked: VersionQuery): Promise<VersionPage> => requestPage(bucket, asked);
  const found = await listWithinPrefix(query.prefix, after?.key, (prefix, key) => {
    const asked = {
      ...query,
      prefix,
      after: key === after?.key ? after : key === undefined ? undefined : { key },
    };
    return bucket.connection.provider.listsInFileOrder ? listWithoutGaps(list, asked) : list(asked);
  });
  if (!found) return { versions: [], folders: [] };
  const { page, isWanted } = found;
  if (bucket.connection.provider.listsOtherEtags) await correctNullVersionEtags(bucket, page.versions);
  return {
    versions: page.versions.filter(({ key }) => isWanted(key)),
    folders: page.folders.filter(isWanted),
    next: page.next,
  };
}
