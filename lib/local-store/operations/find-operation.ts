import { readConditions } from '@/lib/local-store/rules/conditions';
import { metadataPrefix } from '@/lib/local-store/rules/object-details';
import { notImplemented } from '@/lib/local-store/s3-error';
import type { S3Request } from '@/lib/local-store/wire/request';
import type { Operation } from './operation';
import { checksumHeaderNames, operations } from './operation-table';

/** Headers that sign or frame a request, whatever its operation. */
const transportHeaders = [
  ...['algorithm', 'credential', 'date', 'expires', 'signature', 'signedheaders'],
  ...['content-sha256', 'decoded-content-length', 'user-agent', 'api-version', 'te', 'request-payer'],
].map((name) => `x-amz-${name}`);

/** A request gets an operation only if that knows its every parameter and meaningful header. */
export function findOperation({ method, bucketName, key, query, headers }: S3Request): Operation {
  const target = key ? 'object' : bucketName ? 'bucket' : 'service';
  // SDKs add x-id to name the operation for their own ends.
  const parameters = [...query.keys()].filter((name) => name !== 'x-id');
  const operation = operations.find(
    ({ route, selectors = [], parameters: optional = [], copies = false }) =>
      route === `${method} ${target}` &&
      copies === headers.has('x-amz-copy-source') &&
      selectors.every((name) => query.has(name)) &&
      parameters.every((name) => selectors.includes(name) || optional.includes(name)),
  );
  if (!operation) {
    const detail = parameters.length > 0 ? ` with ?${parameters.join('&')}` : '';
    throw notImplemented(`this ${method} request on the ${target}${detail}`);
  }
  for (const name of headers.keys()) {
    if (isMeaningful(name) && !knows(operation, name)) {
      throw notImplemented(`the header ${name} on ${operation.name}`);
    }
  }
  return operation;
}

function isMeaningful(name: string): boolean {
  if (name.startsWith('x-amz-')) return !transportHeaders.includes(name);
  return readConditions.includes(name) || name === 'content-range';
}

function knows({ headers = [], route }: Operation, name: string): boolean {
  if (/^(PUT|POST) /.test(route) && checksumHeaderNames.includes(name)) return true;
  return headers.includes(name.startsWith(metadataPrefix) ? metadataPrefix : name);
}
