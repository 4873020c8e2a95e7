import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';

/** A request as a layer sees it. A layer may change it, and it is then signed again for the store. */
export interface Call {
  method: string;
  bucket: string;
  /** Empty for a request to a bucket or to the service. */
  key: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** The document that the request carries. The bytes of an object are streamed, and no layer sees them. */
  xml?: string;
  /** A test's own request, which sets a scene or checks a result. It is neither throttled nor answered late. */
  isFromTest: boolean;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  xml?: string;
  bytes?: Readable;
}

/** One difference between a service and the local store. `next` goes through the later layers to the store. */
export type Layer = (call: Call, next: () => Promise<Reply>, store: S3) => Promise<Reply> | Reply;

export const xmlReply = (xml: string, status = 200): Reply => ({
  status,
  headers: { 'content-type': 'application/xml' },
  xml,
});

export const errorReply = (status: number, code: string, message = code) =>
  xmlReply(`<Error><Code>${code}</Code><Message>${message}</Message></Error>`, status);

export const textIn = (xml = '', element: string) =>
  new RegExp(`<${element}>([^<]*)</${element}>`).exec(xml)?.[1];

/** The key of one entry of a listing. */
export function listedKey(entry: string, { query }: Call) {
  const text = textIn(entry, 'Key');
  if (query.get('encoding-type') === 'url') return decodeURIComponent(text.replaceAll('+', ' '));
  const named = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
  return text.replace(
    /&(#?\w+);/g,
    (_, name) => named[name] ?? String.fromCodePoint(Number(`0${name.slice(1)}`)),
  );
}

export const asks = ({ query }: Call, ...names: string[]) => names.some((name) => query.has(name));

const subresources = [
  'tagging',
  'acl',
  'retention',
  'legal-hold',
  'restore',
  'attributes',
  'uploads',
  'uploadId',
];

/** A request for an object itself, and not for its tags, its locks or an upload. */
export const isForObject = (call: Call) => call.key !== '' && !asks(call, ...subresources);
export const isRead = ({ method }: Call) => method === 'GET' || method === 'HEAD';
export const isCopy = ({ headers }: Call) => 'x-amz-copy-source' in headers;
export const isCompletion = (call: Call) => call.method === 'POST' && asks(call, 'uploadId');
/** A request that makes a new version. */
export const isWrite = (call: Call) => isCompletion(call) || (call.method === 'PUT' && isForObject(call));
export const isDelete = (call: Call) => call.method === 'DELETE' && isForObject(call);

export const refusing =
  (applies: (call: Call) => unknown, status = 501, code = 'NotImplemented', message = code): Layer =>
  (call, next) =>
    applies(call) ? errorReply(status, code, message) : next();

export const withoutSubresources = (...names: string[]) => refusing((call) => asks(call, ...names));

export const hasHeader =
  (...names: string[]) =>
  ({ headers }: Call) =>
    names.some((name) => name in headers);

export const ignoringConditions =
  (applies: (call: Call) => boolean): Layer =>
  (call, next) => {
    if (applies(call)) for (const name of ['if-match', 'if-none-match']) delete call.headers[name];
    return next();
  };
