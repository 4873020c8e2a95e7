import { readConditions } from '@/lib/local-store/rules/conditions';
import { metadataPrefix } from '@/lib/local-store/rules/object-details';
import { notImplemented } from '@/lib/local-store/s3-error';
import type { Fields, S3Request } from '@/lib/local-store/wire/request';
import type { Operation } from './operation';
import { checksumHeaderNames, operations } from './operation-table';
import { unimplementedSubresources } from './subresources';

/** Headers that sign or frame a request, whatever its operation. */
const transportHeaders = [
  ...['algorithm', 'credential', 'date', 'expires', 'signature', 'signedheaders'],
  ...['content-sha256', 'decoded-content-length', 'user-agent', 'api-version', 'te', 'request-payer'],
].map((name) => `x-amz-${name}`);

/** Parameters that say what a request acts on. Ignoring one could, for example, delete a bucket instead of its website. */
const subresources = new Set([
  ...operations.flatMap(({ selectors = [] }) => selectors),
  ...unimplementedSubresources,
  'versionId',
]);

function takes({ selectors = [], parameters = [] }: Operation, name: string): boolean {
  return selectors.includes(name) || parameters.includes(name);
}

/** The parameters that choose the operation. S3 ignores any others that an operation does not take. */
function decisiveParameters({ method, query }: S3Request): string[] {
  const known = [...query.keys()].filter((name) => subresources.has(name));
  if (method === 'GET' || method === 'HEAD' || known.some((name) => name !== 'versionId')) return known;
  // A name without a value may be a subresource that S3 adds later, and must not become a plain write or delete.
  return [...query].flatMap(([name, value]) => (subresources.has(name) || value === '' ? [name] : []));
}

/** Finds the operation that takes every subresource and meaningful header of the request. */
export function findOperation(request: S3Request): Operation {
  const { method, bucketName, key, query, headers } = request;
  const target = key ? 'object' : bucketName ? 'bucket' : 'service';
  const parameters = decisiveParameters(request);
  const operation = operations.find(
    (candidate) =>
      candidate.route === `${method} ${target}` &&
      (candidate.copies ?? false) === headers.has('x-amz-copy-source') &&
      (candidate.selectors ?? []).every((name) => query.has(name)) &&
      parameters.every((name) => takes(candidate, name)),
  );
  if (!operation) {
    const detail = parameters.length > 0 ? ` with ?${parameters.join('&')}` : '';
    throw notImplemented(`this ${method} request on the ${target}${detail}`);
  }
  refuseUnknownHeaders(operation, headers);
  return operation;
}

/** Drops the parameters that the operation ignores, so that a policy's condition cannot be met with one of them. */
export function withKnownParameters(request: S3Request, operation: Operation): S3Request {
  return { ...request, query: new Map([...request.query].filter(([name]) => takes(operation, name))) };
}

export function refuseUnknownHeaders(operation: Operation, headers: Fields): void {
  for (const name of headers.keys()) {
    if (isMeaningful(name) && !knows(operation, name)) {
      throw notImplemented(`the header ${name} on ${operation.name}`);
    }
  }
}

function isMeaningful(name: string): boolean {
  if (name.startsWith('x-amz-')) return !transportHeaders.includes(name);
  return readConditions.includes(name) || name === 'content-range';
}

function knows({ headers = [], route }: Operation, name: string): boolean {
  if (/^(PUT|POST) /.test(route) && checksumHeaderNames.includes(name)) return true;
  return headers.includes(name.startsWith(metadataPrefix) ? metadataPrefix : name);
}
