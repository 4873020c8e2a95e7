import { Readable } from 'node:stream';
import type { S3Client } from '@aws-sdk/client-s3';
import { HttpRequest } from '@smithy/core/protocols';

const isAscii = (value: string): boolean => /^[\t -~]*$/.test(value);
/** A signature must cover the other headers of an object. */
const mayBeUnsigned = [
  'content-disposition',
  'content-language',
  'content-encoding',
  'cache-control',
  'expires',
];

/** Node writes each character of a header as one byte. */
const asUtf8Bytes = (value: string): string => Buffer.from(value).toString('latin1');

function withUtf8Headers(request: HttpRequest, unsigned: Record<string, string>): HttpRequest {
  const headers = Object.entries({ ...unsigned, ...request.headers });
  if (headers.every(([, value]) => isAscii(value))) return request;
  // Node decodes a Content-Disposition once more if it knows the body's length by then. So that header comes first,
  // and the body is written as a stream.
  return Object.assign(HttpRequest.clone(request), {
    headers: Object.fromEntries(headers.map(([name, value]) => [name, asUtf8Bytes(value)])),
    body:
      request.body instanceof Uint8Array
        ? Readable.from([request.body], { objectMode: false })
        : (request.body as unknown),
  });
}

/**
 * Sends an object's headers as the text that they are. The SDK can send Expires only as a date, so an input may have
 * `ExpiresString` instead. Text beyond ASCII is sent as UTF-8, and left unsigned where S3 allows that, because servers
 * disagree on which of its characters count as spaces in a signature.
 */
export function sendExactHeaders(client: S3Client): void {
  const unsigned = new WeakMap<object, Record<string, string>>();
  client.middlewareStack.add(
    (next) => (call) => {
      const { headers } = call.request as HttpRequest;
      const { ExpiresString: expires } = call.input as { ExpiresString?: string };
      if (expires !== undefined) headers.expires = expires;
      const names = mayBeUnsigned.filter((name) => !isAscii(headers[name] ?? ''));
      if (names.length > 0)
        unsigned.set(call.input, Object.fromEntries(names.map((name) => [name, headers[name] ?? ''])));
      for (const name of names) Reflect.deleteProperty(headers, name);
      return next(call);
    },
    { step: 'build', name: 'exactHeaders' },
  );
  client.middlewareStack.add(
    (next) => (call) =>
      next({
        ...call,
        request: withUtf8Headers(call.request as HttpRequest, unsigned.get(call.input) ?? {}),
      }),
    // This step comes after the signature.
    { step: 'deserialize', priority: 'low', name: 'utf8Headers' },
  );
}
