import type { Segment } from '@/lib/local-store/disk/versions';
import { requireReadable, restoreHeader } from '@/lib/local-store/rules/archive';
import { type ByteRange, readRange } from '@/lib/local-store/rules/byte-range';
import { checksumHeaders } from '@/lib/local-store/rules/checksums';
import { isNotModified, quoteEtag, rangeStillApplies } from '@/lib/local-store/rules/conditions';
import { contentHeaders } from '@/lib/local-store/rules/object-details';
import { protectionHeaders } from '@/lib/local-store/rules/object-lock';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Reply } from '@/lib/local-store/wire/reply';
import { type Fields, toHeaderValue } from '@/lib/local-store/wire/request';
import type { Call } from '../call';
import { findObject, lastModified } from '../find-object';
import { expirationHeader } from './lifecycle-headers';
import { partNumberOf } from './uploads';

/** Answers HEAD too: its reply is the same, and the body is never read. */
export function getObject(call: Call): Reply {
  const { store, headers, query } = call;
  const found = findObject(call);
  const { version, shownId } = found;
  if (call.method === 'GET') requireReadable(version, Date.now());
  const overridden = overrides(query);
  // Otherwise anyone could have a public file served as an HTML page.
  if (call.gate.anonymous && Object.keys(overridden).length > 0)
    throw new S3Error('InvalidRequest', 'Only a signed request can set response headers.');
  const { details, size } = version;
  const content = { ...details.headers, ...overridden };
  const identity = {
    etag: quoteEtag(version.etag),
    'last-modified': lastModified(version),
    'x-amz-version-id': shownId,
  };
  if (isNotModified(headers, version)) {
    return {
      status: 304,
      headers: { ...identity, 'cache-control': content['cache-control'], expires: content.expires },
    };
  }

  const segments = store.versions.segments(version);
  call.pins.keep(segments);
  const byPart = query.has('partNumber');
  if (byPart && headers.has('range'))
    throw new S3Error('InvalidRequest', 'Give Range or partNumber, not both.');
  const asked = rangeStillApplies(headers.get('if-range'), version) ? headers.get('range') : undefined;
  const range = byPart ? partRange(segments, partNumberOf(query), size) : readRange(asked, size);
  const { start, end } = range ?? { start: 0, end: size };
  const withChecksum = headers.get('x-amz-checksum-mode') === 'ENABLED';
  const part = byPart && details.uploadId ? segments[partNumberOf(query) - 1] : undefined;
  const wholeChecksum = end - start === size ? details.checksum : undefined;
  const checksum =
    part?.checksum && details.checksum ? { ...details.checksum, value: part.checksum } : wholeChecksum;
  return {
    status: range ? 206 : 200,
    headers: {
      ...content,
      ...identity,
      ...protectionHeaders({
        retention:
          details.retention && call.gate.allows('s3:GetObjectRetention') ? details.retention : undefined,
        legalHold:
          details.legalHold && call.gate.allows('s3:GetObjectLegalHold') ? details.legalHold : undefined,
      }),
      ...checksumHeaders(withChecksum ? checksum : undefined),
      ...expirationHeader(call, found),
      'x-amz-restore': restoreHeader(version, Date.now()),
      'accept-ranges': 'bytes',
      'content-range': range && `bytes ${start}-${end - 1}/${size}`,
      'x-amz-storage-class': version.storageClass === 'STANDARD' ? undefined : version.storageClass,
      'x-amz-tagging-count': details.tags.length || undefined,
      'x-amz-mp-parts-count': byPart && details.uploadId ? segments.length : undefined,
    },
    body: { length: end - start, chunks: store.blobs.read(segments, start, end) },
  };
}

function overrides(query: Fields): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const name of contentHeaders) {
    const value = query.get(`response-${name}`);
    if (value !== undefined) headers[name] = toHeaderValue(`response-${name}`, value);
  }
  return headers;
}

function partRange(segments: Segment[], number: number, size: number): ByteRange | undefined {
  // A copy shares the segments of a multipart source, but is one part.
  const sizes = segments[0]?.partNumber ? segments.map((segment) => segment.size) : [size];
  const length = sizes[number - 1];
  if (length === undefined || (length === 0 && size > 0)) {
    throw new S3Error('InvalidPart', `The object has no bytes in part ${number}.`);
  }
  const start = sizes.slice(0, number - 1).reduce((sum, each) => sum + each, 0);
  return size === 0 ? undefined : { start, end: start + length };
}
