import libmime from 'libmime';
import { Problem } from '@/lib/model/problem';

/** Servers differ on the quotes, so ETags are compared without them. */
export function bareEtag(etag: string | undefined): string {
  return (etag ?? '').replaceAll('"', '');
}

/** A key from a listing. A server that ignores `EncodingType=url` does not echo it either. */
export function decodeListed(text: string, encodingType: string | undefined): string {
  if (encodingType !== 'url' || !/[%+]/.test(text)) return text;
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new Problem('storage-failed', `Storage listed a key that is not UTF-8: ${text}`);
  }
}

/** The SDK sends `CopySource` as it is given. */
export function copySource(bucket: string, key: string, versionId: string | null): string {
  const path = key.split('/').map(encodeURIComponent).join('/');
  return `${bucket}/${path}${versionId === null ? '' : `?versionId=${encodeURIComponent(versionId)}`}`;
}

export function tagQuery(tags: Record<string, string>): string | undefined {
  const pairs = Object.entries(tags).map((pair) => pair.map(encodeURIComponent).join('='));
  return pairs.join('&') || undefined;
}

/** Node reads a header as Latin-1, while a client that sent raw bytes most likely meant UTF-8. */
export function fromRawBytes(value: string): string {
  if (!/[\x80-\xff]/.test(value)) return value;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(value, 'latin1'));
  } catch {
    return value;
  }
}

function mapValues(
  record: Record<string, string>,
  change: (value: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

/** Metadata travels in headers, so anything beyond ASCII goes as RFC 2047 words. */
export function decodeMetadata(metadata: Record<string, string>): Record<string, string> {
  return mapValues(metadata, (value) =>
    value.includes('=?') ? libmime.decodeWords(value) : fromRawBytes(value),
  );
}

const encodedWord = (text: string): string => `=?UTF-8?B?${Buffer.from(text).toString('base64')}?=`;

/** Also encodes ASCII that would not come back as it is: spaces at the ends, and what looks encoded already. */
export function encodeMetadata(metadata: Record<string, string>): Record<string, string> {
  return mapValues(metadata, (value) => (/[^ -~]|^ | $|=\?/.test(value) ? encodedWord(value) : value));
}

/** Stored metadata, made fit to send again. Values that are ASCII already stay byte for byte. */
export function resendableMetadata(metadata: Record<string, string>): Record<string, string> {
  return mapValues(metadata, (value) => (/^[ -~]*$/.test(value) ? value : encodedWord(fromRawBytes(value))));
}

/** The date in an `x-amz-restore` or `x-amz-expiration` header. */
export function dateIn(header: string): string | undefined {
  const time = Date.parse(/expiry-date="([^"]+)"/.exec(header)?.[1] ?? '');
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
