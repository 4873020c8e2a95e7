import { Problem, type ProblemCode, type StorageAnswer } from '@/lib/model/problem';

interface SdkError extends Error {
  code?: string;
  Code?: string;
  $metadata?: { httpStatusCode?: number; requestId?: string };
  $response?: { statusCode?: number; headers?: Record<string, string> };
}

export const allowedSkewMinutes = 15;

const pathStyleRefused: [ProblemCode, string] = [
  'storage-failed',
  'This service refuses path-style addresses. Set the connection’s addressing style to virtual-hosted.',
];

const knownCodes: Record<string, [ProblemCode, string]> = {
  // These are the codes of Alibaba, Tencent and Huawei, in that order.
  SecondLevelDomainForbidden: pathStyleRefused,
  PathStyleDomainForbidden: pathStyleRefused,
  VirtualHostDomainRequired: pathStyleRefused,
  InvalidAccessKeyId: [
    'storage-denied',
    'Storage does not know this access key. Check the connection’s keys.',
  ],
  SignatureDoesNotMatch: [
    'storage-denied',
    'Storage refused the signature: the connection’s secret key is wrong.',
  ],
  ExpiredToken: ['storage-denied', 'The connection’s temporary keys have expired.'],
  InvalidToken: ['storage-denied', 'Storage refused the connection’s session token.'],
  NoSuchBucket: ['not-found', 'There is no such bucket.'],
  NoSuchKey: ['not-found', 'There is no such object.'],
  NoSuchVersion: ['not-found', 'There is no such version.'],
  NoSuchUpload: ['gone', 'Storage no longer has this upload. Start it again.'],
  BucketAlreadyExists: [
    'conflict',
    'A bucket of this name already exists on this server. Choose another name.',
  ],
  BucketAlreadyOwnedByYou: ['conflict', 'You already have a bucket of this name.'],
  BucketNotEmpty: ['conflict', 'The bucket still holds objects, old versions or delete markers.'],
  InvalidObjectState: [
    'conflict',
    'This version is archived. It must be restored from the archive before it can be read.',
  ],
  'KMS.NotFoundException': [
    'invalid',
    'Storage cannot find the KMS key. A key must be in the bucket’s region.',
  ],
  BadDigest: [
    'invalid',
    'The bytes do not match their checksum, so storage kept none of them. Send them again.',
  ],
  EntityTooLarge: ['too-large', 'Storage refused the object as too large.'],
  PreconditionFailed: ['stale', 'The object changed after you read it. Nothing was overwritten.'],
  ConditionalRequestConflict: [
    'stale',
    'Someone else wrote this object at the same moment. Nothing was overwritten.',
  ],
  InvalidRange: ['range-not-satisfiable', 'The range lies outside the object.'],
  SlowDown: ['storage-failed', 'Storage asked for fewer requests. Try again in a moment.'],
};

const byStatus: Record<number, [ProblemCode, string]> = {
  400: ['invalid', 'Storage refused the request.'],
  403: ['storage-denied', 'Storage denied this to the connection’s keys.'],
  404: ['not-found', 'There is no such object, version or bucket.'],
  405: ['unsupported', 'This server does not allow that.'],
  409: ['conflict', 'Storage refused the request in the bucket’s present state.'],
  412: ['stale', 'The object changed after you read it. Nothing was overwritten.'],
  429: [
    'storage-failed',
    'Storage is limiting requests. Some services allow only one write a second to each object. Try again in a moment.',
  ],
  501: ['unsupported', 'This server does not support that.'],
};

const noTls = /^(EPROTO$|ERR_SSL)/;
const untrusted = /CERT|SIGNATURE|ISSUER|^INVALID_(CA|PURPOSE)$/;

export function isTlsFailure(code: string): boolean {
  return noTls.test(code) || untrusted.test(code);
}

function networkCause(code: string, host: string): string {
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `The name ${host} does not resolve. Check the endpoint.`;
  if (code === 'ECONNREFUSED')
    return `Nothing answers at ${host}: the connection was refused. Check the endpoint.`;
  if (noTls.test(code)) {
    return `TLS with ${host} failed (${code}). If the server speaks plain HTTP, begin the endpoint with http://.`;
  }
  if (untrusted.test(code)) return `The TLS certificate of ${host} is not trusted (${code}).`;
  if (code === 'TimeoutError') return `Storage at ${host} did not answer in time.`;
  if (code.startsWith('HPE_')) return `The server at ${host} does not speak HTTP. Check the endpoint.`;
  return `The connection to storage at ${host} failed (${code}).`;
}

