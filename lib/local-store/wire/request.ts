import type { IncomingMessage } from 'node:http';
import { S3Error } from '@/lib/local-store/s3-error';
import { parseQuery, splitOnce, uriDecode } from './uri';

export type Fields = ReadonlyMap<string, string>;

export interface S3Request {
  method: string;
  bucketName: string;
  key: string;
  /** Without the `x-amz-*` parameters. */
  query: Fields;
  /** By lower-case name, with the `x-amz-*` parameters that a presigned URL carries in their place. */
  headers: Fields;
  /** The request as the client signed it. */
  sent: { path: string; query: [string, string][]; headers: Fields };
}

export function bucketNameOf(incoming: IncomingMessage): string {
  return bucketInHost(incoming) ?? /^\/([^/?]*)/.exec(incoming.url ?? '')?.[1] ?? '';
}

/** Given `localhost`, an SDK on its defaults moves the bucket into the host, and the path is then all key. */
function bucketInHost({ headersDistinct }: IncomingMessage): string | undefined {
  return /^(.+)\.localhost(:\d+)?$/.exec(headersDistinct.host?.[0] ?? '')?.[1];
}

/** The path is cut by hand: a URL parser would fold `.`, `..` and `\`, and so address another key. */
export function parseRequest(incoming: IncomingMessage): S3Request {
  const [path, search] = splitOnce(incoming.url ?? '', '?');
  const hosted = bucketInHost(incoming);
  if (!path.startsWith('/') || (!hosted && path.startsWith('//')))
    throw new S3Error('InvalidURI', 'The path must be /bucket/key.');
  const [bucketName = '', key = ''] = hosted
    ? [hosted, uriDecode(path.slice(1))]
    : splitOnce(path.slice(1), '/').map(uriDecode);
  checkKeyLength(key);

  const sentHeaders = new Map(
    Object.entries(incoming.headersDistinct).map(([name, values = []]) => [name, values.join(',')]),
  );
  const sentQuery = parseQuery(search);
  const headers = new Map(sentHeaders);
  const query = new Map<string, string>();
  for (const [name, value] of sentQuery) {
    const lower = name.toLowerCase();
    if (!lower.startsWith('x-amz-')) {
      if (query.has(name)) throw new S3Error('InvalidArgument', `The parameter ${name} is given twice.`);
      query.set(name, value);
    } else if (!isPresignerPlaceholder(lower, value)) {
      const text = toHeaderValue(name, value);
      if ((headers.get(lower) ?? text) !== text || !/^[\w!#$%&'*+.^`|~-]+$/.test(lower)) {
        throw new S3Error('InvalidArgument', `${name} is given twice, or is not a valid header name.`);
      }
      headers.set(lower, text);
    }
  }
  const sent = { path, query: sentQuery, headers: sentHeaders };
  return { method: incoming.method ?? '', bucketName, key, query, headers, sent };
}

/** On its defaults the JavaScript SDK presigns uploads with the CRC32 of a body that it never saw. */
function isPresignerPlaceholder(name: string, value: string): boolean {
  return name === 'x-amz-checksum-crc32' && value === 'AAAAAA==';
}

export function checkKeyLength(key: string): void {
  const bytes = Buffer.byteLength(key);
  if (bytes > 1024) throw new S3Error('KeyTooLongError', `The key has ${bytes} bytes; the limit is 1,024.`);
}

/** Node holds header values as one character for each byte. */
export function toHeaderValue(name: string, text: string): string {
  if (/[\0-\x08\n-\x1f\x7f]/.test(text)) {
    throw new S3Error('InvalidArgument', `${name} may not hold control characters.`);
  }
  return Buffer.from(text).toString('latin1');
}

export function wholeNumber(fields: Fields, name: string): number | undefined {
  const text = fields.get(name);
  if (text === undefined) return undefined;
  if (!/^\d{1,15}$/.test(text)) throw new S3Error('InvalidArgument', `${name} must be a whole number.`);
  return Number(text);
}

export function pageSize(fields: Fields, name: string): number {
  return Math.min(wholeNumber(fields, name) ?? 1000, 1000);
}

export function isTrue(fields: Fields, name: string): boolean {
  return fields.get(name)?.toLowerCase() === 'true';
}
