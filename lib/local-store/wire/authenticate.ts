import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { S3Error } from '@/lib/local-store/s3-error';
import type { Fields, S3Request } from './request';
import { uriDecode, uriEncode, uriEncodePath } from './uri';

export interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
}

/** What a verified signature says about the body. */
export interface Signing {
  payloadHash: string;
  /** Undefined when the request is anonymous. */
  signedAt: number | undefined;
  /** Checks the next signature in the chain that starts at the request's own. */
  verifyNext(kind: 'PAYLOAD' | 'TRAILER', hash: string, signature: string): void;
}

interface Claim {
  credential: string;
  signedHeaders: string;
  signature: string;
  stamp: string;
  payloadHash: string;
  /** In seconds, for a presigned URL. */
  expires?: number;
}

const algorithm = 'AWS4-HMAC-SHA256';
const maxSkewMs = 15 * 60_000;
const maxExpiry = 7 * 24 * 3600;

/** Checks Signature Version 4, in the Authorization header or a presigned URL, for any region. */
export function authenticate(request: S3Request, credentials: Credentials, now: number): Signing {
  const claim = readClaim(request);
  if (!claim) return anonymous(request.headers);
  const { scope, key } = signingKey(claim.credential, credentials, (message) => malformed(claim, message));
  const signedAt = checkTime(claim, now);
  if (scope.slice(0, 8) !== claim.stamp.slice(0, 8)) {
    throw malformed(claim, "The credential's date is not the request's date.");
  }

  const matches = (signature: string, kind: string, ...lines: string[]): boolean =>
    isSignature(signature, key, [kind, claim.stamp, scope, ...lines].join('\n'));

  // Both spellings name the same key, and clients differ in which one they sign.
  const paths = [request.sent.path, uriEncodePath(uriDecode(request.sent.path))];
  const signs = (path: string): boolean =>
    matches(claim.signature, algorithm, sha256(canonicalRequest(request, claim, path)));
  if (!paths.some(signs)) throw mismatch();
  refuseUnsignedHeaders(request, claim);

  let previous = claim.signature;
  return {
    payloadHash: claim.payloadHash,
    signedAt,
    verifyNext(kind, hash, signature) {
      const hashes = kind === 'PAYLOAD' ? [sha256(''), hash] : [hash];
      if (!matches(signature, `${algorithm}-${kind}`, previous, ...hashes)) throw mismatch();
      previous = signature;
    },
  };
}

/** Checks the signature of a POST form, which covers only its policy. The policy says how long the form lasts. */
export function authenticateForm(fields: Fields, credentials: Credentials): Signing {
  const unsignedBody = anonymous(new Map());
  if (fields.has('awsaccesskeyid')) throw otherSigning();
  if (!['policy', 'x-amz-signature', 'x-amz-credential'].some((name) => fields.has(name)))
    return unsignedBody;
  const invalid = (message: string): S3Error => new S3Error('InvalidArgument', message);
  const field = (name: string): string => {
    const value = fields.get(name);
    if (!value) throw invalid(`A signed form needs a field named ${name}, before the file.`);
    return value;
  };
  if (field('x-amz-algorithm') !== algorithm) throw otherSigning();
  const { key } = signingKey(field('x-amz-credential'), credentials, invalid);
  const signedAt = parseStamp(field('x-amz-date'));
  if (signedAt === undefined) throw invalid('x-amz-date must be a time such as 20300101T000000Z.');
  if (!isSignature(field('x-amz-signature'), key, field('policy'))) throw mismatch();
  return { ...unsignedBody, signedAt };
}

function signingKey(
  credential: string,
  credentials: Credentials,
  invalid: (message: string) => S3Error,
): { scope: string; key: Buffer } {
  const scopeParts = credential.split('/').slice(-4);
  const scope = scopeParts.join('/');
  if (!credential.endsWith(`/${scope}`) || !/^\d{8}\/[^/]*\/s3\/aws4_request$/.test(scope)) {
    throw invalid('The credential must be key/date/region/s3/aws4_request.');
  }
  if (credential !== `${credentials.accessKeyId}/${scope}`) {
    throw new S3Error('InvalidAccessKeyId', 'The local store does not know this access key id.');
  }
  return { scope, key: scopeParts.reduce(hmac, Buffer.from(`AWS4${credentials.secretAccessKey}`)) };
}

function isSignature(signature: string, key: Buffer, text: string): boolean {
  return /^[0-9a-f]{64}$/.test(signature) && timingSafeEqual(Buffer.from(signature, 'hex'), hmac(key, text));
}

function anonymous(headers: Fields): Signing {
  return {
    payloadHash: headers.get('x-amz-content-sha256') ?? 'UNSIGNED-PAYLOAD',
    signedAt: undefined,
    verifyNext() {
      throw new S3Error('AccessDenied', 'The body has signed chunks, but the request is not signed.');
    },
  };
}

function readClaim(request: S3Request): Claim | undefined {
  const authorization = request.headers.get('authorization');
  const presigned = request.sent.query.some(([name]) => /^X-Amz-(Algorithm|Signature)$/.test(name));
  if (authorization && presigned) {
    throw new S3Error('InvalidArgument', 'Sign with the Authorization header or the query, not with both.');
  }
  if (presigned) return claimFromQuery(request);
  if (authorization?.startsWith(`${algorithm} `)) return claimFromHeader(request, authorization);
  if (authorization || request.query.has('AWSAccessKeyId')) throw otherSigning();
  return undefined;
}