export function notS3(host: string, answer?: StorageAnswer): Problem {
  const detail = `The server at ${host} answers, but not as S3 does. Check the endpoint and its port.`;
  return new Problem('storage-failed', detail, { ...answer, code: 'NotS3' });
}

export function skewProblem(minutes: number, answer?: StorageAnswer): Problem {
  const gap =
    Math.abs(minutes) > 0
      ? `${Math.abs(minutes)} minutes ${minutes > 0 ? 'ahead of' : 'behind'}`
      : 'too far from';
  const detail = `This machine’s clock is ${gap} the storage server’s, so storage refuses its requests. Correct the clock.`;
  return new Problem('storage-failed', detail, { ...answer, code: 'RequestTimeTooSkewed' });
}

/** The bucket's region, where a refusal is of the kind that a request to the wrong one gets. */
export function regionNamedBy(thrown: unknown, commandName?: string): string | undefined {
  const error = thrown as SdkError | undefined;
  const { statusCode, headers } = error?.$response ?? {};
  // Other 400s can carry the header too. The reply to a HEAD has no code to tell them by.
  const wronglySigned = commandName === 'HeadBucketCommand' || error?.Code === 'AuthorizationHeaderMalformed';
  const misdirected = statusCode === 301 || statusCode === 307 || (statusCode === 400 && wronglySigned);
  const region = headers?.['x-amz-bucket-region'] ?? '';
  return misdirected && /^[\w-]{1,63}$/.test(region) ? region : undefined;
}

/** Garage gives the cause of these failures only in its message. */
function specificCode({ Code, message }: SdkError): string | undefined {
  if (Code !== 'AccessDenied') return Code;
  if (message.startsWith('Forbidden: No such key')) return 'InvalidAccessKeyId';
  return message === 'Forbidden: Invalid signature' ? 'SignatureDoesNotMatch' : Code;
}

/** Turns whatever the SDK throws into a problem that names the cause. */
export function storageProblem(thrown: unknown, host: string, commandName?: string): unknown {
  if (thrown instanceof Problem || !(thrown instanceof Error) || thrown.name === 'AbortError') return thrown;
  const error = thrown as SdkError;
  const status = error.$metadata?.httpStatusCode ?? error.$response?.statusCode;
  if (status === undefined || (status === 200 && error.code)) {
    const code = error.code ?? error.name;
    return new Problem('storage-failed', networkCause(code, host), { code });
  }

  const answer = { code: error.Code, status, requestId: error.$metadata?.requestId };
  const headers = error.$response?.headers ?? {};
  // The reply to a HEAD has no body and so no code, but its date still gives a wrong clock away.
  const skew = Math.round((Date.now() - Date.parse(headers.date ?? '')) / 60_000);
  if (error.Code === 'RequestTimeTooSkewed' || (status === 403 && Math.abs(skew) > allowedSkewMinutes)) {
    return skewProblem(skew, answer);
  }
  const region = regionNamedBy(error);
  if (region)
    return new Problem(
      'storage-failed',
      `This bucket is in the region ${region}. Try again; if that fails too, connect to that region’s endpoint.`,
      answer,
    );
  const known = knownCodes[specificCode(error) ?? ''];
  if (known) answer.code = specificCode(error);
  if (known) return new Problem(...known, answer);
  if (
    status === 403 &&
    commandName === 'HeadObjectCommand' &&
    !/html|json/.test(headers['content-type'] ?? '')
  ) {
    const hint =
      'S3 gives the same answer for an object that does not exist, if the keys lack s3:ListBucket.';
    return new Problem('storage-denied', `Storage denied this to the connection’s keys. ${hint}`, answer);
  }
  if (!error.Code && status < 500 && (status === 200 || /html|json/.test(headers['content-type'] ?? ''))) {
    return notS3(host, answer);
  }
  // MinIO sends this code with status 400, where S3 sends 409.
  const usualStatus = error.Code === 'InvalidBucketState' ? 409 : status;
  const [code, detail] = byStatus[usualStatus] ?? ['storage-failed', `Storage failed with status ${status}.`];
  const said = error.Code && !/^Unknown/.test(error.message) ? error.message : error.Code;
  return new Problem(code, said ? `${detail} It said: ${said}` : detail, answer);
}