function claimFromHeader({ headers }: S3Request, authorization: string): Claim {
  const field = (name: string): string => {
    const value = new RegExp(`[ ,]${name}=([^ ,]+)`).exec(authorization)?.[1];
    if (!value) throw new S3Error('AuthorizationHeaderMalformed', `The Authorization header lacks ${name}.`);
    return value;
  };
  const [credential, signedHeaders, signature] = [
    field('Credential'),
    field('SignedHeaders'),
    field('Signature'),
  ];
  const payloadHash = headers.get('x-amz-content-sha256');
  if (!payloadHash) throw new S3Error('InvalidRequest', 'The header x-amz-content-sha256 is required.');
  const stamp = headers.get('x-amz-date') ?? toStamp(Date.parse(headers.get('date') ?? ''));
  return { credential, signedHeaders, signature, stamp, payloadHash };
}

function claimFromQuery({ sent, headers }: S3Request): Claim {
  const query = new Map(sent.query);
  const field = (name: string, shape = /./): string => {
    const value = query.get(`X-Amz-${name}`) ?? '';
    if (shape.test(value)) return value;
    throw new S3Error('AuthorizationQueryParametersError', `X-Amz-${name} is missing or not valid.`);
  };
  field('Algorithm', /^AWS4-HMAC-SHA256$/);
  const expires = Number(field('Expires', /^-?\d+$/));
  if (expires > maxExpiry) {
    throw new S3Error('AuthorizationQueryParametersError', 'X-Amz-Expires may be at most 604800 seconds.');
  }
  return {
    credential: field('Credential'),
    signedHeaders: field('SignedHeaders'),
    signature: field('Signature'),
    stamp: field('Date'),
    payloadHash: headers.get('x-amz-content-sha256') ?? 'UNSIGNED-PAYLOAD',
    expires,
  };
}

function checkTime({ stamp, expires }: Claim, now: number): number {
  const signedAt = parseStamp(stamp);
  if (signedAt === undefined) {
    throw new S3Error('AccessDenied', 'The request needs a valid X-Amz-Date or Date.');
  }
  if (expires === undefined ? Math.abs(now - signedAt) > maxSkewMs : signedAt - now > maxSkewMs) {
    throw new S3Error(
      'RequestTimeTooSkewed',
      `The request's time, ${stamp}, is more than 15 minutes from the store's, ${toStamp(now)}.`,
    );
  }
  if (expires !== undefined && (expires < 0 || now > signedAt + expires * 1000)) {
    throw new S3Error('AccessDenied', 'Request has expired');
  }
  return signedAt;
}

function canonicalRequest({ method, sent }: S3Request, claim: Claim, path: string): string {
  const query = sent.query
    .filter(([name]) => name !== 'X-Amz-Signature')
    // A space sorts before every encoded character, so this orders by name first.
    .map(([name, value]) => `${uriEncode(name)} ${uriEncode(value)}`)
    .sort()
    .join('&')
    .replaceAll(' ', '=');
  const headers = claim.signedHeaders
    .split(';')
    .map((name) => `${name}:${(sent.headers.get(name) ?? '').replace(/[ \t]+/g, ' ')}\n`)
    .join('');
  return [method, path, query, headers, claim.signedHeaders, claim.payloadHash].join('\n');
}

/** Otherwise the holder of a URL for one upload could make it a copy, or lock what it writes. */
function refuseUnsignedHeaders({ sent }: S3Request, claim: Claim): void {
  // The payload hash has a line of its own in what is signed.
  const signed = new Set([...claim.signedHeaders.split(';'), 'x-amz-content-sha256']);
  const mustSign = ['host', ...[...sent.headers.keys()].filter((name) => name.startsWith('x-amz-'))];
  const unsigned = mustSign.filter((name) => !signed.has(name));
  if (unsigned.length > 0) {
    throw new S3Error('AccessDenied', `These headers are not signed: ${unsigned.join(', ')}.`);
  }
}

function parseStamp(stamp: string): number | undefined {
  const time = Date.parse(stamp.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6Z'));
  return stamp && toStamp(time) === stamp ? time : undefined;
}

function toStamp(time: number): string {
  return Number.isNaN(time) ? '' : new Date(time).toISOString().replace(/[-:]|\.\d+/g, '');
}

function malformed({ expires }: Claim, message: string): S3Error {
  const code = expires === undefined ? 'AuthorizationHeaderMalformed' : 'AuthorizationQueryParametersError';
  return new S3Error(code, message);
}

function otherSigning(): S3Error {
  return new S3Error('InvalidRequest', `This way of signing is not supported. Please use ${algorithm}.`);
}

function mismatch(): S3Error {
  return new S3Error('SignatureDoesNotMatch', 'The signature does not match. Check the secret access key.');
}

function hmac(key: Buffer, text: string): Buffer {
  return createHmac('sha256', key).update(text).digest();
}

function sha256(wire: string): string {
  return createHash('sha256').update(wire, 'latin1').digest('hex');
}
